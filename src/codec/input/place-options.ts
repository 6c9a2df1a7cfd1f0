import { YangError } from '../../base/error';
import { listNames, quote } from '../../base/wording';
import { type DataPath, isCollection, keysOf, type PathStep } from '../../path/data-path';
import { type GnmiKey, splitGnmiPath } from '../../path/gnmi-path';
import { readKey } from '../../path/keys';
import { leafOf, textsFor } from '../../path/pattern';
import { printResourcePath } from '../../path/resource-path';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { type Branch, branchesIn, slotOf } from '../../tree/storage/branch';
import { pathOf } from '../../tree/storage/branch-path';
import { unknownMember } from '../../tree/validate/faults';
import { Refusal, type Value } from '../../types/codec';

/** The options that say where a document belongs. Each is an instance identifier, or a RESTCONF or gNMI path. */
export interface PlaceOptions {
  /** The parent of a fragment. Without it, the place is inferred where only one fits. `'/'` asks for a whole document. */
  readonly at?: string | undefined;
  /** The rpc or action that a reply answers or, with `content: 'rpc'`, that an input is for. */
  readonly operation?: string | undefined;
}

/** The start of the URI of a RESTCONF request (RFC 8040 3.3), which users copy along with the path. */
const RESTCONF_ROOT = /^\/restconf\/(data|operations)(\/|$)/;

type Refuse = (reason: string, hint?: string) => YangError;

function readKeys(shape: Shape, keys: readonly GnmiKey[], refuse: Refuse): Value[] {
  const leaves = keysOf(shape);
  if (keys.length === 0) return [];
  const expected = `${quote(shape.name)} takes ${leaves.length > 0 ? `a value for each of ${listNames(leaves.map(({ name }) => name))}` : 'no keys'}.`;
  if (keys.length !== leaves.length) throw refuse(expected);
  return leaves.map((leaf) => {
    const key = keys.find((each) => leafOf(shape, each) === leaf);
    if (key?.text === undefined) throw refuse(expected);
    const value = readKey(leaf, key.text);
    if (!(value instanceof Refusal)) return value;
    const [identity, other] = textsFor(leaf, key, key.text);
    if (identity !== undefined && other === undefined) return identity;
    throw refuse(`Found the key ${quote(key.text)}. Expected ${value.expected}.`);
  });
}

function readPath(root: Shape, text: string, side: 0 | 1, refuse: Refuse): DataPath<Shape> {
  const steps = splitGnmiPath(text.replace(RESTCONF_ROOT, '/'));
  if (!steps) throw refuse('Expected a path.');
  let shape = root;
  const path: PathStep<Shape>[] = [];
  for (const { name, keys } of steps) {
    const child = shape.layout.along(path).find(name);
    if (!child) throw refuse(unknownMember(shape, name).message, unknownMember(shape, name).hint);
    shape = child.layout.messages?.[side] ?? child;
    path.push({ shape, values: readKeys(shape, keys, refuse) });
  }
  return path;
}

/**
 * The path in the option `at`, `filter` or `operation`, in any spelling that they take. That of an operation ends at its
 * input (0) or its output (1).
 */
export function pathInOption(
  option: 'at' | 'filter' | 'operation',
  given: unknown,
  root: Shape,
  side: 0 | 1,
): DataPath<Shape> {
  const refuse = (reason: string, hint?: string): YangError =>
    new YangError({ code: 'bad-option', message: `The option ${option} is ${quote(given)}. ${reason}`, hint });
  if (typeof given !== 'string') throw refuse('Expected a path.');
  const path = readPath(root, given, side, refuse);
  const keyless = path.slice(0, -1).find(isCollection);
  if (keyless) throw refuse(`Expected the keys of an entry of ${quote(keyless.shape.name)}.`);
  const last = path.at(-1)?.shape;
  const isEvent = option === 'filter' && last?.node.kind === 'notification';
  if (option !== 'operation' && last?.inMessage && !isEvent) throw refuse('Expected the path of a data node.');
  if (option === 'operation' && last?.node.kind !== (side === 0 ? 'input' : 'output'))
    throw refuse('Expected the path of an rpc or an action.');
  return path;
}

/** The path of the rpc or action that a request calls, as the option `operation` takes it. */
export function operationIn(request: Branch): string {
  const { kind, layout } = request[SHAPE];
  const [next] = [...layout.operations, ...layout.children].flatMap((shape) =>
    branchesIn(shape, slotOf(request, shape)),
  );
  return kind === 'message' || !next ? printResourcePath(pathOf(request)) : operationIn(next);
}
