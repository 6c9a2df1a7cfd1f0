import { YangError } from '../base/error';
import { splitName } from '../base/names';
import { quote } from '../base/wording';
import { type IdentifierStep, readKey } from '../tree/shape/instance-identifier';
import type { Shape } from '../tree/shape/shape';
import { unknownMember } from '../tree/validate/faults';
import { Refusal, textOf, type Value } from '../types/codec';

// The paths of RESTCONF (RFC 8040 3.5.3), which YANG Patch uses for its targets.

/** One step, such as `/m:list=a,10`. */
export function printResourceStep(shape: Shape, values: readonly Value[] = []): string {
  const escaped = (value: Value): string =>
    encodeURIComponent(textOf(value)).replace(
      /[!'()*]/g,
      (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
    );
  return `/${shape.member}${values.length > 0 ? `=${values.map(escaped).join()}` : ''}`;
}

/** Reads a path from a node of shape `from`. Only its last step may name a whole list or leaf-list. */
export function parseResourcePath(from: Shape, path: string, toOperation = false): IdentifierStep[] {
  const refuse = (message: string, hint?: string): YangError =>
    new YangError({ code: 'bad-target', tag: 'invalid-value', path, message, hint });
  const unescaped = (text: string): string => {
    try {
      return decodeURIComponent(text);
    } catch {
      throw refuse(`${quote(text)} is not percent-encoded UTF-8.`);
    }
  };
  if (!path.startsWith('/')) throw refuse('The path must start with "/".');
  const segments = path === '/' ? [] : path.slice(1).split('/');
  let parent = from;
  return segments.map((segment, index) => {
    const equals = segment.indexOf('=');
    const member = unescaped(equals < 0 ? segment : segment.slice(0, equals));
    const [module, name] = splitName(member);
    const { layout, shapes } = parent;
    const shape = shapes.schema.strict ? layout.named(name, module || parent.module) : layout.find(member);
    if (!shape || (shape.inMessage && !(toOperation && shape.kind === 'operation'))) {
      const { message, hint } = unknownMember(parent, member);
      throw new YangError({ code: 'bad-target', tag: 'unknown-element', path, message, hint });
    }
    const keys = shape.kind === 'leaf-list' ? [shape] : shape.layout.keys;
    const texts = equals < 0 ? [] : segment.slice(equals + 1).split(',');
    const isWhole = equals < 0 && (shape.kind !== 'list' || index === segments.length - 1);
    if (texts.length !== keys.length ? !isWhole : keys.length === 0 && !isWhole) {
      throw refuse(`${quote(shape.name)} takes ${keys.length} key values after "=". Found ${texts.length}.`);
    }
    const values = texts.map((text, position) => {
      const value = readKey(keys[position]!, unescaped(text));
      if (value instanceof Refusal)
        throw refuse(`Found the key ${quote(unescaped(text))}. Expected ${value.expected}.`);
      return value;
    });
    parent = shape;
    return { shape, values, position: undefined };
  });
}
