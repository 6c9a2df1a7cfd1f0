import { annotationDefiner } from '../../schema/mounts';
import { Refusal, textOf, type Value } from '../../types/codec';
import { admitFree, couldBeModelled, FreeContent, hasMembers, isJson, Lexical, type Members, Unfit } from '../input';
import type { Names } from '../shape/names';
import type { Shape } from '../shape/shape';
import { POSITION, SHAPE } from '../shape/slots';
import { type Branch, newBranch, putSlot, type Slot } from '../storage/branch';
import { Entries } from '../storage/entries';
import { extrasOf, NO_EXTRAS } from '../storage/extras';
import { type Annotations, withMetadata } from '../storage/metadata';
import type { Content } from '../storage/stored-tree';
import type { Diagnostics } from '../validate/diagnostics';
import * as faults from '../validate/faults';
import type { Warnings } from '../validate/warnings';
import { type AnnotationRules, metadataMembers, readMetadata } from './annotations';
import { applyDefaultTags } from './default-tags';
import { hasProtocolAnnotation } from './protocol-annotations';
import { dropped, isForeign, type UnknownTreatment, unknownFault, withAdviceToDrop } from './unknown';

/** The setters and extensions that see data on its way in. */
export interface Filters {
  covers(shape: Shape): boolean;
  /** @param input `undefined` where the parent's data lacks the node. */
  apply(parent: Branch, shape: Shape, input: unknown): unknown;
}

/** Gives a list that is known to be valid without its entries having been built, if it can. */
export type ListScreen = (
  builder: Builder,
  parent: Branch,
  list: Shape,
  input: readonly unknown[],
) => Entries | undefined;

export interface BuildOptions {
  readonly content: Content;
  /** Take state data even in configuration. */
  readonly force?: boolean | undefined;
  /** Take a value that a leaf-list repeats as meaning that value once, as yang-js does. */
  readonly dropRepeats?: boolean | undefined;
  /** Take `null` for an absent node in the strict dialect too, as a merge does. */
  readonly nullIsAbsent?: boolean | undefined;
  /** Keep whatever does not fit as an unknown member, in place of refusing it. */
  readonly salvage?: boolean | undefined;
  /** Without it, the strict dialect refuses what no module defines, and the default one keeps it. */
  readonly unknown?: UnknownTreatment | undefined;
  /** Is told of what is dropped, or is kept though the schema lacks it. Only a whole document has warnings. */
  readonly warnings?: Warnings | undefined;
  readonly filters?: Filters | undefined;
  /** Gives what to store for a value that its type refuses, or `undefined` to refuse it after all. */
  readonly admit?: ((shape: Shape, input: unknown) => Value | undefined) | undefined;
  /** Gives the plain data of an object that is only a view. */
  readonly unwrap?: ((input: object) => unknown) | undefined;
  /** Only for a tree that is checked and then dropped. */
  readonly screen?: ListScreen | undefined;
  /** Gets the input that each branch was made from. */
  readonly origins?: Map<Branch, Members> | undefined;
}

/** Up to this many values, looking for a repeat beats hashing. */
const SEARCHED = 16;

const UNFIT = new Refusal('a value');

const { hasOwnProperty: owns } = Object.prototype;

/** Turns input into stored data that is not yet part of a tree. It checks names, forms, types and keys. */
export class Builder {
  /** The operations and notifications that it has met. */
  readonly messages: Branch[] = [];
  /** Union values that were read from text, whose member may depend on which instances exist. */
  readonly undecided: { parent: Branch; shape: Shape; value: Value; input: Lexical }[] = [];
  /**
   * Counts the members that hold metadata. An object is searched for annotations only if this went up while it was
   * read.
   */
  private annotated = 0;
  readonly takesState: boolean;
  readonly nullIsAbsent: boolean;
  private readonly filters: Filters | undefined;
  /** Whether any option asks for more than reading members. */
  private readonly elaborate: boolean;
  /** The node that a fragment is read into, whose children are named as at the top of a document. */
  private fragmentParent: Shape | undefined = undefined;

  constructor(
    readonly diagnostics: Diagnostics,
    private readonly strict: boolean,
    private readonly options: BuildOptions,
  ) {
    this.takesState = options.force === true || options.content !== 'config';
    this.nullIsAbsent = !strict || options.nullIsAbsent === true;
    this.filters = options.filters;
    this.elaborate = Boolean(options.filters || options.salvage);
  }

