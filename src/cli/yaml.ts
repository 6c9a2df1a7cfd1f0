import {
  type Alias,
  Composer,
  type CST,
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  Parser,
  type Scalar,
  stringify,
  visit,
} from 'yaml';
import { type DataOptions, type Limits, type Registry, type Store, YangError } from 'yang-ts';
import { type Outline, outline } from 'yang-ts/generate';
import { toRaise } from '../base/limits';
import { lookalikeHint } from '../base/text';
import { checkSize } from './files';
import { tooDeepForStack } from './limits';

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
  private readonly lines = new LineCounter();
  private readonly targets = new Map<Alias, Node | undefined>();
  private room: number;

  constructor(
    private readonly source: Text,
    guide: Outline,
    private readonly limits: Limits,
  ) {
    this.room = Math.max(SHARE * limits.inputSize, GROWTH * source.text.length);
    const document = this.parse();
    const anchors = new Map<string, Node>();
    visit(document, {
      Node: (_, node) => {
        if (isAlias(node)) this.targets.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
    this.write(document.contents, guide, 0);
  }

  placeOf(jsonLine: number): { line: number; column: number } {
    return this.placeAt(this.offsets[jsonLine - 1] ?? 0);
  }

  private parse(): Document.Parsed {
    const text = this.source.text.replace(/\r(?!\n)/g, '\n');
    if (text.trim() === '') throw this.refusal(0, 'The text is empty. Expected YAML');
    // The decoder finds repeated keys in linear time.
    const composer = new Composer({ uniqueKeys: false, schema: 'core', merge: false });
    const [document, second] = composer.compose(this.syntaxOf(text), true, text.length);
    const { errors, warnings } = document!;
    if (errors.some(({ code }) => code === 'RESOURCE_EXHAUSTION')) throw tooDeepForStack();
    const [fault] = [...errors, ...warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
    if (fault) throw this.refusal(fault.pos[0], fault.message, { hint: lookalikeHint(text.slice(...fault.pos)) });
    if (second) throw this.refusal(second.range[0], 'Found a second document. Expected one');
    return document!;
  }

  /** The parser has no limit of its own, and would fill the heap with open brackets. */
  private *syntaxOf(text: string): Generator<CST.Token> {
    const parser = new Parser(this.lines.addNewLine);
    this.lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      // Its stack holds the document and a scalar beside the collections.
      if (parser.stack.length > this.limits.dataDepth + 2) throw this.tooDeep(parser.offset - 1);
    }
    yield* parser.end();
  }

  private placeAt(offset: number): { line: number; column: number } {
    const { line, col } = this.lines.linePos(offset);
    return { line: line || 1, column: col || 1 };
  }

  private refusal(where: unknown, sentence: string, more?: { code?: string; hint?: string }): YangError {
    const offset = isNode(where) ? where.range?.[0] : Number(where);
    const at = { file: this.source.file, ...this.placeAt(offset || 0) };
    return new YangError({
      code: 'invalid-yaml',
      tag: 'malformed-message',
      message: sentence.replace(/\.?$/, '.'),
      at,
      ...more,
    });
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
    if (!target) throw this.refusal(node, `The alias *${node.source} has no anchor before it`);
    const [at, [start, end]] = [node.range![0], target.range!];
    if (start <= at && at < end) throw this.refusal(node, `The anchor &${node.source} holds itself`);
    return target;
  }

  /** A mapping's members, with those that its `<<` keys bring and it does not override. */
  private membersOf(node: unknown, depth: number): [name: string, key: unknown, value: unknown][] {
    if (depth >= this.limits.dataDepth) throw this.tooDeep(node);
    const map = this.resolve(node);
    if (!isMap(map)) throw this.refusal(node, 'Expected a mapping to merge');
    const members: [string, unknown, unknown][] = [];
    const merged: unknown[] = [];
    this.spend(node, map.items.length + 1);
    for (const { key, value } of map.items) {
      const name = this.resolve(key);
      if (!isScalar(name)) throw this.refusal(key ?? node, 'Expected a name as the key');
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
