import { listNames, quote } from '../../base/wording';
import { statusOf } from '../../schema/link/status';
import type { DefaultValue } from '../../schema/nodes';
import type { Statement } from '../../syntax/statement';
import { Refusal, textOf } from '../../types/codec';
import { compileType } from '../../types/compile';
import {
  alternativesOf,
  type IdentityrefType,
  type LeafrefType,
  type NamedValuesType,
  type Type,
} from '../../types/type';
import type { Note } from './changes';
import { type Origin, Speller } from './expressions';
import { compareFeatures } from './features';
import type { Examples } from './patterns';
import { compareRanges, compareStrings } from './restrictions';
import { both, type Pair, type Side } from './side';
import { compareStatus, compareTexts, quoteWhole } from './texts';

/** What the comparisons in one module share. */
export interface Comparison {
  readonly sides: Pair<Side>;
  readonly examples: Examples;
  isNewFeature(id: string): boolean;
}

/** A leaf, a leaf-list, a typedef or an annotation. */
export interface Typed {
  readonly type: Type;
  /** The type with the targets of its leafrefs, where they are known. */
  readonly bound?: Type | undefined;
  readonly units: string | undefined;
  readonly defaults: readonly DefaultValue[];
  origin(): Origin;
}

function compareMembers(types: Pair<NamedValuesType>, { sides }: Comparison, note: Note): void {
  const isEnum = types[0].base === 'enumeration';
  const [kind, number] = isEnum ? (['enum', 'value'] as const) : (['bit', 'position'] as const);
  const [olds, news] = both(types, ({ members }) => new Map(members.map((member) => [member.name, member])));
  for (const [name, { statement: at }] of olds) {
    if (!news.has(name))
      note({ name: `${kind}-removed`, message: `The ${kind} ${quote(name)} was removed.`, at, side: 'old' });
  }
  for (const [name, after] of news) {
    const [before, at] = [olds.get(name), after.statement];
    if (!before) {
      note({ name: `${kind}-added`, message: `The ${kind} ${quote(name)} was added.`, at });
      continue;
    }
    if (before.value !== after.value) {
      const message = `The ${number} of the ${kind} ${quote(name)} changed from ${before.value} to ${after.value}.`;
      note({ name: isEnum ? 'enum-value-changed' : 'bit-position-changed', message, at });
    }
    const inMember: Note = (finding) =>
      note({ ...finding, at: finding.at ?? at, message: `In the ${kind} ${quote(name)}: ${finding.message}` });
    const statements = [before.statement, at] as const;
    compareFeatures(sides, [{ own: [before.statement] }, { own: [at] }], inMember);
    compareStatus([statusOf(before.statement), statusOf(at)], inMember);
    compareTexts(
      both(statements, ({ children }) => children),
      inMember,
    );
  }
}

/** A value derives from all the bases, so a base that another derives from asks for nothing more. */
function compareBases([before, after]: Pair<IdentityrefType>, note: Note): void {
  const asksMore = (one: IdentityrefType, other: IdentityrefType): boolean =>
    one.bases.some(({ id }) => !other.bases.some((base) => base.id === id || base.ancestors.has(id)));
  const narrows = asksMore(after, before);
  if (!narrows && !asksMore(before, after)) return;
  const [was, is] = both([before, after], ({ bases }) => listNames(bases.map(({ id }) => id)));
  note({
    name: narrows ? 'identityref-narrowed' : 'identityref-widened',
    message: `The bases changed from ${was} to ${is}.`,
  });
}

function comparePaths(types: Pair<LeafrefType>, typed: Pair<Typed>, { sides }: Comparison, note: Note): void {
  const [before, after] = both(types, ({ path }, side) => {
    const xpath = sides[side].xpathOf(path);
    return xpath ? new Speller(xpath, typed[side].origin()).spell() : path.argument;
  });
  if (before === after) return;
  const [was, is] = both(types, ({ path }) => quoteWhole(path.argument));
  const message = was === is ? `The path ${is} leads to another node.` : `The path changed from ${was} to ${is}.`;
  note({ name: 'path-changed', message });
}

/** @param types Of the same built-in type, and no unions. */
function compareAlike(types: Pair<Type>, typed: Pair<Typed>, comparison: Comparison, note: Note): void {
  const [type] = types;
  const as = <T extends Type>(_first: T): Pair<T> => types as Pair<T>;
  if ('range' in type) compareRanges(as(type), note);
  else if (type.base === 'string' || type.base === 'binary') compareStrings(as(type), comparison.examples, note);
  else if (type.base === 'enumeration' || type.base === 'bits') compareMembers(as(type), comparison, note);
  else if (type.base === 'identityref') compareBases(as(type), note);
  else if (type.base === 'leafref' || type.base === 'instance-identifier') {
    if (type.base === 'leafref') comparePaths(as(type), typed, comparison, note);
    const [was, is] = both(as(type), ({ requireInstance }) => requireInstance ?? true);
    if (was !== is)
      note({ name: 'require-instance-changed', message: `The require-instance changed from ${was} to ${is}.` });
  }
}

