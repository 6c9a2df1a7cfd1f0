import type { Alias, Document, Node, Scalar } from 'yaml';
import type { YangError } from '../../base/error';
import { tooManyNodes, toRaise } from '../../base/limits';
import { type Members, putMember } from '../../tree/input';
import type { Source } from '../format/data-format';
import type { Outline } from '../format/outline';
import { numberOf, repeatedMember } from '../json/reader';
import type { YamlPackage } from './parser';

/** Aliases may make a document this many times its size, or `SHARE` of the limit on input if that is more. */
const GROWTH = 20;
const SHARE = 1 / 64;
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

type Member = [name: string, key: unknown, value: unknown];

export function tooDeep({ offsets, limits }: Source, offset: number): YangError {
  const message = `The data passes the nesting limit of ${limits.dataDepth}. ${toRaise('dataDepth')}`;
  return offsets.malformed(offset, 'too-deep', message);
}

/** Turns a parsed YAML document into the builder's input, once. It expands aliases and merge keys. */
export class YamlReader {
  private readonly anchored = new Map<Alias, Node | undefined>();
  /** How much more the expanded document may grow, counted in the characters that it would take as JSON. */
  private room: number;
  private values = 0;
  /** Where the last node began, which stands in for the place of a value that was left out. */
  private offset = 0;
  /** The first repeated key. It is thrown at the end, since a fault in the YAML itself is the more basic one. */
  private repeated: YangError | undefined;

