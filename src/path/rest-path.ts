// The paths of yang-express's REST API, such as `/m:list/a,10/leaf`, in which the keys of an entry are a segment.

import type { DataPath, PathShape } from './data-path';
import { type ChildFinder, printUriKeys, readIfSound, type UriStep } from './uri-steps';

/** Looks up the names of a path one by one, so that the caller can refuse a step before the next is looked up. */
export function* restSteps<S extends PathShape>(
  from: S,
  text: string,
  findChild: ChildFinder<S>,
): Generator<UriStep<S>> {
  const segments = text.replace(/\/$/, '').split('/').slice(1).values();
  const steps: UriStep<S>[] = [];
  let shape = from;
  for (const name of segments) {
    shape = findChild(shape, name, shape.node?.mountPoint ? readIfSound(steps) : []);
    const joined = shape.kind === 'list' ? segments.next().value : undefined;
    // Where a list has one key, a comma is part of it.
    const keys = joined === undefined ? [] : shape.layout.keys.length === 1 ? [joined] : joined.split(',');
    steps.push({ shape, keys });
    yield { shape, keys };
  }
}

/** Writes steps whose keys are percent-encoded already. */
export function printRestSteps(steps: readonly UriStep[]): string {
  const text = steps.map(({ shape, keys }) => `/${shape.member}${keys.length > 0 ? `/${keys.join()}` : ''}`).join('');
  // A reader drops one slash at the end, so an empty key there needs another, or it would name the whole list.
  return text.endsWith('/') ? `${text}/` : text || '/';
}

/** REST has no way to name one value of a leaf-list, or an entry without keys. Such a step is written as the whole. */
export function printRestPath(path: DataPath): string {
  return printRestSteps(
    path.map(({ shape, values }) => ({
      shape,
      keys: shape.kind === 'list' && values.length > 0 ? [printUriKeys(values)] : [],
    })),
  );
}
