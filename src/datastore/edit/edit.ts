// The language of edits. YANG Patch, RESTCONF and REST each spell their requests as these.

import { type ErrorTag, YangError } from '../../base/error';
import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import { DeferredValue } from '../../codec/format/patch-syntax';
import type { PatchEdit, Where } from '../../codec/patch/patch';
import { type DataPath, isSameKey, keysOf, type PathStep } from '../../path/data-path';
import { faultAt } from '../../path/errors';
import { printResourcePath } from '../../path/resource-path';
import type { Editor } from '../../tree/edit/editor';
import { hasMembers, type Members } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { type Branch, hasData } from '../../tree/storage/branch';
import type { Cursor } from '../cursor';
import type { WriteOptions } from '../options';
import { childAt, instanceIn, storedAt } from '../read/resource';
import type { EditVerb, Supervisor } from '../supervisor';
import { setMetadataAt } from './metadata';
import { insertAt, moveAt, type Place } from './ordering';
import { createAt, deleteAt, mergeAt, setAt } from './writes';

/** The instance that another is placed beside. */
export interface Point {
  /** As its sender wrote it, for errors to quote. */
  readonly text: string;
  /** It is called last, so that a fault of the target or the value is reported before one of the point. */
  readPath(): DataPath<Shape>;
}

/** One operation of RFC 8072 2.5 on one node. Those of NETCONF (RFC 6241 7.2) are among them. */
export interface Edit {
  readonly operation: PatchEdit['operation'];
  readonly path: DataPath<Shape>;
  /** An object whose one member is the target, beside any metadata of that, or a `DeferredValue` that gives one. */
  readonly value?: unknown;
  /** For `insert` and `move`. */
  readonly where?: Where | undefined;
  /** For `before` and `after`. */
  readonly point?: Point | undefined;
  /** The path as its sender wrote it, for errors to quote. */
  readonly pathText?: string | undefined;
}

/**
 * An edit by the rules of the live model, which REST keeps from yang-express. Its value is the target's own data, in
 * which keys may be left out or changed, and `null` deletes. Creating at a whole list adds entries to it.
 */
export interface LooseEdit {
  readonly operation: 'create' | 'merge' | 'remove';
  readonly value?: unknown;
}

/**
 * Who made an edit. Nobody chose the nodes that a `diff` names, so access control judges only its effect. An edit that is
 * `stored` is such a one whose values setters have had their say on, and its caller checks the constraints.
 */
export type EditOrigin = 'sender' | 'diff' | 'stored';

/** Where a path leads. */
interface Target {
  readonly step: PathStep<Shape>;
  /** The node, or the list that the instance is in. It is absent if an entry above it is. */
  readonly node: Cursor | undefined;
  /** The node or instance, if it exists. */
  readonly existing: Cursor | undefined;
}

class EditApplier {
  constructor(
    private readonly root: Cursor,
    private readonly edit: Edit,
    private readonly editor: Editor,
    private readonly supervisor: Supervisor | undefined,
  ) {}

  apply(): void {
    const { editor, edit } = this;
    const { operation } = edit;
    const { step, node, existing } = this.locate(edit.path, operation);
    if (step.shape.isKey && operation !== 'merge')
      throw this.refusal('invalid-value', 'A key cannot be edited apart from its entry.');
    if (existing && (operation === 'create' || operation === 'insert'))
      throw this.refusal('data-exists', 'It exists already.', existing);
    if (operation === 'delete' || operation === 'move') {
      if (!node || !existing) throw this.refusal('data-missing', 'It does not exist.');
      if (operation === 'move') moveAt(existing, editor, this.place(node));
      else deleteAt(existing, editor);
    } else if (operation === 'remove') {
      if (existing) deleteAt(existing, editor);
    } else if (!node) throw this.refusal('data-missing', 'An entry above it does not exist.');
    else this.write(node, { ...step, shape: node.shape }, existing);
  }

  private refusal(tag: ErrorTag, message: string, at?: Cursor): YangError {
    const { path, pathText = printResourcePath(path) } = this.edit;
    const place = at ? faultAt(at.path) : { path: pathText, dataPath: path };
    return new YangError({ code: 'bad-edit', tag, ...place, message });
  }

  private locate(path: DataPath<Shape>, verb: EditVerb): Target {
    this.supervisor?.aim(path, verb);
    const step = path.at(-1);
    if (!step) throw this.refusal('invalid-value', 'The target must be a data node, not the whole datastore.');
    const parent = storedAt(this.root, path.slice(0, -1));
    const node = parent && childAt(parent, step);
    return { step, node, existing: node && hasData(node.shape, node.stored) ? instanceIn(node, step) : undefined };
  }

  private place(list: Cursor): Place {
    const { where, point } = this.edit;
    if (!point) return { where };
    const { node, existing } = this.locate(point.readPath(), 'point');
    return { where, point: node === list && existing ? existing : { identifier: point.text } };
  }