  /** The child of one branch that a member's name means in this dialect. */
  childIn(branch: Branch, member: string): Shape | undefined {
    return this.childNamed(branch[SHAPE], member, branch[SHAPE].layout.within(branch));
  }

  childNamed(parent: Shape, member: string, layout: Names = parent.layout): Shape | undefined {
    const isExact = this.strict && !parent.shapes.isFragment && parent !== this.fragmentParent;
    return layout.byMember.get(member) ?? (isExact ? undefined : layout.find(member));
  }

  unwrap(input: unknown): unknown {
    return this.options.unwrap && typeof input === 'object' && input !== null ? this.options.unwrap(input) : input;
  }

  /** Whether data may be written to `shape`. If not, it says so. */
  mayWrite(parent: Branch, shape: Shape): boolean {
    if (!shape.state || this.takesState) return true;
    this.diagnostics.refuse({ branch: parent, shape, ...faults.readOnly() });
    return false;
  }

  /** What `parent` should hold for `shape`, once bindings and extensions have seen the input. */
  filtered(parent: Branch, shape: Shape, input: unknown): Slot {
    return this.slot(parent, shape, this.filter(parent, shape, input));
  }

  /** Whether a binding or an extension sees what is written to `shape`. */
  isFiltered(shape: Shape): boolean {
    return this.filters?.covers(shape) ?? false;
  }

  filter(parent: Branch, shape: Shape, input: unknown): unknown {
    return this.filters?.covers(shape) ? this.filters.apply(parent, shape, this.unwrap(input)) : input;
  }

  slot(parent: Branch, shape: Shape, input: unknown): Slot {
    if (input === undefined) return undefined;
    if (input === null && this.nullIsAbsent && !this.nullIsValue(shape)) return undefined;
    if (shape.state && !this.mayWrite(parent, shape)) return undefined;
    switch (shape.kind) {
      case 'leaf':
        return this.value(parent, shape, input, undefined);
      case 'container':
        return this.branch(parent, shape, input);
      case 'list':
        return this.list(parent, shape, this.unwrap(input));
      case 'leaf-list':
        return this.leafList(parent, shape, input);
      case 'any':
        return this.free(parent, shape, input);
      default:
        return this.operation(parent, shape, input);
    }
  }

  branch(parent: Branch | undefined, shape: Shape, given: unknown, index?: number): Branch | undefined {
    const input = this.unwrap(given);
    const branch = newBranch(shape, parent);
    if (!hasMembers(input)) {
      const site = parent ? { branch: parent, shape, index } : { branch };
      this.diagnostics.refuse({ ...site, ...faults.wrongForm(input, 'an object') });
      return undefined;
    }
    return this.fill(branch, input);
  }

  /** Adds members to a branch that is being built. */
  fill(branch: Branch, input: Members): Branch {
    this.options.origins?.set(branch, input);
    const shape = branch[SHAPE];
    if (this.elaborate || shape.shapes.varies) return this.fillElaborately(branch, input);
    const { byMember } = shape.layout;
    const { annotated } = this;
    for (const member in input) {
      if (!owns.call(input, member)) continue;
      const child = byMember.get(member) ?? this.childNamed(shape, member);
      if (child === undefined) this.unknown(branch, member, input[member]);
      else this.store(branch, child, this.slot(branch, child, input[member]));
    }
    if (this.annotated !== annotated) this.annotate(branch, input);
    return branch;
  }

  fillWithFragment(branch: Branch, input: Members): void {
    this.fragmentParent = branch[SHAPE];
    this.fill(branch, input);
  }

  /** An entry that has all its keys. `index` is its place in the input. */
  entry(parent: Branch, list: Shape, input: unknown, index: number): Branch | undefined {
    const entry = this.branch(parent, list, this.filters ? this.filter(parent, list, input) : input, index);
    return entry && this.keyed(entry, index);
  }

  /** The entry, unless it lacks a key. */
  keyed(entry: Branch, index: number): Branch | undefined {
    const { keys } = entry[SHAPE].layout;
    entry[POSITION] = index;
    let whole = true;
    for (let which = 0; which < keys.length; which++) {
      const key = keys[which]!;
      if (entry[key.slot] !== undefined) continue;
      if (!this.diagnostics.wasRefused(entry, key)) this.diagnostics.add({ branch: entry, ...faults.missingKey(key) });
      whole = false;
    }
    return whole ? entry : undefined;
  }

