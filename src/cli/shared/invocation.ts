import type { Flags } from './flags';
import type { Report } from './report';

/** What a command is run with. */
export interface Invocation {
  readonly flags: Flags;
  readonly operands: readonly string[];
  readonly report: Report;
}
