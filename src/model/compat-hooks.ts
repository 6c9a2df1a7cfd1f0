import type { Cursor } from '../datastore/cursor';
import type { Session } from '../datastore/datastore';
import type { BuildOptions } from '../tree/edit/builder';
import type { Branch } from '../tree/storage/branch';
import type { WriteOptions } from './nodes/options';
import type { Property, PropertySpec } from './nodes/property';
import type { Accessor } from './views/cast-object';

/** The places where what exists only for yang-js takes part in live data. `compat/` fills them in. */
export interface CompatHooks {
  /** The members of a model or a store that give way to a top node of the same name. */
  readonly yielding: Set<string | symbol>;
  /** What a write with the option `bypass` does with a value that its type refuses. */
  admit?: BuildOptions['admit'];
  /** May take over `new Property(spec)`, and answers whether it did. */
  construct?(property: Property, spec: PropertySpec, open: (spec: PropertySpec) => Cursor): boolean;
  /** Runs once an object has been given the accessors of a session's top nodes. */
  cast?(session: Session, target: object): void;
  /** May keep the accessor of a node in a case off such an object, and answers whether it does. */
  withhold?(session: Session, target: object, name: string, accessor: Accessor): boolean;
  /** Runs just before a commit empties the journal. */
  settling?(session: Session, options: WriteOptions): void;
  /** The value of the member `@choice`. */
  chosenCase?(branch: Branch | undefined): string | undefined;
}

export const compatHooks: CompatHooks = { yielding: new Set() };