  enlist(entries: Entries, entry: Branch): void {
    if (entries.load(entry)) return;
    // A refused key is stored as a stand-in, and two equal stand-ins do not show that the keys were equal.
    if (entry[SHAPE].layout.keys.some((key) => this.diagnostics.wasRefused(entry, key))) return;
    this.diagnostics.add({ branch: entry, ...faults.duplicateKey() });
  }

  value(parent: Branch, shape: Shape, input: unknown, index: number | undefined): Value | undefined {
    const value = typeof input === 'object' ? this.readObject(parent, shape, input) : shape.codec.read(input);
    if (typeof value !== 'object' || !(value instanceof Refusal)) return value;
    if (this.dropsAsForeign(parent, shape, input, index)) return undefined;
    const admitted = this.options.admit?.(shape, input);
    if (admitted !== undefined) return admitted;
    const found = input instanceof Lexical ? input.text : input;
    if (!this.diagnostics.full)
      this.diagnostics.refuse({ branch: parent, shape, index, ...faults.refusedValue(shape, input, value) });
    // It stands in for the value, so that paths show it and other checks do not miss the node.
    const shown = found instanceof Unfit ? found.free : found;
    return typeof shown === 'object' || typeof shown === 'symbol' ? '' : String(shown ?? '');
  }

  /** The value to keep for a member that the schema lacks. */
  unknownValue(parent: Branch, member: string, input: unknown): unknown {
    const { unknown, warnings, salvage } = this.options;
    const [shape] = parent;
    // A node whose name is only qualified wrongly is not unknown, and its data must not be dropped.
    if (unknown === 'drop' && !shape.layout.within(parent).find(member)) {
      warnings?.add({ branch: parent, member }, shape, member, () =>
        dropped(unknownFault(shape, member, input), member),
      );
      return undefined;
    }
    if ((this.strict || unknown) && !salvage) {
      if (!this.diagnostics.full)
        this.diagnostics.add({ branch: parent, member, ...unknownFault(shape, member, input) });
      return undefined;
    }
    // A node whose feature is off is known to the schema, so its data is wrong in either dialect.
    const fault = !salvage && faults.featureOff(shape, member);
    const copy = input instanceof FreeContent ? input.data : admitFree(this.unwrap(input), this.diagnostics.limits);
    if (copy instanceof Refusal) this.diagnostics.add({ branch: parent, member, ...faults.invalidValue(input, copy) });
    else if (fault) this.diagnostics.add({ branch: parent, member, ...fault });
    else {
      warnings?.add({ branch: parent, member }, shape, member, () => unknownFault(shape, member, copy));
      return copy;
    }
    return undefined;
  }

  /** The value that `input` would be stored as, if any. It reports nothing. */
  peek(parent: Branch, shape: Shape, input: unknown): Value | undefined {
    const value = typeof input === 'object' ? this.readObject(parent, shape, input) : shape.codec.read(input);
    return value instanceof Refusal ? undefined : value;
  }

  /** Where no module defines an annotation, the default dialect takes `@name` for a member like any other. */
  isMetadata([{ shapes }]: Branch, member: string, input?: unknown): boolean {
    if (!member.startsWith('@')) return false;
    const { schema } = shapes.outermost;
    if (schema.annotations.size > 0 || annotationDefiner(schema)) return true;
    return this.strict || !!this.options.unknown || hasProtocolAnnotation(input);
  }

  /** The annotations in the data for a branch, by label. The nodes that they are about must be in place. */
  metadata(branch: Branch, input: Members): [string, Annotations | undefined][] {
    return this.isMetadata(branch, '@') ? this.readMetadata(branch, input, false) : [];
  }

  nullIsValue(shape: Shape): boolean {
    return !this.strict && shape.kind === 'leaf' && shape.mayBeEmpty;
  }

  private dropsAsForeign(parent: Branch, shape: Shape, input: unknown, index: number | undefined): boolean {
    if (!isForeign(input) || this.options.unknown !== 'drop') return false;
    this.options.warnings?.add({ branch: parent, shape, index }, shape, 'foreign', () => dropped(input.fault));
    return true;
  }

  private store(branch: Branch, shape: Shape, value: Slot): void {
    if (value === undefined) return;
    if (branch[shape.slot] !== undefined) this.diagnostics.refuse({ branch, shape, ...faults.repeatedMember(shape) });
    putSlot(branch, shape, value);
  }