function nameOf(type: Type): string {
  if (type.base === 'decimal64') return `decimal64 with ${type.fractionDigits} fraction digits`;
  return type.base === 'custom' ? type.name : type.base;
}

/** The order of a union's members decides which takes a value (RFC 7950 9.12), so they are paired by position. */
function compareTypes(typed: Pair<Typed>, comparison: Comparison, note: Note): void {
  const [olds, news] = both(typed, ({ type }) => alternativesOf(type));
  const isKept = olds.every((type, index) => news[index] && nameOf(news[index]) === nameOf(type));
  if (!isKept || news.length > olds.length) {
    const [was, is] = both(
      [olds, news],
      (types) => `${types.length > 1 ? 'a union of ' : ''}${types.map(nameOf).join(', ')}`,
    );
    const name = isKept && olds.length > 1 ? 'union-member-added' : 'type-changed';
    note({ name, message: `The type changed from ${was} to ${is}.` });
  }
  for (const [index, type] of isKept ? olds.entries() : []) {
    const inMember: Note = (finding) =>
      note({ ...finding, message: `In member ${index + 1} of the union: ${finding.message}` });
    compareAlike([type, news[index]!], typed, comparison, news.length > 1 ? inMember : note);
  }
}

/** The canonical form of a default, with the names of modules in place of prefixes. */
function canonical({ text, prefixes }: DefaultValue, type: Type, { schema }: Side): string {
  const qualify = (path: string): string =>
    path.replace(/'[^']*'|"[^"]*"|([A-Za-z_][\w.-]*):|\s+/g, (token, prefix?: string) =>
      prefix ? `${prefixes(prefix)}:` : token.trim().replaceAll('"', "'"),
    );
  const { limits, identities } = schema;
  const environment = { strict: true, limits, identities, module: prefixes('') ?? '', isOn: () => true };
  const codec = compileType(type, { ...environment, moduleNamed: (name) => name, readInstanceIdentifier: qualify });
  const value = codec.readText(text, prefixes, true);
  const isKnown = !(value instanceof Refusal) && codec.typeOf(value).base !== 'any';
  return isKnown
    ? textOf(value)
    : text.replace(/^([\w.-]+):/, (whole, prefix) => (prefixes(prefix) ? `${prefixes(prefix)}:` : whole));
}

/** @param mayGain RFC 7950 11 lets only a leaf gain a default, and not a leaf-list or a choice. */
export function compareDefaults([before, after]: Pair<readonly string[]>, mayGain: boolean, note: Note): void {
  if (before.length === after.length && before.every((value, index) => value === after[index])) return;
  const [was, is] = both([before, after], (values) => listNames(values) || 'none');
  if (after.length === 0) note({ name: 'default-removed', message: `The default ${was} was removed.` });
  else if (before.length === 0 && mayGain) note({ name: 'default-added', message: `The default ${is} was added.` });
  else note({ name: 'default-changed', message: `The default changed from ${was} to ${is}.` });
}

/** Where the findings on a type, a default and units are put. */
export type NoteOn = (keyword: string) => Note;

export function compareTyped(
  typed: Pair<Typed>,
  comparison: Comparison,
  on: NoteOn,
  list?: { isOrdered: boolean },
): void {
  compareTypes(typed, comparison, on('type'));
  const defaults = both(typed, ({ type, bound = type, defaults: stated }, side) => {
    const values = stated.map((one) => canonical(one, bound, comparison.sides[side]));
    return list?.isOrdered ? values : values.sort();
  });
  compareDefaults(defaults, !list, on('default'));
  const [was, is] = both(typed, ({ units }) => units);
  if (was === is) return;
  if (was === undefined) on('units')({ name: 'units-added', message: `The units ${quote(is)} were added.` });
  else {
    const message = `The units changed from ${quote(was)} to ${is === undefined ? 'none' : quote(is)}.`;
    on('units')({ name: 'units-changed', message });
  }
}

/** Puts a finding that has no place of its own at the substatement that it is about, if that is written. */
export function noteOn(substatements: readonly Statement[], note: Note): NoteOn {
  return (keyword) => (finding) =>
    note({ ...finding, at: finding.at ?? substatements.find((one) => one.keyword === keyword) });
}
