// A YANG Patch for data that is between two sets of modules. The datastore cannot hold such data: it may have nodes
// that the new modules lack, and values that their types refuse, and those are just what the patch is there to mend.

import { type PatchEdit, YangError } from 'yang-ts';
import { hasMembers, type Members, readPatch, type Segment, type Shape, splitResourcePath } from '#engine';
import { reasonOf } from '../../base/wording';
import { type Place, placeOfEntry } from '../resources/place';
import { own, put } from '../storage/document';

/** A member of an object, with its shape if the new modules have it. */
interface Member {
  readonly holder: Members;
  readonly name: string;
  readonly shape: Shape | undefined;
  /** The entries above it, whose keys decide what is mounted. */
  readonly path: Place['path'];
}

type Parent = Pick<Member, 'shape' | 'path'>;

const textOf = (value: unknown): string => (Array.isArray(value) ? '' : String(value));

function keyOf(item: unknown, { shape }: Member): string {
  const keys =
    shape?.kind === 'list' && hasMembers(item) ? shape.layout.keys.map(({ name }) => own(item, name)) : [item];
  return JSON.stringify(keys.map(textOf));
}

const keyIn = ({ keys }: Segment): string => JSON.stringify(keys.map(decodeURIComponent));

function memberOf(holder: Members, { shape: parent, path: above }: Parent, spelling: string): Member {
  if (!parent || parent.isTerminal) return { holder, name: spelling, shape: undefined, path: above };
  const { path } = placeOfEntry({ shape: parent, path: above }, holder);
  const shape = parent.layout.along(path).find(spelling);
  return { holder, name: shape?.member ?? spelling, shape, path };
}

class Patcher {
  /** The entries of each list by key, so that a patch with an edit for each entry does not search them each time. */
  private readonly indexes = new WeakMap<unknown[], Map<string, unknown>>();

  constructor(
    private readonly data: Members,
    private readonly root: Shape,
  ) {}

  apply(edit: PatchEdit): void {
    const { operation, target } = edit;
    const steps = splitResourcePath(target);
    const last = steps.pop();
    if (!last?.name || !target.startsWith('/')) throw new Error('The target must be a data node, such as /m:top/leaf.');
    const isRemoval = operation === 'delete' || operation === 'remove';
    let [holder, parent]: [Members, Parent] = [this.data, { shape: this.root, path: [] }];
    for (const step of steps) {
      const member = memberOf(holder, parent, step.name);
      let next = this.find(member, step);
      if (next === undefined && operation === 'remove') return;
      if (next === undefined && !isRemoval && member.shape?.kind === 'container') next = put(holder, member.name, {});
      if (!hasMembers(next)) throw new Error(`The data has no container or entry at "${step.name}".`);
      [holder, parent] = [next, member];
    }
    const member = memberOf(holder, parent, last.name);
    const exists = this.find(member, last) !== undefined;
    if (exists && (operation === 'create' || operation === 'insert')) throw new Error('It exists already.');
    if (!exists && (operation === 'delete' || operation === 'move')) throw new Error('It does not exist.');
    if (last.keys.length > 0) this.editItem(member, last, edit);
    else if (isRemoval) for (const name of [member.name, `@${member.name}`]) delete holder[name];
    else if (operation === 'insert' || operation === 'move') throw new Error('The target must be an entry or a value.');
    else {
      if (operation === 'replace') for (const name of [member.name, `@${member.name}`]) delete holder[name];
      this.merge(member, ...valueIn(edit, member));
    }
  }

  private find(member: Member, step: Segment): unknown {
    const { holder, name, shape } = member;
    if (step.keys.length === 0) return own(holder, name);
    if (shape?.kind !== 'list' && shape?.kind !== 'leaf-list')
      throw new Error(
        `The modules have no list "${name}", so its keys are not known. Remove it whole, or use a script.`,
      );
    return this.indexOf(member).get(keyIn(step));
  }

  private indexOf(member: Member): Map<string, unknown> {
    const items = own(member.holder, member.name) ?? [];
    if (!Array.isArray(items)) throw new Error(`"${member.name}" is no list in the data. Replace it whole.`);
    const index = this.indexes.get(items) ?? new Map(items.map((item) => [keyOf(item, member), item]));
    this.indexes.set(items, index);
    return index;
  }

