import { listNames, quote, spellingHint } from '../../base/wording';
import { type DataPath, keysOf, type PathStep } from '../../path/data-path';
import { type GnmiKey, splitGnmiPath } from '../../path/gnmi-path';
import { modulesTargetedBy } from '../../schema/draft/targets';
import type { Module } from '../../schema/link/module';
import type { SchemaNode } from '../../schema/nodes';
import type { Shape } from '../../tree/shape/shape';
import type { Value } from '../../types/codec';
import { badOption } from '../shared/input';
import { isData } from '../shared/members';
import { valueFrom } from './values';

/** What the user wants to see. A sample has other nodes only where these need them. */
export interface Scope {
  readonly modules: ReadonlySet<string>;
  /** If it has steps, it takes the place of `modules`. Where it gives no key, a step has a hole among its values. */
  readonly path: DataPath<Shape>;
  readonly withState: boolean;
  readonly onlyMandatory: boolean;
  readonly depth: number;
}

function keyValues(shape: Shape, given: readonly GnmiKey[]): Value[] {
  const keys = keysOf(shape);
  const names = keys.map((key) => (key === shape ? '.' : key.name));
  const values: Value[] = [];
  for (const { name, text } of given) {
    const index = typeof name === 'number' ? name : names.indexOf(name.replace(/^.*:/, ''));
    const key = keys[index];
    if (!key) throw badOption(name, `a key of ${quote(shape.name)}: ${listNames(names) || 'it has none'}`);
    if (text === undefined) continue;
    const value = valueFrom(key, text, (prefix) => (prefix ? shape.shapes.moduleNamed(prefix) : key.module));
    if (value === undefined) throw badOption(text, `a value that the key ${quote(key.name)} takes`);
    values[index] = value;
  }
  return values;
}

/** Reads a path to a data node, with or without keys. A bare name that several modules have means one of `modules`. */
export function readPath(root: Shape, text: string, modules: ReadonlySet<string>): DataPath<Shape> {
  const steps = typeof text === 'string' ? splitGnmiPath(text.replace(/^\/?$/, '/')) : undefined;
  if (!steps) throw badOption(text, 'a path, such as /interfaces/interface');
  const path: PathStep<Shape>[] = [];
  for (const { name, keys } of steps) {
    const parent = path.at(-1)?.shape ?? root;
    const members = parent.layout.along(path);
    const { children } = members;
    const shape = children.find((child) => child.name === name && modules.has(child.module)) ?? members.find(name);
    if (!shape || !children.includes(shape)) {
      const names = new Set(children.map((child) => child.name));
      const expected =
        names.size > 0
          ? `a data node in the path: ${listNames(names)}`
          : parent === root
            ? 'no path, since the modules have no data nodes'
            : 'the end of the path';
      throw badOption(name, expected, spellingHint(name, names));
    }
    path.push({ shape, values: keyValues(shape, keys) });
  }
  return path;
}

/** Gives the test of whether a node is in one of the modules, or has such a node below it. */
export function leadingTo(root: Shape, { modules, withState }: Scope): (node: SchemaNode) => boolean {
  const { schema } = root.shapes;
  // To look below a node compiles it, so only the trees that the modules may augment are searched.
  const hosts = new Set(
    [...modules].flatMap((name) => [...modulesTargetedBy(schema.modules.get(name) as Module)]).map(({ name }) => name),
  );
  const leads = (node: SchemaNode): boolean =>
    node.enabled &&
    isData(node) &&
    (withState || node.config) &&
    (modules.has(node.module.name) || (hosts.has(node.module.name) && node.children.some(leads)));
  return leads;
}
