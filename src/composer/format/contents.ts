import type { Limits, YangError } from 'yang-ts';
import type { Position } from './faults';

export interface CompileOptions {
  /** Gives the RFCs' verdict, in place of yang-js's dialect. */
  readonly strict?: boolean | undefined;
  /** The features that are on, per module. A module that is not named has all of them on. */
  readonly features?: Readonly<Record<string, readonly string[]>> | undefined;
  /** Raises or lowers the limits on input and work. A core keeps them. */
  readonly limits?: Partial<Limits> | undefined;
}

/** The YANG or YIN text of a module or submodule. */
export interface SchemaText {
  /** `name` or `name@revision`. */
  readonly id: string;
  readonly text: string;
  /** Maps a position in `text` to the position in the file that the user wrote. */
  readonly origin?: (at: Position) => Position | undefined;
  /** What had to be guessed to read its file. A dump leaves it out. */
  readonly warning?: YangError | undefined;
}

/** A handler, or a local file that one needs. */
export interface Script {
  /** A relative name, which is the same wherever the sources lie. */
  readonly name: string;
  readonly format: 'commonjs' | 'module' | 'json';
  readonly text: string;
  /** The local files that it loads, by specifier. */
  readonly needs: Map<string, Script>;
  /** The path that it runs under, from which its packages are found. A dump leaves it out. */
  readonly file: string;
}

export interface Handler {
  readonly module: string;
  readonly kind: 'feature' | 'rpc';
  readonly name: string;
  readonly script: Script;
}

/** All that a core is made from. */
export interface Contents {
  readonly options: CompileOptions;
  /** The ids of the modules to implement, in order. */
  readonly implemented: readonly string[];
  readonly schemas: readonly SchemaText[];
  readonly handlers: readonly Handler[];
}
