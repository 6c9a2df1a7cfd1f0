// The rpcs and actions of the user's modules (RFC 7950 7.14.4, 7.15.2).

import { type Store, YangError } from 'yang-ts';
import {
  annotator,
  callOperation,
  cursorOf,
  type DataPath,
  encodeExcerpt,
  FORMATS,
  faultAt,
  findResource,
  guardingStack,
  hasMembers,
  holdsLock,
  type PathStep,
  quote,
  Refusal,
  readPrefixedKey,
  type Shape,
  type XmlElement,
  XmlReader,
} from '#engine';
import { NAMESPACES } from '../../../netconf/messages';
import { absentContainer } from '../../resources/target';
import { badElement, RpcError } from '../sessions/rpc-errors';
import { asWriter, type Request } from './request';

/** An rpc or an action, with the element that holds its input. */
export interface Call {
  readonly path: DataPath<Shape>;
  readonly shape: Shape;
  readonly input: XmlElement;
}

function readerFor({ shapes }: Shape): XmlReader {
  return new XmlReader(shapes, 'all', shapes.schema.limits);
}

function keyValuesIn(entry: XmlElement, list: Shape, reader: XmlReader): PathStep['values'] {
  return list.layout.keys.map((key) => {
    const [given, second] = entry.children.filter((child) => reader.childOf(list, child) === key);
    if (!given) throw badElement('missing-element', key, `The entry needs a value for its key ${quote(key.name)}.`);
    if (second) throw badElement('bad-element', key, `${quote(key.name)} is given more than once.`);
    const value = readPrefixedKey(key, given.text, reader.prefixesAt(given.scope));
    if (!(value instanceof Refusal)) return value;
    throw badElement('invalid-value', key, `Found ${quote(given.text)}. Expected ${value.expected}.`);
  });
}

/** Follows the elements inside an `<action>` down to the one action that they name. */
function findAction(root: Shape, action: XmlElement): Call {
  const reader = readerFor(root);
  const path: PathStep<Shape>[] = [];
  for (let [parent, element] = [root, action]; ; ) {
    const [next, second] = element.children.filter((child) => !reader.childOf(parent, child)?.isKey);
    if (!next) throw badElement('missing-element', element, `<${element.name}> must lead to an action.`);
    if (second) throw badElement('bad-element', second, 'An <action> must hold only the way to one action.');
    const shape = reader.childOf(parent, next, parent.layout.along(path));
    // RFC 8528 5: a mounted rpc is called as an action of its mount point.
    if (shape?.kind === 'operation' && path.length > 0)
      return { path: [...path, { shape, values: [] }], shape, input: next };
    if (shape?.kind !== 'container' && shape?.kind !== 'list')
      throw badElement('unknown-element', next, `There is no action ${quote(next.name)} here, and no way to one.`);
    path.push({ shape, values: keyValuesIn(next, shape, reader) });
    [parent, element] = [shape, next];
  }
}

/** What the child of an `<rpc>` calls, if it is no operation of the protocol. */
export function findCall(root: Shape, element: XmlElement): Call {
  const { name, namespace } = element;
  if (name === 'action' && namespace === NAMESPACES.yang) return findAction(root, element);
  const shape = readerFor(root).childOf(root, element);
  if (shape?.kind === 'operation') return { path: [{ shape, values: [] }], shape, input: element };
  const message = `There is no operation ${quote(name)} in the namespace ${quote(namespace)}.`;
  throw new RpcError('operation-not-supported', message, { 'bad-element': name });
}

async function call(store: Store, { path, input }: Call): Promise<string> {
  const found = findResource(cursorOf(store), path);
  const operation = found instanceof Promise ? await found : found;
  if (!operation || absentContainer(operation)) {
    const message = 'The node that the action is called on does not exist.';
    throw new YangError({ code: 'not-stored', tag: 'data-missing', ...faultAt(path.slice(0, -1)), message });
  }
  const { datastore, shape } = operation;
  const members = guardingStack(datastore.limits, () =>
    readerFor(shape).members({ ...input, attributes: [] }, shape.layout.messages?.[0] ?? shape),
  );
  if (!hasMembers(members) || input.text.trim()) throw badElement('bad-element', input, 'Expected only elements.');
  const output = await callOperation(operation, members);
  const settings = { format: FORMATS.xml, space: 0, annotator: annotator(datastore, 'output') };
  return output ? encodeExcerpt(datastore.tree, output, undefined, new Set(), settings) : '';
}

export async function invoke(request: Request, target: Call): Promise<string | undefined> {
  const { served, requester } = request;
  // An operation that holds no lock runs beside the writes of others, which must not get its name.
  if (!holdsLock(served.unsynced.datastore, target.shape))
    return (await served.callFor(requester, target.shape, (store) => call(store, target))) || undefined;
  const output = await asWriter(request, (named) =>
    served.callFor(
      requester,
      target.shape,
      named((store) => call(store, target)),
    ),
  );
  return output || undefined;
}
