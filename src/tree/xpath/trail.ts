import type { DataPath } from '../../path/data-path';
import type { Shape } from '../shape/shape';
import type { Branch } from '../storage/branch';
import type { Key } from '../storage/keys';

/** Is told how an evaluation finds its way into lists. */
export interface Trail {
  /** It asked a list for one key, and found an entry or, failing that, has only the key to show. */
  lookedUp(found: Branch | Key): void;
  /** It may have read any entry or value. */
  scanned(shape: Shape): void;
  /** It followed an instance identifier. */
  followed(steps: DataPath<Shape>): void;
}

export interface Trails {
  /** The trail for one evaluation of a constraint, at or below `branch`. */
  begin(constraint: object, branch: Branch): Trail;
}
