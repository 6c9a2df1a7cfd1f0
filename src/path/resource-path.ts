// The paths of RESTCONF (RFC 8040 3.5.3), such as `/m:list=a,10/leaf`. YANG Patch uses them for its targets.

import type { Value } from '../types/codec';
import type { DataPath, PathShape, PathStep } from './data-path';
import { badTarget, type ChildFinder, printUriKeys, readIfSound, readUriStep, type UriStep } from './uri-steps';

/** One segment of a path, still percent-encoded. */
export interface Segment {
  readonly name: string;
  readonly keys: readonly string[];
}

/** The segments after each slash. It needs no schema. */
export function splitResourcePath(text: string): Segment[] {
  return text
    .split('/')
    .slice(1)
    .map((segment) => {
      const equals = segment.indexOf('=');
      if (equals < 0) return { name: segment, keys: [] };
      return { name: segment.slice(0, equals), keys: segment.slice(equals + 1).split(',') };
    });
}

/** Looks up the names of a path one by one, so that the caller can refuse a step before the next is looked up. */
export function* resourceSteps<S extends PathShape>(
  from: S,
  text: string,
  findChild: ChildFinder<S>,
): Generator<UriStep<S>> {
  const steps: UriStep<S>[] = [];
  let shape = from;
  for (const { name, keys } of splitResourcePath(text)) {
    shape = findChild(shape, name, shape.node?.mountPoint ? readIfSound(steps) : []);
    steps.push({ shape, keys });
    yield { shape, keys };
  }
}

export function readResourcePath<S extends PathShape>(from: S, text: string, findChild: ChildFinder<S>): DataPath<S> {
  if (!text.startsWith('/')) throw badTarget(text, 'The path must start with "/".');
  const segments = text === '/' ? [] : splitResourcePath(text);
  const path: PathStep<S>[] = [];
  for (const { name, keys } of segments) {
    const shape = findChild(path.at(-1)?.shape ?? from, name, path);
    path.push(readUriStep({ shape, keys }, path.length === segments.length - 1, text));
  }
  return path;
}

/** One step, such as `/m:list=a,10`. */
export function printResourceStep(shape: PathShape, values: readonly Value[] = []): string {
  return values.length > 0 ? `/${shape.member}=${printUriKeys(values)}` : `/${shape.member}`;
}

/** RESTCONF has no way to name an instance by its position, so such a step is written as its whole list. */
export function printResourcePath(path: DataPath): string {
  return path.reduce((text, { shape, values }) => text + printResourceStep(shape, values), '') || '/';
}