  private annotate(branch: Branch, input: Members): void {
    const metadata = applyDefaultTags(branch, this.readMetadata(branch, input, true), this.options.warnings);
    if (metadata.some(([, annotations]) => annotations?.size))
      putSlot(branch, branch[SHAPE].layout.extras, withMetadata(extrasOf(branch), metadata));
  }

  private readMetadata(branch: Branch, input: Members, takesDefaultTag: boolean): [string, Annotations | undefined][] {
    const { diagnostics, options } = this;
    const childNamed = (member: string): Shape | undefined => this.childIn(branch, member);
    return metadataMembers(input, childNamed).flatMap(([member, value]) => {
      const name = member.slice(1);
      const shape = childNamed(name);
      const isDropped = options.unknown === 'drop' && name in input && (!shape || isForeign(input[name]));
      if (isDropped || !this.isMetadata(branch, member, value)) return [];
      const site = { branch, shape, member };
      const unknown: AnnotationRules['unknown'] = (id, fault) => {
        if (options.unknown === 'drop') options.warnings?.add(site, undefined, id, () => dropped(fault()));
        else diagnostics.add({ ...site, ...(options.warnings ? withAdviceToDrop(fault()) : fault()) });
      };
      return readMetadata(branch, member, shape, value, diagnostics, { takesDefaultTag, unknown });
    });
  }

  private unknown(branch: Branch, member: string, input: unknown): void {
    const isMetadata = this.isMetadata(branch, member, input);
    if (isMetadata) this.annotated++;
    const value = input === undefined || isMetadata ? undefined : this.unknownValue(branch, member, input);
    if (value === undefined) return;
    if (extrasOf(branch) === NO_EXTRAS)
      putSlot(branch, branch[SHAPE].layout.extras, { ...NO_EXTRAS, unknown: new Map() });
    (extrasOf(branch).unknown as Map<string, unknown>).set(member, value);
  }

  private fillElaborately(branch: Branch, input: Members): Branch {
    const { diagnostics, filters, options } = this;
    const shape = branch[SHAPE];
    // Nodes with a setter or an extension come last, so that it finds their siblings in place.
    const postponed = new Map<Shape, unknown>();
    const { varies } = shape.shapes;
    const members = varies ? this.storeKeys(branch, input) : Object.entries(input);
    const names = shape.layout.within(branch);
    for (const child of filters ? names.children : [])
      if (filters!.covers(child) && !(varies && child.isKey)) postponed.set(child, undefined);
    for (const [member, given] of members) {
      const child = this.childNamed(shape, member, names);
      const { count } = diagnostics;
      if (child === undefined) this.unknown(branch, member, given);
      else if (postponed.has(child)) postponed.set(child, given);
      else this.store(branch, child, this.slot(branch, child, given));
      if (options.salvage && child && !child.isKey && diagnostics.count > count) {
        diagnostics.all.length = count;
        putSlot(branch, child, undefined);
        this.unknown(branch, member, given);
      }
    }
    for (const [child, given] of postponed) this.store(branch, child, this.filtered(branch, child, given));
    const { count } = diagnostics;
    if (this.annotated > 0) this.annotate(branch, input);
    if (options.salvage) diagnostics.all.length = count;
    return branch;
  }

  /** Stores the keys of an entry, which may decide the schema of a mount point below. It gives the other members. */
  private storeKeys(branch: Branch, input: Members): [string, unknown][] {
    const members = Object.entries(input);
    for (const key of branch[SHAPE].layout.keys) {
      const place = members.findIndex(([member]) => this.childNamed(branch[SHAPE], member) === key);
      this.store(branch, key, this.filtered(branch, key, place < 0 ? undefined : members.splice(place, 1)[0]![1]));
    }
    return members;
  }

  private readObject(parent: Branch, shape: Shape, input: object | null): Value | Refusal | undefined {
    if (!(input instanceof Lexical)) return input instanceof Unfit ? UNFIT : shape.codec.read(input);
    const value = shape.codec.readText(input.text, input.prefixes);
    if (shape.refers && !shape.isKey && shape.node.type!.base === 'union' && !(value instanceof Refusal)) {
      this.undecided.push({ parent, shape, value, input });
    }
    return value;
  }

