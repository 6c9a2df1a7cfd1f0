import type { Limits } from '../base/limits';
import type { Content } from '../tree/storage/stored-tree';
import type { Format } from './formats';

/** The options of every call that takes a whole document. */
export interface DocumentOptions {
  readonly content?: Content;
  /** Allows `config false` nodes in the data. */
  readonly force?: boolean;
  /** Nodes may be missing, as in a filtered reply. Nothing is mandatory, and no `must`, `when` or reference is judged. */
  readonly partial?: boolean;
  /** The `yang-data` or `structure` that the data is a document of, as `module:name`. */
  readonly structure?: string;
  /** Limits for this call, over those of the registry. */
  readonly limits?: Partial<Limits>;
}

/** The further options for a document that is given as text. */
export interface TextOptions {
  /** Without it, text that starts with `<` is XML. */
  readonly format?: Format | undefined;
  /** The name that errors give the text. */
  readonly file?: string;
}
