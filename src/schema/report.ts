import { combine, type Fault, type Position, schemaError, type YangError } from '../base/error';
import type { ErrorCode } from '../base/error-codes';
import type { Limits } from '../base/limits';
import { toRaise } from '../base/limits';
import { lookalikeHint } from '../base/text';

/** Gathers the faults of one run. A fault in a grouping is listed once, however often the grouping is used. */
export class Report {
  readonly errors: YangError[] = [];
  readonly warnings: YangError[] = [];
  private readonly seen = new Set<string>();

  /**
   * @param limits Every step of the run reads them here.
   * @param most With this many errors, it ends the run by throwing them.
   */
  constructor(
    readonly strict: boolean,
    readonly limits: Limits,
    private readonly most = limits.errors,
  ) {}

  error(at: Position, code: ErrorCode, message: string, hint?: string): void {
    this.add({ at, code, message, hint }, true);
  }

  /** Reports a fault that leaves the meaning clear. The strict dialect makes it an error. */
  warning(at: Position, code: ErrorCode, message: string, hint?: string): void {
    this.add({ at, code, message, hint }, this.strict);
  }

  add(fault: Fault, fatal: boolean): void {
    const list = fatal ? this.errors : this.warnings;
    if (list.length >= this.most) return;
    const key = [fatal, fault.at?.file, fault.at?.line, fault.at?.column, fault.message].join();
    if (this.seen.has(key)) return;
    this.seen.add(key);
    list.push(schemaError({ ...fault, hint: lookalikeHint(fault.message) ?? fault.hint }));
    this.stopIfFull();
  }

  /** Takes over an error of another run, such as that of an imported module. */
  adopt(error: YangError): void {
    if (this.errors.length >= this.most || this.seen.has(error.message)) return;
    this.seen.add(error.message);
    this.errors.push(error);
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
