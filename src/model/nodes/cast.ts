import { YangError } from '../../base/error';
import { limitsFrom } from '../../base/limits';
import { quote } from '../../base/wording';
import { unknownOf } from '../../codec/input-options';
import { addChoiceMember } from '../../compat/live/cases';
import type { Datastore } from '../../datastore/datastore';
import type { WriteOptions } from '../../datastore/options';
import type { Builder } from '../../tree/edit/builder';
import { checkDocument } from '../../tree/edit/document';
import type { Editor } from '../../tree/edit/editor';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import { missingNode } from '../../tree/validate/faults';
import { warnOfObsolete } from '../../tree/validate/obsolete';
import { type WarningList, Warnings } from '../../tree/validate/warnings';
import { CastObject } from '../mirrors/cast-object';
import { INSPECT } from '../views/symbols';
import { liveOf, propertyOf } from './live';
import type { DataOptions } from './options';

/** It is made apart from `evaluateData`, so that it does not keep the input alive. */
function listing(warnings: Warnings): WarningList {
  return () => warnings.list();
}

/** Writes the data that a schema is evaluated with, and checks it whole. It stays pending. */
export function evaluateData(datastore: Datastore, data: unknown, options: DataOptions & WriteOptions): void {
  const { root } = datastore;
  const edit = (editor: Editor): void => editor.refill(datastore.tree.root, data ?? {});
  const check = (diagnostics: Diagnostics, builder: Builder): void => {
    const { tree } = datastore;
    if (data != null) checkDocument(tree, builder, diagnostics, datastoreOf(datastore, options));
    // A model may start with no data at all and be filled later, unless a node at its very top is mandatory.
    for (const shape of data == null && !tree.partial ? root.shape.layout.children : []) {
      const lacking =
        shape.node.mandatory && !shape.state && !shape.inCase && propertyOf(root.child(shape)).data === undefined;
      if (lacking && shape.whens.length === 0 && (tree.demanded?.has(shape.module) ?? true)) {
        diagnostics.add({ branch: tree.root, shape, ...missingNode(shape) });
      }
    }
  };
  const limits = limitsFrom(options.limits, datastore.limits);
  const warnings = new Warnings(limits);
  datastore.warnings = listing(warnings);
  try {
    const build = { unknown: unknownOf(options), warnings };
    datastore.write(root, { ...options, suppress: true }, edit, { check, limits, build });
    warnOfObsolete(datastore.tree.root, warnings);
  } finally {
    if (options.onWarning) for (const warning of warnings.list()) options.onWarning(warning);
  }
  datastore.savepoint = datastore.tree.journal.length;
}

export function datastoreOf(datastore: Datastore, options: DataOptions): Datastore['tree'] | undefined {
  const tree = options.datastore?.cursor?.datastore.tree;
  if (options.datastore === undefined || tree?.shapes === datastore.tree.shapes) return tree;
  throw new YangError({ code: 'bad-option', message: 'The option datastore must be a Store over the same modules.' });
}

/** Makes `data` itself the home of a datastore's top nodes. Its other members are left alone. */
export function castInto(
  datastore: Datastore,
  data: unknown,
  options: DataOptions & WriteOptions,
  name?: string,
): object {
  const target = data ?? {};
  if (typeof target !== 'object' || Array.isArray(target) || !Object.isExtensible(target)) {
    const message = `Found ${quote(data)}. Expected an object that can be given accessors.`;
    throw new YangError({ code: 'wrong-form', tag: 'invalid-value', path: '/', message });
  }
  const { layout, shapes } = datastore.root.shape;
  const top = layout.children[0] ?? layout.operations[0];
  const given = Object.entries(target).flatMap(([member, value]): [string, unknown][] => {
    if (name !== undefined) return member === name ? [[top!.member, value]] : [];
    return shapes.schema.strict || layout.find(member) ? [[member, value]] : [];
  });
  evaluateData(datastore, data == null ? undefined : Object.fromEntries(given), options);
  if (options.preserve) return target;
  const accessors = new CastObject(datastore.root, target, name);
  liveOf(datastore.root).mirrors.add(accessors);
  accessors.push();
  if (name !== undefined) return target;
  addChoiceMember(datastore, target);
  return Object.defineProperty(target, INSPECT, { value: () => ({ ...target }), configurable: true });
}
