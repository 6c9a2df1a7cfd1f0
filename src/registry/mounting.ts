// The checks of `registry.mount` and `registry.unmount`.

import { schemaError, type YangError } from '../base/error';
import { guardingStack } from '../base/limits';
import { prefixOf } from '../base/names';
import { listNames, quote, spellingHint } from '../base/wording';
import type { DataPath } from '../path/data-path';
import { printIdentifier, readIdentifier } from '../path/instance-identifier';
import type { Schema, SchemaNode } from '../schema/nodes';
import { keysText } from '../tree/shape/mount-layout';
import { ShapeSet } from '../tree/shape/shape-set';
import type { ParsedXPath } from '../xpath/ast';
import { parseXPath } from '../xpath/parser';
import { typeOf } from '../xpath/signatures';
import { type Mountable, Mounts } from './mounts';
import { checkMountOptions, type MountOptions } from './options';

function refusal(message: string, hint?: string): YangError {
  return schemaError({ code: 'bad-mount', message, hint });
}

/** The labels of the mount points among some nodes and below them, each as `module:label`. */
function* labelsIn(nodes: readonly SchemaNode[]): Generator<string> {
  for (const node of nodes) {
    if (node.mountPoint) yield node.mountPoint;
    yield* labelsIn(node.children);
  }
}

/** The module's own top nodes are searched first, which spares compiling all the others. */
export function checkLabel(schema: Schema, label: string): void {
  if (typeof label !== 'string') throw refusal(`Found ${quote(label)}. Expected a mount point, as "module:label".`);
  const isOwn = ({ module }: SchemaNode): boolean => module.name === prefixOf(label);
  const known = new Set<string>();
  for (const found of labelsIn([...schema.children.filter(isOwn), ...schema.children.filter((top) => !isOwn(top))])) {
    if (found === label) return;
    known.add(found);
  }
  const expected = known.size > 0 ? `Expected one of ${listNames(known)}.` : 'The implemented modules have none.';
  throw refusal(`${quote(label)} is no mount point. ${expected}`, spellingHint(label, known));
}

function readInstance(shapes: ShapeSet, label: string, text: string): DataPath {
  const { steps, refusal: unread } = readIdentifier(shapes.root, text, { wholeLists: false });
  if (unread) throw refusal(`Found the instance ${quote(text)}. Expected ${unread.expected}.`);
  if (steps.at(-1)!.shape.node.mountPoint !== label)
    throw refusal(`${quote(text)} is no instance of ${quote(label)}.`, 'The path must end at the mount point.');
  if (steps.some(({ position }) => position !== undefined))
    throw refusal(`${quote(text)} is in a list without keys, whose entries cannot be given schemas of their own.`);
  return steps;
}

/** @param namespaceOf Gives the namespace of a prefix. One that has none is the name or the prefix of a module. */
export function parseReference(
  shapes: ShapeSet,
  text: string,
  namespaceOf: (prefix: string) => string | undefined,
): ParsedXPath {
  const { limits, modules } = shapes.schema;
  const prefixes = (prefix: string): string | undefined => {
    const namespace = namespaceOf(prefix);
    if (namespace === undefined) return prefix === '' ? undefined : shapes.moduleNamed(prefix);
    // A device may declare the namespace of a module that it does not have. Its names then select nothing.
    return [...modules.values()].find((module) => module.namespace === namespace)?.name ?? `{${namespace}}`;
  };
  const xpath = guardingStack(limits, () => parseXPath(text, { prefixes, functions: '1.1', limits }));
  if (typeOf(xpath.expr) === 'nodes') return xpath;
  throw refusal(`The parent reference ${quote(text)} gives a ${typeOf(xpath.expr)}. Expected nodes.`);
}

/** The shapes of a workspace's own modules, which stay the same whatever is mounted. */
export function ownShapes({ ownSchema }: Mountable): ShapeSet {
  return ShapeSet.of(ownSchema, ownSchema.children);
}

/** Mounts the schema of `mounted` in `workspace`, or throws and changes nothing. */
export function mount(workspace: Mountable, label: string, mounted: Mountable, options: MountOptions): void {
  checkMountOptions(options);
  const shapes = ownShapes(workspace);
  const entries = Mounts.of(workspace).at(label);
  if (entries.size === 0) checkLabel(shapes.schema, label);
  if (Mounts.of(mounted).contains(workspace))
    throw refusal(
      `A registry cannot be mounted in itself, as this would do at ${quote(label)}.`,
      'Make another registry with the same modules.',
    );
  const instance = options.instance == null ? undefined : readInstance(shapes, label, options.instance);
  const inline = instance !== undefined || options.inline === true;
  const references = [options.parentReference ?? []].flat();
  if (inline && references.length > 0)
    throw refusal(
      `The mount at ${quote(label)} is inline. Only a shared schema can have parent references (RFC 8528 4).`,
    );
  if (
    instance === undefined
      ? !inline && entries.size > Number(entries.has(undefined))
      : entries.get(undefined)?.inline === false
  ) {
    const hint = `Give the schema for all other instances the option inline, or unmount what is there.`;
    throw refusal(`${quote(label)} cannot have both a shared schema and schemas for single instances.`, hint);
  }
  const namespaces = new Map(Object.entries(options.namespaces ?? {}));
  const parentReferences = references.map((text) => parseReference(shapes, text, (prefix) => namespaces.get(prefix)));
  const entry = { workspace: mounted, inline, config: options.config ?? true, parentReferences };
  const mounts = Mounts.of(workspace);
  if (!instance) mounts.put(label, undefined, entry);
  else mounts.putInstance(label, printIdentifier(instance), keysText(instance.flatMap(({ values }) => values)), entry);
}

/** Takes away the schema of one instance, or else all that is mounted at a mount point. */
export function unmount(workspace: Mountable, label: string, options: Pick<MountOptions, 'instance'>): void {
  checkMountOptions(options);
  const shapes = ownShapes(workspace);
  const mounts = Mounts.of(workspace);
  if (mounts.at(label).size === 0) checkLabel(shapes.schema, label);
  const instance =
    options.instance == null ? undefined : printIdentifier(readInstance(shapes, label, options.instance));
  if (instance === undefined) mounts.replace(label, new Map(), undefined);
  else if (mounts.at(label).has(instance)) mounts.put(label, instance, undefined);
}
