import type { Store } from 'yang-ts';
import { applyEditConfig, type Cursor, cursorOf, openLive, readEditElement, trial, type XmlElement } from '#engine';
import { badElement, RpcError } from '../sessions/rpc-errors';
import { Parameters } from './parameters';
import { DEFAULTS_MODES } from './reads';
import { asWriter, type Request } from './request';

type Change = (root: Cursor) => void;

function changeOf({ message }: Request, config: XmlElement, defaultOperation: 'merge' | 'replace' | 'none'): Change {
  return (root) =>
    applyEditConfig(root, readEditElement(root.shape.shapes, config, message.offsets, defaultOperation), {});
}

/** Every write of configuration goes through here. */
async function write(request: Request, change: Change, isTestOnly = false): Promise<undefined> {
  const action = (store: Store) => (isTestOnly ? trial(cursorOf(store), change) : change(cursorOf(store)));
  await asWriter(request, (named) => request.served.writeFor(request.requester, named(action)));
}

/** RFC 6241 7.2, 8.5 and 8.6.4.1. */
export async function editConfig(request: Request): Promise<undefined> {
  const names = ['target', 'default-operation', 'test-option', 'error-option', 'config'] as const;
  const parameters = new Parameters(request.element, names);
  parameters.datastore('target');
  const defaultOperation = parameters.word('default-operation', ['merge', 'replace', 'none']) ?? 'merge';
  const test = parameters.word('test-option', ['test-then-set', 'set', 'test-only']);
  const onError = parameters.word('error-option', ['stop-on-error', 'continue-on-error', 'rollback-on-error']);
  try {
    await write(request, changeOf(request, parameters.required('config'), defaultOperation), test === 'test-only');
  } catch (error) {
    if (onError !== 'continue-on-error') throw error;
    // The client would take the rest of its edit as made.
    const message = 'An edit is all or nothing, so it did not continue, and nothing was changed.';
    throw new AggregateError([error, new RpcError('operation-not-supported', message)]);
  }
}

/** RFC 6241 7.3. Between datastores, with-defaults has no effect (RFC 6243 4.5.1). */
export async function copyConfig(request: Request): Promise<undefined> {
  const parameters = new Parameters(request.element, ['target', 'source', 'with-defaults']);
  const [target, source] = [parameters.datastore('target'), parameters.datastoreOrConfig('source')];
  parameters.word('with-defaults', DEFAULTS_MODES);
  if (typeof source !== 'string') return await write(request, changeOf(request, source, 'replace'));
  if (source === target) throw badElement('invalid-value', { name: 'source' }, 'The source is the target.');
}

/** RFC 6241 7.4 forbids this for running, and ietf-netconf has only the targets `startup` and `url`. */
export function deleteConfig({ element }: Request): never {
  const name = new Parameters(element, ['target']).datastore('target');
  throw badElement('invalid-value', { name }, `The ${name} datastore cannot be deleted. Use <copy-config>.`);
}

/** RFC 6241 8.6.4.1. Running is always valid, since every write to it is checked. */
export async function validate(request: Request): Promise<undefined> {
  const source = new Parameters(request.element, ['source']).datastoreOrConfig('source');
  if (typeof source === 'string') return;
  const { provider, tree } = request.served.unsynced.datastore;
  await trial(openLive(provider, tree.content).root, changeOf(request, source, 'merge'));
}
