import type { EditConfigOptions } from '../codec/edit-config/request';
import type { EncodeOptions } from '../codec/output-options';
import type { YangPatch } from '../codec/patch/patch';

/** A value whose type only a schema gives, at run time. A type argument, where there is one, says more. */
// biome-ignore lint/suspicious/noExplicitAny: with `unknown`, no member of such data could be used without a cast.
export type Untyped = any;

/** Data of a schema that the compiler knows nothing about. */
export type Data = { [member: string]: Untyped };

export interface WriteOptions {
  /** Allows writing `config false` nodes. */
  readonly force?: boolean;
  /** Makes a merge replace. */
  readonly replace?: boolean;
  /** With false, a merge replaces the children that it names. */
  readonly deep?: boolean;
  /** Makes a merge add to leaf-lists, in place of replacing them. */
  readonly append?: boolean;
  /** Makes a merge refuse what exists. */
  readonly createOnly?: boolean;
  /** Emits no events. */
  readonly suppress?: boolean;
  /** Runs no commit bindings. */
  readonly sync?: boolean;
  /** For how many milliseconds one transaction may keep a commit, a revert or a transaction waiting. */
  readonly lockTimeout?: number;
  /** Passed on to `change` listeners. */
  readonly actor?: unknown;
  /** Other options reach bindings as `ctx.opts`. */
  readonly [option: string]: unknown;
}

export interface PatchOptions extends WriteOptions {
  /** The RESTCONF path of the resource that the edits' targets start from. */
  readonly target?: string;
}

export interface DiffOptions {
  /** A YANG Patch (the default), the XML inside the `<config>` of an `<edit-config>`, or a gNMI SetRequest. */
  readonly format?: 'yang-patch' | 'edit-config' | 'gnmi';
  /** The paths of nodes that are not compared, with all that is below them. They may have the wildcards of gNMI. */
  readonly ignore?: string | readonly string[] | undefined;
  /** The `patch-id` of a YANG Patch. */
  readonly id?: string;
  /** Spaces to indent an edit-config by. Without it, the text is one line. */
  readonly space?: number;
}

export interface EditOptions extends WriteOptions, EditConfigOptions {}

export type { EncodeOptions };

export interface RetrieveOptions extends Omit<EncodeOptions, 'content'> {
  /** `state` keeps only `config false` nodes, and the way down to them. */
  readonly content?: 'config' | 'all' | 'state';
  /** How many levels to show. 1 is the node alone. */
  readonly depth?: number;
  /** The descendants to show, as in `a/b(c;d);e` (RFC 8040 4.8.3). */
  readonly fields?: string;
  /** For a whole list or leaf-list: how many items to skip, and how many at most to show. */
  readonly offset?: number;
  readonly limit?: number;
}

/** Stores what a commit changes, before anyone is told of it. If it throws, the commit fails. It must not write. */
export type Persist = (patch: YangPatch, options: WriteOptions) => unknown;
