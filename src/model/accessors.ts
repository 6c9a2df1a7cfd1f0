import { YangError } from '../base/error';
import { quote } from '../base/wording';
import { checkDocument } from '../tree/document';
import type { Editor } from '../tree/editor';
import { missingNode } from '../tree/faults';
import type { Shape } from '../tree/shape';
import type { Cursor } from './cursor';
import { INSPECT } from './kinds';
import { isShown } from './object-view';
import type { DataOptions, WriteOptions } from './options';
import type { Session } from './session';

/** The names that a top node goes by: its RFC 7951 name, and in the default dialect its others. */
function spellings(shape: Shape): string[] {
  if (shape.shapes.schema.strict) return [shape.member];
  const names = [shape.member, `${shape.node.module.prefix}:${shape.name}`, shape.name];
  return [...new Set(names)].filter((name) => !name.startsWith(':') && shape.parent!.layout.find(name) === shape);
}

/**
 * Gives `target` an accessor for each top node that `wanted` takes, and keeps them in step with the data: only a node
 * that is there is enumerable.
 */
export function exposeTopNodes(
  session: Session,
  target: object,
  wanted: (shape: Shape) => boolean,
  reserved?: object,
): void {
  const exposed = new Map<string, boolean>();
  const define = (name: string, cursor: Cursor, enumerable: boolean): void => {
    if (exposed.get(name) === enumerable || (reserved && !exposed.has(name) && name in reserved)) return;
    exposed.set(name, enumerable);
    const access = { get: () => cursor.property.data, set: (value: unknown) => cursor.property.set(value) };
    Reflect.defineProperty(target, name, { ...access, enumerable, configurable: true });
  };
  let tops: Shape[] = [];
  let layout: unknown;
  const refresh = (): void => {
    const { root, tree } = session;
    const isNew = layout !== root.shape.layout;
    if (isNew) {
      const { children, operations } = (layout = root.shape.layout);
      tops = [...children, ...operations].filter(wanted);
    }
    for (const shape of tops) {
      for (const name of isNew ? spellings(shape).slice(1) : []) define(name, root.child(shape), false);
      define(shape.member, root.child(shape), isShown(root, tree.root, shape));
    }
  };
  const earlier = session.onChange;
  session.onChange = () => {
    earlier?.();
    refresh();
  };
  refresh();
}

/** Writes the data that a schema is evaluated with, and checks it whole. It stays pending. */
export function evaluateData(session: Session, data: unknown, options: DataOptions & WriteOptions): void {
  const { root } = session;
  const edit = (editor: Editor): void => editor.refill(session.tree.root, data ?? {});
  session.write(root, { ...options, suppress: true }, edit, undefined, (findings, builder) => {
    const { tree } = session;
    if (data != null) checkDocument(tree, builder, findings, datastoreOf(session, options));
    // A model may start with no data at all and be filled later, unless a node at its very top is mandatory.
    for (const shape of data == null ? root.shape.layout.children : []) {
      const lacking =
        shape.node.mandatory && !shape.state && !shape.option && root.child(shape).property.data === undefined;
      if (lacking && shape.whens.length === 0 && (tree.demanded?.has(shape.module) ?? true)) {
        findings.add({ branch: tree.root, shape, ...missingNode(shape) });
      }
    }
  });
  session.savepoint = session.tree.journal.length;
}

export function datastoreOf(session: Session, { datastore }: DataOptions): Session['tree'] | undefined {
  const tree = datastore?.cursor?.session.tree;
  if (datastore === undefined || tree?.shapes === session.tree.shapes) return tree;
  throw new YangError({ code: 'bad-option', message: 'The option datastore must be a Store over the same modules.' });
}

/** Makes `data` itself the home of a session's top nodes. Its other members are left alone. */
export function castInto(session: Session, data: unknown, options: DataOptions & WriteOptions, name?: string): object {
  const target = data ?? {};
  if (typeof target !== 'object' || Array.isArray(target) || !Object.isExtensible(target)) {
    const message = `Found ${quote(data)}. Expected an object that can be given accessors.`;
    throw new YangError({ code: 'wrong-form', tag: 'invalid-value', path: '/', message });
  }
  const { layout, shapes } = session.root.shape;
  const top = layout.children[0] ?? layout.operations[0];
  const given = Object.entries(target).flatMap(([member, value]): [string, unknown][] => {
    if (name !== undefined) return member === name ? [[top!.member, value]] : [];
    return shapes.schema.strict || layout.find(member) ? [[member, value]] : [];
  });
  evaluateData(session, data == null ? undefined : Object.fromEntries(given), options);
  if (name !== undefined) {
    const { property } = session.root.child(top!);
    const access = { get: () => property.data, set: (value: unknown) => property.set(value) };
    return Object.defineProperty(target, name, { ...access, enumerable: true, configurable: true });
  }
  exposeTopNodes(session, target, () => true);
  return Object.defineProperty(target, INSPECT, { value: () => ({ ...target }), configurable: true });
}