  private list(parent: Branch, shape: Shape, input: unknown): Entries | undefined {
    if (!Array.isArray(input)) {
      // Some RESTCONF servers answer a request for one entry with that entry, and not with an array of it.
      if (parent[SHAPE] === this.fragmentParent && parent[SHAPE].kind !== 'message' && hasMembers(input))
        return this.list(parent, shape, [input]);
      this.diagnostics.refuse({ branch: parent, shape, ...faults.wrongForm(input, 'an array of entries') });
      return undefined;
    }
    const passed =
      this.elaborate || shape.shapes.varies ? undefined : this.options.screen?.(this, parent, shape, input);
    if (passed) return passed;
    const entries = new Entries(input.length);
    for (let index = 0; index < input.length && !this.diagnostics.full; index++) {
      if (input[index] == null && !this.strict) continue;
      const entry = this.entry(parent, shape, input[index], index);
      if (entry) this.enlist(entries, entry);
    }
    return entries.finishLoading();
  }

  private leafList(parent: Branch, shape: Shape, given: unknown): Value[] | undefined {
    let input = given as unknown[];
    if (!Array.isArray(given)) {
      if (this.strict) {
        this.diagnostics.refuse({ branch: parent, shape, ...faults.wrongForm(given, 'an array of values') });
        return undefined;
      }
      input = typeof given === 'string' ? given.split(',').map((item) => item.trim()) : [given];
    }
    const distinct = input.length > 1 && mustNotRepeat(shape);
    const seen = distinct && input.length > SEARCHED ? new Set<string>() : undefined;
    const values = new Array<Value>(input.length);
    let size = 0;
    for (let index = 0; index < input.length; index++) {
      const item = input[index];
      const value = item == null && !this.strict ? undefined : this.value(parent, shape, item, index);
      if (value === undefined) continue;
      const repeats = seen ? seen.size === seen.add(textOf(value)).size : distinct && isAmong(values, size, value);
      if (!repeats) values[size++] = value;
      else if (!this.options.dropRepeats && this.peek(parent, shape, item) !== undefined) {
        this.diagnostics.add({ branch: parent, shape, index, value, ...faults.duplicateValue(value) });
      }
    }
    if (size < values.length) values.length = size;
    return values;
  }

  private free(parent: Branch, shape: Shape, input: unknown): Slot {
    if (input instanceof FreeContent) return input.data;
    const copy = input instanceof Unfit ? input.free : admitFree(this.unwrap(input), this.diagnostics.limits);
    const anydata = shape.node.kind === 'anydata';
    if (anydata && hasMembers(copy) && '@' in copy && this.isMetadata(parent, '@')) {
      delete copy['@'];
      this.annotated++;
    }
    if (
      copy !== undefined &&
      !(copy instanceof Refusal) &&
      (!this.strict || (anydata ? couldBeModelled(copy) : isJson(copy)))
    ) {
      return copy as Value;
    }
    const expected = anydata ? 'an object that YANG could model (RFC 7951 5.5)' : 'a JSON value';
    const fault = copy instanceof Refusal ? faults.invalidValue(input, copy) : faults.wrongForm(input, expected);
    this.diagnostics.refuse({ branch: parent, shape, ...fault });
    return undefined;
  }

  private operation(parent: Branch, shape: Shape, input: unknown): Slot {
    // As in yang-js, a function among the data implements the operation.
    if (shape.kind === 'operation' && typeof input === 'function') return input;
    const { content } = this.options;
    const message = messageOf(shape, content);
    if (!message) this.diagnostics.refuse({ branch: parent, shape, ...faults.misplacedMessage(shape, content) });
    const branch = message && this.branch(parent, message, input);
    if (branch) this.messages.push(branch);
    return branch;
  }
}

/** RFC 7950 7.7: only configuration must not repeat a value. In RFC 6020 no leaf-list may. */
export function mustNotRepeat({ node }: Shape): boolean {
  return node.config || node.module.version === '1';
}

function isAmong(values: readonly Value[], size: number, value: Value): boolean {
  for (let index = 0; index < size; index++) {
    const other = values[index]!;
    if (other === value || (typeof other !== typeof value && textOf(other) === textOf(value))) return true;
  }
  return false;
}

/** The message that an operation or notification stands for in a kind of document, if it may be there. */
export function messageOf(shape: Shape, content: Content): Shape | undefined {
  if (shape.kind === 'message') return content === 'notification' ? shape : undefined;
  return content === 'rpc' || content === 'reply' ? shape.layout.messages![content === 'rpc' ? 0 : 1] : undefined;
}
