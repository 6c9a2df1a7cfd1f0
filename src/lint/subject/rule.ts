import type { Position } from '../../base/error';
import type { ErrorCode } from '../../base/error-codes';
import type { Subject } from './subject';

export type Warn = (at: Position, message: string, hint: string) => void;

/** One kind of thing that is legal and should not be written. */
export interface Rule {
  /** The rule's name, which is the code of its warnings. */
  readonly code: ErrorCode;
  check(subject: Subject, warn: Warn): void;
}
