import { YangError } from '../../base/error';
import { quote } from '../../base/wording';
import type { Session } from '../../datastore/datastore';
import type { Builder } from '../../tree/edit/builder';
import { checkDocument } from '../../tree/edit/document';
import type { Editor } from '../../tree/edit/editor';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import { missingNode } from '../../tree/validate/faults';
import { compatHooks } from '../compat-hooks';
import { CastObject } from '../views/cast-object';
import { INSPECT } from '../views/symbols';
import type { DataOptions, WriteOptions } from './options';

/** Writes the data that a schema is evaluated with, and checks it whole. It stays pending. */
export function evaluateData(session: Session, data: unknown, options: DataOptions & WriteOptions): void {
  const { root } = session;
  const edit = (editor: Editor): void => editor.refill(session.tree.root, data ?? {});
  const check = (diagnostics: Diagnostics, builder: Builder): void => {
    const { tree } = session;
    if (data != null) checkDocument(tree, builder, diagnostics, datastoreOf(session, options));
    // A model may start with no data at all and be filled later, unless a node at its very top is mandatory.
    for (const shape of data == null ? root.shape.layout.children : []) {
      const lacking =
        shape.node.mandatory && !shape.state && !shape.inCase && root.child(shape).property.data === undefined;
      if (lacking && shape.whens.length === 0 && (tree.demanded?.has(shape.module) ?? true)) {
        diagnostics.add({ branch: tree.root, shape, ...missingNode(shape) });
      }
    }
  };
  session.write(root, { ...options, suppress: true }, edit, { check });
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
  if (options.preserve) return target;
  const accessors = new CastObject(session.root, target, name);
  session.views.mirrors.add(accessors);
  accessors.push();
  if (name !== undefined) return target;
  compatHooks.cast?.(session, target);
  return Object.defineProperty(target, INSPECT, { value: () => ({ ...target }), configurable: true });
}
