// The entry `yang-ts/core` for browsers. Its declarations also serve Node, whose entry is node/core.ts.
import { YangError } from '../base/error';
import type { RegistryOptions } from '../registry/options';
import { bundledFiles } from '../registry/sources/bundled';
import { CoreRegistry } from './registry';

/** A set of modules that checks and converts documents. It has no expressions and no live data. */
class Registry extends CoreRegistry {
  constructor(options: RegistryOptions = {}) {
    super(options, bundledFiles);
  }
}

export type { ErrorTag } from '../base/error';
export type { Limits } from '../base/limits';
export type { Format } from '../codec/formats';
export type { EncodeOptions } from '../codec/output-options';
export type { RegistryOptions } from '../registry/options';
export type { FetchModule, FetchReply } from '../registry/sources/fetch-reply';
export type { LibraryData, LibraryOptions, LibraryRevision } from '../registry/yang-library/writer';
export type { PathRow } from '../schema/paths';
export type { Content } from '../tree/storage/stored-tree';
export type { DataDocument } from './document';
export type { DataOptions, DecodeOptions } from './registry';
export { Registry, YangError };
