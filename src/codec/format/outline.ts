import type { Schema, SchemaNode } from '../../schema/nodes';
import { scalarsOf } from '../../types/scalars';
import type { Type } from '../../types/type';

/** What a reader of untyped text, such as YAML, needs of a schema to make RFC 7951 JSON. */
export interface Outline {
  /** The outline of a member, named as in JSON. For a list, it is also that of each entry. */
  member(name: string): Outline | undefined;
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

/**
 * The outline of a document whose top nodes are the children of `parent`, or else those of the schema.
 * @param content With `'reply'`, an operation's members are its output, and else its input.
 */
export function outlineOf(schema: Schema, content: string | undefined, parent?: SchemaNode): Outline {
  const parameters = content === 'reply' ? 'output' : 'input';
  const metadata: Outline = {
    member(name) {
      const annotation = schema.annotations.get(name);
      return annotation && outlineOfType(annotation.type);
    },
  };
  const membersOf = (nodes: readonly SchemaNode[]): SchemaNode[] =>
    nodes.flatMap((node) => (['choice', 'case', parameters].includes(node.kind) ? membersOf(node.children) : node));
  const branch = (nodes: readonly SchemaNode[], home?: string): Outline => {
    let members: Map<string, Outline> | undefined;
    const index = (): Map<string, Outline> => {
      const found = new Map<string, Outline>();
      for (const node of membersOf(nodes)) {
        const { kind, name, module, type, children } = node.unfold?.() ?? node;
        if (kind === 'input' || kind === 'output' || kind === 'anydata' || kind === 'anyxml') continue;
        const member = type ? outlineOfType(type) : branch(children, module.name);
        found.set(`${module.name}:${name}`, member);
        if (module.name === home || !found.has(name)) found.set(name, member);
      }
      return found;
    };
    return {
      member(name) {
        members ??= index();
        return name.startsWith('@') ? metadata : members.get(name);
      },
    };
  };
  const top = parent ? branch(parent.children, parent.module.name) : branch(schema.children);
  return { member: (name) => top.member(name) ?? (WRAPPER.test(name) ? top : undefined) };
}
