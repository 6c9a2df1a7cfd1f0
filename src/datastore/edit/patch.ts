import { type ErrorTag, YangError } from '../../base/error';
import { withLimits } from '../../base/limits';
import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import { DeferredValue } from '../../codec/format/patch-syntax';
import { STORED } from '../../codec/output/output-rules';
import { PlainWriter } from '../../codec/output/plain-writer';
import { Differ } from '../../codec/patch/diff';
import { type PatchEdit, readPatch, type YangPatch } from '../../codec/patch/patch';
import { parseResourcePath } from '../../codec/resource-path';
import { Builder } from '../../tree/edit/builder';
import type { Editor } from '../../tree/edit/editor';
import { hasMembers, type Members } from '../../tree/input';
import type { IdentifierStep } from '../../tree/shape/instance-identifier';
import { type Branch, hasData } from '../../tree/storage/branch';
import { DataTree } from '../../tree/validate/data-tree';
import { Diagnostics } from '../../tree/validate/diagnostics';
import { textOf } from '../../types/codec';
import type { Cursor } from '../cursor';
import { annotator } from '../errors';
import type { WriteOptions } from '../options';
import { instanceIn } from '../read/retrieve';
import { deleteAt, setAt } from './edits';
import { setMetadataAt } from './metadata';
import { insertAt, moveAt, type Place } from './ordering';

/** Where a RESTCONF path leads. */
interface Target {
  readonly step: IdentifierStep;
  /** The node, or the list that the instance is in. It is absent if an entry above it is. */
  readonly node: Cursor | undefined;
  /** The node or instance, if it exists. */
  readonly existing: Cursor | undefined;
}

/** One edit of a YANG Patch (RFC 8072 2.5), as one write. */
class EditApplier {
  constructor(
    private readonly root: Cursor,
    private readonly base: string,
    private readonly edit: PatchEdit,
    private readonly editor: Editor,
  ) {}

  apply(): void {
    const { editor, edit } = this;
    const { operation } = edit;
    const { step, node, existing } = this.locate(edit.target);
    if (step.shape.isKey && operation !== 'merge')
      throw this.refusal('invalid-value', 'A key cannot be edited apart from its entry.');
    if (existing && (operation === 'create' || operation === 'insert'))
      throw this.refusal('data-exists', 'It exists already.', existing);
    if (!existing && (operation === 'delete' || operation === 'move'))
      throw this.refusal('data-missing', 'It does not exist.');
    if (operation === 'move') moveAt(existing!, editor, this.place(node!));
    else if (operation === 'delete' || operation === 'remove') existing && deleteAt(existing, editor);
    else if (!node) throw this.refusal('data-missing', 'An entry above it does not exist.');
    else this.write(node, step, existing);
  }

  private refusal(tag: ErrorTag, message: string, at?: Cursor): YangError {
    return new YangError({ code: 'bad-edit', tag, path: at?.identifier ?? this.absolute(this.edit.target), message });
  }

  /** RFC 8072 2.4: a path starts at the target resource, so it must not run on into the last step of that. */
  private absolute(path: string): string {
    const { base } = this;
    if (base !== '' && (path === '/' || path === '')) return base;
    if (path.startsWith('/')) return base.replace(/\/$/, '') + path;
    if (base.endsWith('/')) return base + path;
    const message = `Found the path ${quote(path)}. Expected one that starts with "/".`;
    throw new YangError({ code: 'bad-target', tag: 'invalid-value', path: base || path, message });
  }

  private locate(path: string): Target {
    const steps = parseResourcePath(this.root.shape, this.absolute(path));
    const step = steps.at(-1);
    if (!step) throw this.refusal('invalid-value', 'The target must be a data node, not the whole datastore.');
    const parent = steps
      .slice(0, -1)
      .reduce<Cursor | undefined>((at, each) => at && instanceIn(at.child(each.shape), each), this.root);
    const node = parent?.child(step.shape);
    return { step, node, existing: node && hasData(step.shape, node.stored) ? instanceIn(node, step) : undefined };
  }

