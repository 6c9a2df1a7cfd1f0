import { localNameOf } from '../../base/names';
import type { DataPath, PathStep } from '../../path/data-path';
import { readKey } from '../../path/keys';
import type { SchemaNode } from '../../schema/nodes';
import type { Shape } from '../../tree/shape/shape';
import { Refusal, type Value } from '../../types/codec';
import { scalarsOf } from '../../types/scalars';
import type { Type } from '../../types/type';

/** What a reader of untyped text, such as YAML, needs of a schema to make RFC 7951 JSON. */
export interface Outline {
  /** The outline of a member, named as in JSON. For a list, it is also that of each entry. */
  member(name: string): Outline | undefined;
  /** On a list whose keys may decide the schema of a mount point: the outline of the entry that has these texts. */
  readonly entry?: (textOf: (member: string) => string | undefined) => Outline;
  /** On a leaf, leaf-list or annotation: the JSON value for a text. In a union, quoted text prefers to be a string. */
  readonly value?: (text: string, quoted: boolean) => JsonValue;
}

const JSON_NUMBER = /^u?int(8|16|32)$/;
/** Where no node has such a name, it may be that of a member which only carries the document. */
const WRAPPER = /(^|:)(data|input|output|notification)$/;
/** YAML 1.2 10.3.2: without quotes, each of these is no value. */
const NULL = /^(|~|null|Null|NULL)$/;

type JsonValue = string | number | boolean | [null] | null;

function valueFor(types: readonly Type[], text: string, quoted: boolean): JsonValue {
  const has = (base: string): boolean => types.some((type) => type.base === base);
  const takesString = types.some(({ base }) => !JSON_NUMBER.test(base) && base !== 'boolean' && base !== 'empty');
  if (quoted && takesString) return text;
  if (NULL.test(text)) {
    if (has('empty')) return [null];
    const isEnum = types.some((type) => type.base === 'enumeration' && type.members.some(({ name }) => name === text));
    return quoted || isEnum ? text : null;
  }
  if (has('boolean') && /^(true|True|TRUE|false|False|FALSE)$/.test(text)) return text.toLowerCase() === 'true';
  if (!/^[+-]?\d{1,15}$/.test(text)) return text;
  const number = Number(text);
  for (const type of types) {
    if (type.base === 'string' && type.patterns.length === 0 && String(number) !== text) break;
    if (!JSON_NUMBER.test(type.base) || !('range' in type)) continue;
    if (!takesString || type.range.parts.some(([low, high]) => low <= number && number <= high)) return number;
  }
  return text;
}

function outlineOfType(type: Type): Outline {
  const types = scalarsOf(type);
  return { member: () => undefined, value: (text, quoted) => valueFor(types, text, quoted) };
}

/** A node whose feature is off has no shape, but its values still have their types. */
function outlineWithoutShape(nodes: readonly SchemaNode[], member: string): Outline | undefined {
  for (const { kind, name, type, children } of nodes) {
    const isPassed = kind === 'choice' || kind === 'case' || kind === 'input' || kind === 'output';
    const inner = isPassed ? outlineWithoutShape(children, member) : undefined;
    if (inner) return inner;
    if (isPassed || name !== localNameOf(member) || kind === 'anydata' || kind === 'anyxml') continue;
    return type ? outlineOfType(type) : { member: (below) => outlineWithoutShape(children, below) };
  }
  return undefined;
}

/** The step to an entry of a list, unless one of its keys is missing or invalid. */
function entryOf(shape: Shape, textOf: (member: string) => string | undefined): PathStep<Shape> | undefined {
  const values = shape.layout.keys.map((key) => {
    const text = textOf(key.member);
    return text === undefined ? undefined : readKey(key, text);
  });
  const isWhole = values.every((value): value is Value => value !== undefined && !(value instanceof Refusal));
  return isWhole ? { shape, values } : undefined;
}

/**
 * The outline of a document whose top nodes are the children of `parent`.
 * @param content With `'reply'`, an operation's members are its output, and else its input.
 * @param way The path to `parent`, whose keys may decide the schema of a mount point.
 */
export function outlineOf(parent: Shape, content: string | undefined, way: DataPath<Shape> = []): Outline {
  const metadataOf = ({ shapes }: Shape): Outline => ({
    member(name) {
      const annotation = shapes.schema.annotations.get(name) ?? shapes.outermost.schema.annotations.get(name);
      return annotation && outlineOfType(annotation.type);
    },
  });
  const childOf = (shape: Shape | undefined, path: DataPath<Shape>): Outline | undefined => {
    if (!shape || shape.kind === 'any') return undefined;
    if (shape.node.type) return outlineOfType(shape.node.type);
    const outline = branch(shape.layout.messages?.[content === 'reply' ? 1 : 0] ?? shape, path);
    if (shape.kind !== 'list' || !shape.outermost.varies) return outline;
    return { ...outline, entry: (textOf) => branch(shape, path.concat(entryOf(shape, textOf) ?? [])) };
  };
  const branch = (shape: Shape, path: DataPath<Shape>): Outline => {
    const members = new Map<string, Outline | undefined>();
    return {
      member(name) {
        if (name.startsWith('@')) return metadataOf(shape);
        if (!members.has(name)) {
          const child = shape.layout.along(path).find(name);
          const disabled = child ? undefined : shape.layout.disabled.get(localNameOf(name));
          members.set(name, disabled ? outlineWithoutShape([disabled], name) : childOf(child, path));
        }
        return members.get(name);
      },
    };
  };
  const top = branch(parent, way);
  return { member: (name) => top.member(name) ?? (WRAPPER.test(name) ? top : undefined) };
}