  constructor(
    private readonly yaml: YamlPackage,
    private readonly source: Source,
    private readonly document: Document.Parsed,
  ) {
    this.room = Math.max(SHARE * source.limits.inputSize, GROWTH * source.text.length);
    const anchors = new Map<string, Node>();
    yaml.visit(document, {
      Node: (_, node) => {
        if (yaml.isAlias(node)) this.anchored.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
  }

  /** Each scalar that the outline knows is read by the type of its leaf, and not by YAML's guess. */
  read(outline: Outline | undefined): unknown {
    const { limits, offsets } = this.source;
    const data = this.value(this.document.contents, outline, 0);
    if (this.values > limits.inputNodes) throw tooManyNodes(limits.inputNodes, 'values', offsets.file);
    if (this.repeated) throw this.repeated;
    return data;
  }

  private startOf(node: unknown): number | undefined {
    return this.yaml.isNode(node) ? node.range?.[0] : undefined;
  }

  private refusal(node: unknown, message: string): YangError {
    return this.source.offsets.malformed(this.startOf(node) ?? 0, 'invalid-yaml', message);
  }

  private checkDepth(node: unknown, depth: number): void {
    if (depth >= this.source.limits.dataDepth) throw tooDeep(this.source, this.startOf(node) ?? 0);
  }

  private spend(node: unknown, size: number): void {
    this.room -= size;
    if (this.room >= 0) return;
    const message = `Aliases make the data more than ${GROWTH} times the size of its file. ${toRaise('inputSize')}`;
    throw this.source.offsets.malformed(this.startOf(node) ?? 0, 'too-big', message);
  }

  /** Notes that `owner`, or a member of it, begins at a node. */
  private note(owner: object, member: string | number | undefined, node: unknown): void {
    this.offset = this.startOf(node) ?? this.offset;
    this.source.offsets.note(owner, member, this.offset);
  }

  private resolve(node: unknown): unknown {
    if (!this.yaml.isAlias(node)) return node;
    const target = this.anchored.get(node);
    if (!target) throw this.refusal(node, `The alias *${node.source} has no anchor before it.`);
    const [at, [start, end] = [0, 0]] = [this.startOf(node) ?? 0, target.range ?? undefined];
    if (start <= at && at < end) throw this.refusal(node, `The anchor &${node.source} holds itself.`);
    return target;
  }

  /** A mapping's members, with those that its `<<` keys bring and it does not override. */
  private membersOf(node: unknown, depth: number): Member[] {
    const { isMap, isScalar, isSeq } = this.yaml;
    this.checkDepth(node, depth);
    const map = this.resolve(node);
    if (!isMap(map)) throw this.refusal(node, 'Expected a mapping to merge.');
    const members: Member[] = [];
    const merged: unknown[] = [];
    this.spend(node, map.items.length + 1);
    for (const { key, value } of map.items) {
      const name = this.resolve(key);
      if (!isScalar(name)) throw this.refusal(key ?? node, 'Expected a name as the key.');
      if (name.source === '<<' && name.type === 'PLAIN') merged.push(isSeq(value) ? value.items : value);
      else members.push([name.source ?? '', key, value]);
    }
    const names = new Set(members.map(([name]) => name));
    for (const member of merged.flat().flatMap((other) => this.membersOf(other, depth + 1))) {
      if (!names.has(member[0])) members.push(member);
      names.add(member[0]);
    }
    return members;
  }

  /** @param given The node as it is written, which may be an alias. */
  private value(given: unknown, outline: Outline | undefined, depth: number): unknown {
    const { isMap, isScalar, isSeq } = this.yaml;
    const node = this.resolve(given);
    if (isMap(node)) return this.mapping(given, node, outline, depth);
    if (isSeq(node)) return this.sequence(given, node.items, outline, depth);
    const value = isScalar(node) ? scalarValue(node, outline) : depth === 0 ? {} : null;
    const numeral = !outline?.value && isScalar(node) ? numeralOf(node) : undefined;
    this.spend(given, (numeral ?? JSON.stringify(value)).length);
    if (typeof value === 'object' && value !== null) {
      // A scalar can stand for an empty container, or for the `[null]` of the type `empty`.
      this.open(value, given, depth);
      if (Array.isArray(value)) this.note(value, 0, given);
    }
    return numeral === undefined ? value : numberOf(numeral, this.source.strict);
  }

  private open(collection: object, given: unknown, depth: number): void {
    this.checkDepth(given, depth);
    this.values++;
    this.note(collection, undefined, given);
  }

  private mapping(given: unknown, node: Node, outline: Outline | undefined, depth: number): Members {
    const out: Members = {};
    this.open(out, given, depth);
    this.spend(given, '{'.length);
    const members = this.membersOf(node, depth);
    const own = outline?.entry?.((name) => this.textOf(members, name)) ?? outline;
    for (const [index, [name, key, value]] of members.entries()) {
      const separators = index > 0 ? 1 : 0;
      this.values += separators;
      this.spend(key, separators + JSON.stringify(name).length + ':'.length);
      this.note(out, name, key);
      if (Object.hasOwn(out, name)) this.repeated ??= repeatedMember(this.source.offsets, this.offset, name);
      putMember(out, name, this.value(value, own?.member(name), depth + 1));
    }
    this.spend(given, '}'.length);
    return out;
  }

  private textOf(members: readonly Member[], name: string): string | undefined {
    const node = this.resolve(members.find(([each]) => each === name)?.[2]);
    return this.yaml.isScalar(node) ? node.source : undefined;
  }

  private sequence(given: unknown, items: readonly unknown[], outline: Outline | undefined, depth: number): unknown[] {
    const out: unknown[] = [];
    this.open(out, given, depth);
    this.spend(given, '['.length);
    for (const [index, item] of items.entries()) {
      const separators = index > 0 ? 1 : 0;
      this.values += separators;
      this.spend(item, separators);
      this.note(out, index, item);
      // RFC 7951 6.9 and RFC 7952 5.2.4 give a null in an array a meaning, so the outline must not replace it.
      const isNull = this.yaml.isScalar(item) && item.value === null;
      out.push(this.value(item, isNull ? undefined : outline, depth + 1));
    }
    this.spend(given, ']'.length);
    return out;
  }
}

/** The text of a scalar that both YAML and JSON take for a number. */
function numeralOf({ value, source = '' }: Scalar): string | undefined {
  return typeof value === 'number' && JSON_NUMBER.test(source) ? source : undefined;
}

function scalarValue({ value, source = '', type, tag }: Scalar, outline: Outline | undefined): unknown {
  if (outline?.value) return outline.value(source, type !== 'PLAIN' || tag === 'tag:yaml.org,2002:str');
  if (value === null) return outline ? {} : null;
  return typeof value === 'boolean' ? value : source;
}
