import {
  type Alias,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  type Scalar,
  stringify,
  visit,
} from 'yaml';
import { type DataOptions, type Limits, type Registry, type Store, YangError } from 'yang-ts';
import { type Outline, outline } from 'yang-ts/generate';
import type { Position } from '../../base/error';
import { toRaise } from '../../base/limits';
import { Lines } from '../../base/lines';
import { checkSize } from '../../front/files';
import { parseYaml } from '../../front/yaml';

/** Aliases may make a document this many times its size, or `SHARE` of the limit on input if that is more. */
const GROWTH = 20;
const SHARE = 1 / 64;
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

interface Text {
  readonly file: string;
  readonly text: string;
}

function jsonOfScalar(scalar: Scalar, guide: Outline | undefined): string {
  const { value, source = '', type, tag } = scalar;
  if (guide?.value) return JSON.stringify(guide.value(source, type !== 'PLAIN' || tag === 'tag:yaml.org,2002:str'));
  if (value === null) return guide ? '{}' : 'null';
  if (typeof value === 'number' && JSON_NUMBER.test(source)) return source;
  return JSON.stringify(typeof value === 'boolean' ? value : source);
}

/** Rewrites YAML as JSON with one token on each line, so that a line of the JSON leads back to a place in the YAML. */
class Transcript {
  readonly tokens: string[] = [];
  private readonly offsets: number[] = [];
  private readonly lines: Lines;
  private readonly targets = new Map<Alias, Node | undefined>();
  private room: number;

  constructor(
    source: Text,
    guide: Outline,
    private readonly limits: Limits,
  ) {
    this.room = Math.max(SHARE * limits.inputSize, GROWTH * source.text.length);
    this.lines = new Lines(source.text, source.file);
    const document = parseYaml(source.text, {
      schema: 'core',
      limits,
      refusal: (offset, message, more) => this.refusal(offset, message, more),
      checkDepth: (depth, offset) => {
        if (depth > limits.dataDepth) throw this.tooDeep(offset);
      },
    });
    const anchors = new Map<string, Node>();
    visit(document, {
      Node: (_, node) => {
        if (isAlias(node)) this.targets.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
    this.write(document.contents, guide, 0);
  }

  placeOf(jsonLine: number): Position {
    return this.lines.position(this.offsets[jsonLine - 1] ?? 0);
  }

  private refusal(where: unknown, message: string, more?: { code?: string; hint?: string | undefined }): YangError {
    const at = this.lines.position((isNode(where) ? where.range?.[0] : Number(where)) || 0);
    return new YangError({ code: 'invalid-yaml', tag: 'malformed-message', message, at, ...more });
  }

  private tooDeep(where: unknown): YangError {
    const sentence = `The data passes the nesting limit of ${this.limits.dataDepth}. ${toRaise('dataDepth')}`;
    return this.refusal(where, sentence, { code: 'too-deep' });
  }

  private spend(node: unknown, size: number): void {
    this.room -= size;
    if (this.room >= 0) return;
    const sentence = `Aliases make the data more than ${GROWTH} times the size of its file. ${toRaise('inputSize')}`;
    throw this.refusal(node, sentence, { code: 'too-big' });
  }

  private emit(token: string, node: unknown): void {
    this.spend(node, token.length);
    this.tokens.push(token);
    this.offsets.push((isNode(node) ? node.range?.[0] : undefined) ?? this.offsets.at(-1) ?? 0);
  }

  private resolve(node: unknown): unknown {
    if (!isAlias(node)) return node;
    const target = this.targets.get(node);
    if (!target) throw this.refusal(node, `The alias *${node.source} has no anchor before it.`);
    const [at, [start, end]] = [node.range![0], target.range!];
    if (start <= at && at < end) throw this.refusal(node, `The anchor &${node.source} holds itself.`);
    return target;
  }

  /** A mapping's members, with those that its `<<` keys bring and it does not override. */
  private membersOf(node: unknown, depth: number): [name: string, key: unknown, value: unknown][] {
    if (depth >= this.limits.dataDepth) throw this.tooDeep(node);
    const map = this.resolve(node);
    if (!isMap(map)) throw this.refusal(node, 'Expected a mapping to merge.');
    const members: [string, unknown, unknown][] = [];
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

  private write(given: unknown, guide: Outline | undefined, depth: number): void {
    const node = this.resolve(given);
    if (depth >= this.limits.dataDepth && isCollection(node)) throw this.tooDeep(given);
    if (isMap(node)) {
      this.emit('{', given);
      for (const [index, [name, key, value]] of this.membersOf(node, depth).entries()) {
        this.emit(`${index > 0 ? ',' : ''}${JSON.stringify(name)}:`, key);
        this.write(value, guide?.member(name), depth + 1);
      }
      this.emit('}', given);
    } else if (isSeq(node)) {
      this.emit('[', given);
      for (const [index, item] of node.items.entries()) {
        if (index > 0) this.emit(',', item);
        // RFC 7951 6.9 and RFC 7952 5.2.4 give a null in an array a meaning.
        if (isScalar(item) && item.value === null) this.emit('null', item);
        else this.write(item, guide, depth + 1);
      }
      this.emit(']', given);
    } else this.emit(isScalar(node) ? jsonOfScalar(node, guide) : depth === 0 ? '{}' : 'null', given);
  }
}

/** Each scalar is read by the type of its leaf, and not by YAML's guess. */
export function decodeYaml(registry: Registry, source: Text, options: DataOptions): Store {
  const { limits } = registry;
  checkSize(source.file, source.text.length, limits.inputSize);
  const transcript = new Transcript(source, outline(registry, options), limits);
  try {
    // The limit on size is for the user's text, and the JSON is longer.
    const settings = { ...options, format: 'json', file: source.file, limits: { inputSize: Infinity } } as const;
    return registry.decode(transcript.tokens.join('\n'), settings);
  } catch (error) {
    for (const fault of error instanceof YangError ? error.errors : []) {
      if (fault.line && fault.file === source.file) Object.assign(fault, transcript.placeOf(fault.line));
    }
    throw error;
  }
}

/** Quotes every string that a reader of YAML 1.1 or 1.2 would take for something else. */
export function yamlOfJson(json: string): string {
  return stringify(JSON.parse(json), { compat: 'yaml-1.1', lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true });
}