  private write(node: Cursor, step: PathStep<Shape>, existing: Cursor | undefined): void {
    const { editor } = this;
    const { operation } = this.edit;
    const { shape, values } = step;
    const [given, metadata] = this.value(node);
    const holder = node.openHolder(editor);
    const input = values.length > 0 ? this.instance(holder, step, given) : given;
    if (shape.isKey && editor.builder.peek(holder, shape, input) !== node.stored)
      throw this.refusal('invalid-value', 'A key cannot be changed.');
    if (operation === 'insert') insertAt(node, editor, [input], this.place(node));
    else if (values.length > 0 && !existing) editor.create(holder, shape, [input]);
    else if (operation !== 'merge') setAt(existing ?? node, editor, input);
    else editor.merge(holder, shape, values.length > 0 ? [input] : input);
    const written = editor.diagnostics.count === 0 && shape.isTerminal ? instanceIn(node, step) : undefined;
    if (!written || (metadata === undefined && operation === 'merge')) return;
    if (shape.kind === 'leaf-list' && values.length === 0)
      editor.mergeInto(holder, { [`@${shape.member}`]: metadata ?? [] });
    else if (written.stored !== undefined) setMetadataAt(written, editor, [metadata].flat()[0]);
  }

  /** The data in the edit's value, and any metadata beside it. */
  private value({ shape, datastore }: Cursor): [unknown, unknown] {
    const given: unknown = this.edit.value;
    const value =
      given instanceof DeferredValue ? given.read(shape.parent!, this.edit.path, datastore.tree.content) : given;
    const [member, other] = hasMembers(value) ? Object.keys(value).filter((name) => !name.startsWith('@')) : [];
    const [module, name] = splitName(member ?? '');
    const data = member === undefined ? undefined : (value as Members)[member];
    if (
      other === undefined &&
      name === shape.name &&
      (module === '' || shape.shapes.moduleNamed(module) === shape.module) &&
      data != null
    ) {
      // RFC 7952 5.2: only a leaf, a leaf-list or anyxml has its metadata beside it.
      const stray = Object.entries(value as Members).find(
        ([each, held]) => each !== member && held !== undefined && (each !== `@${member}` || !shape.isTerminal),
      );
      if (stray) throw this.refusal('invalid-value', `The metadata ${quote(stray[0])} belongs to no leaf beside it.`);
      const inside = shape.node.kind === 'anydata' && hasMembers(data) ? data['@'] : undefined;
      return [data, (value as Members)[`@${member}`] ?? inside];
    }
    throw this.refusal('invalid-value', `The value must be an object whose one member is ${quote(shape.member)}.`);
  }

  /** The one entry or value in `given`, which must be the one that the target names. */
  private instance(holder: Branch, { shape, values }: PathStep<Shape>, given: unknown): unknown {
    const { builder } = this.editor;
    const [item, ...more] = Array.isArray(given) ? given : [given];
    const agrees = keysOf(shape).every((key, index) => {
      const member = hasMembers(item)
        ? Object.keys(item).find((name) => builder.childNamed(shape, name) === key)
        : undefined;
      const input = key === shape ? item : member && (item as Members)[member];
      const value = input === undefined ? undefined : builder.peek(holder, key, input);
      return value !== undefined && isSameKey(value, values[index]!);
    });
    if (agrees && more.length === 0) return item;
    throw this.refusal('invalid-value', 'The value must be the one entry that the target names, with the same keys.');
  }
}

/**
 * Makes one edit as one write. It must run inside a transaction, since an edit alone may leave the data invalid.
 * @param edit A function is called inside the write, so that a path which cannot be read is refused like any other
 * input.
 */
export function applyEdit(
  root: Cursor,
  edit: Edit | (() => Edit),
  options: WriteOptions = {},
  origin: EditOrigin = 'sender',
): void {
  const supervisor = origin === 'sender' ? root.datastore.transactions.supervisor : undefined;
  const verbatim = origin === 'stored';
  const apply = (editor: Editor): void =>
    new EditApplier(root, typeof edit === 'function' ? edit() : edit, editor, supervisor).apply();
  const build = { dropRepeats: false, ...(verbatim && { filters: undefined }) };
  root.datastore.write(root, { ...options, append: true }, apply, { build, check: verbatim ? () => {} : undefined });
}

/** Makes a loose edit as one write. It takes a cursor, since its target may be one that a getter gave. */
export function applyLooseEdit(node: Cursor, { operation, value }: LooseEdit): void {
  const { datastore } = node;
  if (operation === 'remove') datastore.write(node, {}, (editor) => deleteAt(node, editor));
  else if (operation === 'create')
    datastore.write(node, {}, (editor) => createAt(node, editor, value), { build: { dropRepeats: false } });
  else datastore.write(node, {}, (editor) => mergeAt(node, editor, value), { build: { nullIsAbsent: true } });
}
