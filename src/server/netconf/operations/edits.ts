import { applyEditConfig, type Cursor, cursorOf, openLive, readEditElement, trial, type XmlElement } from '#engine';
import { badElement, RpcError } from '../sessions/rpc-errors';
import { type DatastoreName, Parameters } from './parameters';
import { DEFAULTS_MODES } from './reads';
import { asWriter, type Request } from './request';

type Change = (root: Cursor) => void;

function changeOf({ message }: Request, config: XmlElement, defaultOperation: 'merge' | 'replace' | 'none'): Change {
  return (root) =>
    applyEditConfig(root, readEditElement(root.shape.shapes, config, message.offsets, defaultOperation), {});
}

/** Every write of configuration goes through here. */
async function write(request: Request, target: DatastoreName, change: Change, isTestOnly = false): Promise<undefined> {
  const { served, requester, candidate, session } = request;
  if (target === 'candidate') await candidate.edit(session, change, isTestOnly);
  else if (isTestOnly) await served.holds.write(requester, (store) => trial(cursorOf(store), change));
  else
    await asWriter(request, (named) =>
      served.writeFor(
        requester,
        named((store) => change(cursorOf(store))),
      ),
    );
}

/** RFC 6241 7.2, 8.5 and 8.6.4.1. */
export async function editConfig(request: Request): Promise<undefined> {
  const names = ['target', 'default-operation', 'test-option', 'error-option', 'config'] as const;
  const parameters = new Parameters(request.element, names);
  const target = parameters.datastore('target');
  const defaultOperation = parameters.word('default-operation', ['merge', 'replace', 'none']) ?? 'merge';
  const test = parameters.word('test-option', ['test-then-set', 'set', 'test-only']);
  const onError = parameters.word('error-option', ['stop-on-error', 'continue-on-error', 'rollback-on-error']);
  try {
    await write(
      request,
      target,
      changeOf(request, parameters.required('config'), defaultOperation),
      test === 'test-only',
    );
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
  if (typeof source !== 'string') return await write(request, target, changeOf(request, source, 'replace'));
  if (source === target) throw badElement('invalid-value', { name: 'source' }, 'The source is the target.');
  const { session } = request;
  if (target === 'candidate') return void (await request.candidate.discard(session));
  await request.candidate.use(session, async (candidate) => {
    await write(request, target, (root) => candidate.replace(root));
    candidate.discard();
  });
}

/** RFC 6241 7.4 forbids this for running, and ietf-netconf has only the targets `startup` and `url`. */
export function deleteConfig({ element }: Request): never {
  const name = new Parameters(element, ['target']).datastore('target');
  throw badElement('invalid-value', { name }, `The ${name} datastore cannot be deleted. Use <copy-config>.`);
}

/** RFC 6241 8.6.4.1. Running is always valid, since every write to it is checked. */
export async function validate(request: Request): Promise<undefined> {
  const source = new Parameters(request.element, ['source']).datastoreOrConfig('source');
  if (source === 'running') return;
  if (source === 'candidate') {
    const { candidate, session } = request;
    return await candidate.use(session, (edited) => write(request, 'running', (root) => edited.applyTo(root), true));
  }
  const { provider, tree } = request.served.unsynced.datastore;
  await trial(openLive(provider, tree.content).root, changeOf(request, source, 'merge'));
}
