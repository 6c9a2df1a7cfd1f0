import type { Fault } from '../base/error';
import type { Limits } from '../base/limits';
import { type Prefixes, REFERENCE } from '../base/names';
import { Refusal, type Value } from '../types/codec';

/** What a decoder puts among the input where no JavaScript value would say what the text had. */
export abstract class Token {}

/** A leaf's value as text, from an encoding that has no other kind of value. */
export class Lexical extends Token {
  constructor(
    readonly text: string,
    readonly prefixes: Prefixes,
  ) {
    super();
  }
}

/** Text that cannot be the value of any node. If it has a `free` reading, that serves inside anydata. */
export class Unfit extends Token {
  constructor(
    readonly fault: Fault,
    readonly free?: unknown,
  ) {
    super();
  }
}

/** The content of anydata or anyxml, which is checked already and which nobody will change. */
export class FreeContent extends Token {
  constructor(readonly data: Value) {
    super();
  }
}

export type Members = Record<string, unknown>;

/** Whether a value is an object whose members are its data, unlike an array, a Date or a Map. */
export function hasMembers(value: unknown): value is Members {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return (
    (value as Members).constructor === Object ||
    (Object.prototype.toString.call(value) === '[object Object]' && !(value instanceof Token))
  );
}

/** Sets an own member, even one named `__proto__`. */
export function putMember(object: Members, name: string, value: unknown): void {
  if (name !== '__proto__') object[name] = value;
  else Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
}

function isPlain(value: unknown): value is Members {
  if (!hasMembers(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/**
 * Whether a value is an array or a plain object. Where no schema describes data, any other object is a single value.
 */
export function isFree(value: unknown): value is Members | unknown[] {
  return Array.isArray(value) || isPlain(value);
}

/** How many more values there is room for after these, unless they nest too deep. Shared objects count each time. */
function roomAfter(value: unknown, room: number, levels: number): number | undefined {
  if (!isFree(value)) return room - 1;
  if (levels === 0) return undefined;
  let left: number | undefined = room - 1;
  for (const member of Object.values(value)) {
    left = roomAfter(member, left, levels - 1);
    if (left === undefined || left < 0) break;
  }
  return left;
}

/** Copies data that no schema describes. Only arrays and plain objects are data: other objects are kept as they are. */
export function copyFree(value: unknown): unknown {
  if (value instanceof Unfit) return value.free;
  if (value instanceof Lexical) return value.text;
  if (!isFree(value)) return value;
  const copy = (Array.isArray(value) ? [] : {}) as Members;
  for (const [name, member] of Object.entries(value)) putMember(copy, name, copyFree(member));
  return copy;
}

/** As `copyFree`, for data from outside, which gives a `Refusal` if it is past a limit. */
export function admitFree(value: unknown, { dataDepth, inputNodes }: Limits): unknown {
  const room = roomAfter(value, inputNodes, dataDepth);
  if (room === undefined)
    return new Refusal(
      `data that does not contain itself, nested at most ${dataDepth} deep (the option limits.dataDepth)`,
    );
  return room < 0 ? new Refusal(`at most ${inputNodes} values (the option limits.inputNodes)`) : copyFree(value);
}

function isScalar(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

export function isJson(value: unknown): boolean {
  if (isFree(value)) return Object.values(value).every(isJson);
  return value === null || isScalar(value);
}

const MEMBER_NAME = new RegExp(`^(?:@|@?${REFERENCE})$`);

/** RFC 7951 5.5: the content of anydata must be something that YANG could model. */
export function couldBeModelled(value: unknown): boolean {
  const fits = ([name, member]: [string, unknown]): boolean => {
    if (!MEMBER_NAME.test(name)) return false;
    if (name.startsWith('@')) return isJson(member);
    if (!Array.isArray(member)) return isScalar(member) || couldBeModelled(member);
    return member.every(isScalar) || member.every(couldBeModelled) || (member.length === 1 && member[0] === null);
  };
  return isPlain(value) && Object.entries(value).every(fits);
}
