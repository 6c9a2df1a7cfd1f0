import { combine, type Fault, type Position, schemaError, type YangError } from '../base/error';
import type { ErrorCode } from '../base/error-codes';
import type { Limits } from '../base/limits';
import { toRaise } from '../base/limits';
import { lookalikeHint } from '../base/text';

/** How modules are judged. */
export interface ModuleRules {
  readonly strict: boolean;
  /** Whether a fault is a warning, and costs only the statement that has it. */
  readonly lenient?: boolean | undefined;
  readonly limits: Limits;
}

/**
 * Whether a statement is scanned and linked only when it is needed. That takes lenient modules, since no fault may
 * refuse a module after it was loaded, and the strict dialect, since a grouping that uses itself must be seen whole.
 */
export function linksLate({ strict, lenient }: ModuleRules): boolean {
  return strict && lenient === true;
}

/** Gathers the faults of one run. A fault in a grouping is listed once, however often the grouping is used. */
export class Report implements ModuleRules {
  readonly strict: boolean;
  readonly lenient: boolean;
  /** Every step of the run reads them here. */
  readonly limits: Limits;
  /** Whether even a fault that leaves the meaning clear is an error. */
  readonly refusesSlips: boolean;
  readonly errors: YangError[] = [];
  readonly warnings: YangError[] = [];
  /** With lenient modules: the statements that were left out, each with the warning that says why. */
  readonly causes = new Map<Position, YangError>();
  /** Set once the run has ended. Parts of a schema are compiled later, and an error there is thrown at once. */
  isClosed = false;
  private readonly seen = new Map<string, YangError>();

  /** @param most With this many errors, it ends the run by throwing them. */
  constructor(
    { strict, lenient = false, limits }: ModuleRules,
    private readonly most = limits.errors,
  ) {
    this.strict = strict;
    this.lenient = lenient;
    this.limits = limits;
    this.refusesSlips = strict && !lenient;
  }

  /** Reports a fault that leaves the statement without a meaning. The caller goes on without that statement. */
  error(at: Position, code: ErrorCode, message: string, hint?: string): YangError {
    return this.add({ at, code, message, hint }, true);
  }

  /** Reports a fault that leaves the meaning clear. The strict dialect makes it an error, unless modules are lenient. */
  warning(at: Position, code: ErrorCode, message: string, hint?: string): YangError {
    return this.add({ at, code, message, hint }, this.refusesSlips);
  }

  add(fault: Fault, isError: boolean): YangError {
    const isFatal = isError && !this.lenient;
    const key = [isFatal, fault.at?.file, fault.at?.line, fault.at?.column, fault.message].join();
    const known = this.seen.get(key);
    const error = known ?? schemaError({ ...fault, hint: lookalikeHint(fault.message) ?? fault.hint });
    if (isFatal && this.isClosed) throw error;
    if (isError && fault.at) this.blame(fault.at, error);
    const list = isFatal ? this.errors : this.warnings;
    if (known || list.length >= this.most) return error;
    this.seen.set(key, error);
    list.push(error);
    this.stopIfFull();
    return error;
  }

  /** Notes that a statement is left out because of a fault that has been reported. */
  blame(at: Position, cause: YangError): void {
    if (this.lenient && !this.causes.has(at)) this.causes.set(at, cause);
  }

  /** Takes over an error of another run, such as that of an imported module. */
  adopt(error: YangError): void {
    const list = this.lenient ? this.warnings : this.errors;
    if (list.length >= this.most || this.seen.has(error.message)) return;
    this.seen.set(error.message, error);
    list.push(error);
  }

  /** Ends the run at a limit, which lenient modules do not lift. */
  stop(at: Position, code: ErrorCode, message: string): never {
    throw combine([...this.errors, schemaError({ at, code, message })]);
  }

  throwIfFailed(): void {
    this.stopIfFull();
    if (this.errors.length > 0) throw combine(this.errors);
  }

  private stopIfFull(): void {
    if (this.errors.length < this.most) return;
    const message = `Checking stopped at the limit of ${this.most} errors. ${toRaise('errors')}`;
    throw combine([...this.errors, schemaError({ code: 'too-many-errors', message })]);
  }
}