  private place(list: Cursor): Place {
    const { where, point } = this.edit;
    const target = point === undefined ? undefined : this.locate(point);
    return {
      where,
      point: target?.node === list && target.existing ? target.existing : point && { identifier: point },
    };
  }

  private write(node: Cursor, step: IdentifierStep, existing: Cursor | undefined): void {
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
    const value = given instanceof DeferredValue ? given.read(shape.parent!, datastore.tree.content) : given;
    const [member, other] = hasMembers(value) ? Object.keys(value).filter((name) => !name.startsWith('@')) : [];
    const [module, name] = splitName(member ?? '');
    const data = member === undefined ? undefined : (value as Members)[member];
    if (
      other === undefined &&
      name === shape.name &&
      (module === '' || shape.shapes.moduleNamed(module) === shape.module) &&
      data != null
    ) {
      const inside = shape.node.kind === 'anydata' && hasMembers(data) ? data['@'] : undefined;
      return [data, (value as Members)[`@${member}`] ?? inside];
    }
    throw this.refusal('invalid-value', `The value must be an object whose one member is ${quote(shape.member)}.`);
  }

  /** The one entry or value in `given`, which must be the one that the target names. */
  private instance(holder: Branch, { shape, values }: IdentifierStep, given: unknown): unknown {
    const { builder } = this.editor;
    const [item, ...more] = Array.isArray(given) ? given : [given];
    const keys = shape.kind === 'list' ? shape.layout.keys : [shape];
    const agrees = keys.every((key, index) => {
      const member = hasMembers(item)
        ? Object.keys(item).find((name) => builder.childNamed(shape, name) === key)
        : undefined;
      const input = key === shape ? item : member && (item as Members)[member];
      const value = input === undefined ? undefined : builder.peek(holder, key, input);
      return value !== undefined && textOf(value) === textOf(values[index]!);
    });
    if (agrees && more.length === 0) return item;
    throw this.refusal('invalid-value', 'The value must be the one entry that the target names, with the same keys.');
  }
}

/**
 * Makes each edit of a patch in turn. It must run inside a transaction. A refusal gains the `editId` of its edit.
 * @param verbatim For edits that setters have had their say on. The caller checks the constraints.
 */
export function applyPatch(root: Cursor, patch: unknown, base: string, options: WriteOptions, verbatim = false): void {
  const { datastore } = root;
  for (const edit of withLimits(datastore.limits, () => readPatch(patch, datastore.tree.shapes.schema))) {
    try {
      const apply = (editor: Editor): void => new EditApplier(root, base, edit, editor).apply();
      const build = { dropRepeats: false, ...(verbatim && { filters: undefined }) };
      datastore.write(root, { ...options, append: true }, apply, { build, check: verbatim ? () => {} : undefined });
    } catch (error) {
      if (error instanceof YangError) for (const each of error.errors) each.editId ??= edit['edit-id'];
      throw error;
    }
  }
}

/** The data of `other` in a tree with the shapes of `root`. */
function comparable({ datastore }: Cursor, other: unknown, diagnostics: Diagnostics): DataTree {
  const { shapes, content } = datastore.tree;
  const theirs = other instanceof DataTree ? other : undefined;
  if (theirs?.shapes === shapes) return theirs;
  const tree = new DataTree(shapes, content);
  const data = theirs ? new PlainWriter(theirs, STORED, true).branch(theirs.root) : other;
  const root = new Builder(diagnostics, shapes.schema.strict, { content, force: true }).branch(
    undefined,
    shapes.root,
    data,
  );
  diagnostics.throwIfAny();
  tree.plant(root!);
  return tree;
}

/** The patch that turns the data at `root` into `other`, which is a tree or plain data. */
export function diff(root: Cursor, other: unknown, id: string): YangPatch {
  const { limits } = root.datastore;
  const diagnostics = new Diagnostics(limits.errors);
  const wanted = withLimits(limits, () => comparable(root, other, diagnostics));
  const differ = new Differ(wanted, diagnostics);
  differ.branch('', root.datastore.tree.root, wanted.root);
  diagnostics.throwIfAny(annotator(root.datastore, 'diff'));
  return differ.patch(id);
}
