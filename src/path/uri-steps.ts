// What the two spellings in URIs, RESTCONF's and REST's, have in common.
//
// A URI is read in two stages: first its names, and then its keys. A server needs the first alone to tell which methods
// a resource takes, and answers faults of the two with different statuses.

import { type ErrorTag, YangError } from '../base/error';
import { quote } from '../base/wording';
import { Refusal, textOf, type Value } from '../types/codec';
import { type DataPath, keysOf, type PathShape, type PathStep } from './data-path';
import { readKey } from './keys';

/** A step whose name has been looked up, and whose keys have not been read. */
export interface UriStep<S extends PathShape = PathShape> {
  readonly shape: S;
  /** Still percent-encoded. There are none if the step names no instance. */
  readonly keys: readonly string[];
}

/**
 * Gives the child that a name means, or throws. The name is still percent-encoded.
 * @param above Where `parent` is a mount point, the way to it, whose keys decide which schema it has.
 */
export type ChildFinder<S extends PathShape> = (parent: S, name: string, above: DataPath<S>) => S;

export function badTarget(path: string, message: string, tag: ErrorTag = 'invalid-value', hint?: string): YangError {
  return new YangError({ code: 'bad-target', tag, path, message, hint });
}

/** @param path The whole path, for the error. */
export function percentDecode(text: string, path: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    throw badTarget(path, `${quote(text)} is not percent-encoded UTF-8.`);
  }
}

const encodeMark = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;

/** RFC 8040 3.5.3: every reserved character is encoded, also those that `encodeURIComponent` leaves. */
function percentEncode(value: Value): string {
  const text = textOf(value);
  return /^[\w.~-]*$/.test(text) ? text : encodeURIComponent(text).replace(/[!'()*]/g, encodeMark);
}

export function printUriKeys(values: readonly Value[]): string {
  return values.map(percentEncode).join();
}

/**
 * Reads the keys of one step. Only the last step of a path may name a whole list.
 * @param path The whole path, for errors.
 */
export function readUriStep<S extends PathShape>(
  { shape, keys }: UriStep<S>,
  isLast: boolean,
  path: string,
): PathStep<S> {
  const leaves = keysOf(shape);
  const fits = keys.length === 0 ? isLast || shape.kind !== 'list' : keys.length === leaves.length;
  if (!fits)
    throw badTarget(path, `${quote(shape.name)} takes ${leaves.length} key values after "=". Found ${keys.length}.`);
  const values = keys.map((encoded, index) => {
    const text = percentDecode(encoded, path);
    const value = readKey(leaves[index]!, text);
    if (value instanceof Refusal) throw badTarget(path, `Found the key ${quote(text)}. Expected ${value.expected}.`);
    return value;
  });
  return { shape, values };
}

/** The steps with their keys read, or none if a key is at fault. That is left for the second stage to report. */
export function readIfSound<S extends PathShape>(steps: readonly UriStep<S>[]): DataPath<S> {
  try {
    return steps.map((step) => readUriStep(step, true, ''));
  } catch {
    return [];
  }
}
