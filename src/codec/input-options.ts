import type { YangError } from '../base/error';
import type { Limits } from '../base/limits';
import { oneOf } from '../base/options';
import type { UnknownTreatment } from '../tree/edit/unknown';
import { CONTENTS, type Content } from '../tree/storage/stored-tree';
import type { Format } from './formats';
import type { PlaceOptions } from './input/place-options';

export type { PlaceOptions };

/** The options of every call that takes a whole document. */
export interface DocumentOptions {
  readonly content?: Content;
  /** Allows `config false` nodes in the data. */
  readonly force?: boolean;
  /** Nodes may be missing, as in a filtered reply. Nothing is mandatory, and no `must`, `when` or reference is judged. */
  readonly partial?: boolean;
  /** What becomes of nodes and annotations that no module defines. Without it, the dialect decides. */
  readonly unknown?: UnknownTreatment | undefined;
  /** Is called with each warning about the data, even if the data is then refused. */
  readonly onWarning?: ((warning: YangError) => void) | undefined;
  /** The `yang-data` or `structure` that the data is a document of, as `module:name`. */
  readonly structure?: string;
  /** Limits for this call, over those of the registry. */
  readonly limits?: Partial<Limits>;
}

export function contentOf({ content, operation }: DocumentOptions & PlaceOptions): Content {
  return content === undefined && operation !== undefined ? 'reply' : oneOf('content', content, CONTENTS);
}

export function unknownOf({ unknown }: DocumentOptions): UnknownTreatment | undefined {
  return unknown === undefined ? undefined : oneOf('unknown', unknown, ['error', 'drop']);
}

/** The further options for a document that is given as text. */
export interface TextOptions {
  /** Without it, text that starts with `<` is XML. */
  readonly format?: Format | undefined;
  /** The name that errors give the text. */
  readonly file?: string;
}