  private editItem(member: Member, step: Segment, edit: PatchEdit): void {
    const { operation, where, point } = edit;
    const old = this.find(member, step);
    if (operation === 'delete' || operation === 'remove') {
      if (old !== undefined) this.take(member, old);
      return;
    }
    const [given, annotations] = operation === 'move' ? [old] : valueIn(edit, member);
    const [item, ...more] = [given].flat();
    if (more.length > 0 || keyOf(item, member) !== keyIn(step))
      throw new Error('The value must be the one entry that the target names, with the same keys.');
    if (operation === 'merge' || operation === 'create') {
      this.merge(member, [item], annotations);
      return;
    }
    const taken = old === undefined ? undefined : this.take(member, old);
    let position = operation === 'replace' ? taken?.position : where === 'first' ? 0 : undefined;
    const beside = point === undefined ? undefined : splitResourcePath(point).at(-1);
    if (point !== undefined) {
      position = itemsOf(member).indexOf(beside && this.find(member, beside));
      if (position < 0) throw new Error(`The point ${point} is not in the list.`);
      if (where === 'after') position++;
    }
    this.add(member, item, operation === 'move' ? taken?.annotation : [annotations].flat()[0], position);
  }

  private take(member: Member, item: unknown): { position: number; annotation: unknown } {
    const items = itemsOf(member);
    const position = items.indexOf(item);
    this.indexOf(member).delete(keyOf(item, member));
    items.splice(position, 1);
    const annotations = own(member.holder, `@${member.name}`);
    if (items.length === 0) for (const name of [member.name, `@${member.name}`]) delete member.holder[name];
    return { position, annotation: Array.isArray(annotations) ? annotations.splice(position, 1)[0] : undefined };
  }

  private add(member: Member, item: unknown, annotation: unknown, position?: number): void {
    const items = itemsOf(member);
    const at = position ?? items.length;
    // RFC 7952 5.2.4: the annotations of a leaf-list lie in an array of their own, in the order of the values.
    if (annotation || own(member.holder, `@${member.name}`)) {
      const annotations = itemsOf({ ...member, name: `@${member.name}` });
      while (annotations.length < at) annotations.push(null);
      annotations.splice(at, 0, annotation ?? null);
    }
    this.indexOf(member).set(keyOf(item, member), item);
    items.splice(at, 0, item);
  }

  private merge(member: Member, value: unknown, annotations: unknown): void {
    const { holder, name, shape } = member;
    const old = own(holder, name);
    if (shape?.kind === 'container' && hasMembers(old) && hasMembers(value)) this.mergeInto(old, member, value);
    else if ((shape?.kind === 'list' || shape?.kind === 'leaf-list') && Array.isArray(old) && Array.isArray(value)) {
      for (const [index, item] of value.entries()) {
        const twin =
          shape.kind === 'list' && shape.layout.keys.length === 0
            ? undefined
            : this.indexOf(member).get(keyOf(item, member));
        if (twin === undefined) this.add(member, item, [annotations].flat()[index]);
        else if (hasMembers(twin) && hasMembers(item)) this.mergeInto(twin, member, item);
      }
    } else {
      put(holder, name, value);
      if (annotations !== undefined) put(holder, `@${name}`, annotations);
    }
  }

  private mergeInto(holder: Members, parent: Parent, given: Members): void {
    for (const [name, value] of Object.entries(given)) {
      if (!name.startsWith('@')) this.merge(memberOf(holder, parent, name), value, own(given, `@${name}`));
      else if (!Object.hasOwn(given, name.slice(1))) put(holder, name, value);
    }
  }
}

function itemsOf({ holder, name }: Member): unknown[] {
  const items = own(holder, name);
  return Array.isArray(items) ? items : put(holder, name, []);
}

/** The data in an edit's value, and any annotations beside it. */
function valueIn({ value }: PatchEdit, { name }: Member): [data: unknown, annotations: unknown] {
  const bare = (member: string): string => member.slice(member.indexOf(':') + 1);
  const given = hasMembers(value) ? structuredClone(value) : {};
  const [member, other] = Object.keys(given).filter((each) => !each.startsWith('@'));
  if (member === undefined || other !== undefined || bare(member) !== bare(name) || given[member] === null)
    throw new Error(`The value must be an object whose one member is "${name}".`);
  return [given[member], own(given, `@${member}`)];
}

/** Edits RFC 7951 data in place. Only the result of all the edits has to fit the modules, which the caller checks. */
export function patchData(data: Members, root: Shape, patch: unknown): void {
  if (typeof patch === 'string' && patch.trimStart().startsWith('<'))
    throw new YangError({
      code: 'bad-patch',
      message: 'Found a patch in XML. A migration takes a YANG Patch in JSON.',
    });
  const patcher = new Patcher(data, root);
  const { schema } = root.shapes;
  // The library's reader tells where a text is at fault, but leaves marks for the builder among the values.
  if (typeof patch === 'string') readPatch(patch, schema);
  for (const edit of readPatch(typeof patch === 'string' ? JSON.parse(patch.trim()) : patch, schema)) {
    try {
      patcher.apply(edit);
    } catch (cause) {
      const message = reasonOf(cause);
      throw Object.assign(new YangError({ code: 'bad-edit', path: edit.target, message }), { editId: edit['edit-id'] });
    }
  }
}
