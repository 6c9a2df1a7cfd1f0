import { YangError } from '../../base/error';
import type { DataPath } from '../../path/data-path';
import { Token } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import type { Content } from '../../tree/storage/stored-tree';

/** The one top member of a YANG Patch (RFC 8072). */
export const PATCH_MEMBER = 'ietf-yang-patch:yang-patch';

/** The value of an edit, in a format that can read it only once the edit's target is known. */
export class DeferredValue extends Token {
  /** @param read Gives the builder's input for the children of `parent`, which is the parent of the target at `path`. */
  constructor(readonly read: (parent: Shape, path: DataPath<Shape>, content: Content) => unknown) {
    super();
  }
}

export function badPatch(message: string, hint?: string): YangError {
  return new YangError({ code: 'bad-patch', tag: 'malformed-message', path: `/${PATCH_MEMBER}`, message, hint });
}
