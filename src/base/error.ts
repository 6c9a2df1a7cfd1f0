import type { ErrorCode } from './error-codes';

/** A place in a text. Lines and columns count from 1. */
export interface Position {
  readonly file?: string | undefined;
  readonly line: number;
  readonly column: number;
}

/** The NETCONF error tags (RFC 6241 appendix A) that a refusal of data, or the error of a device, can carry. */
export type ErrorTag =
  | 'invalid-value'
  | 'too-big'
  | 'missing-attribute'
  | 'bad-attribute'
  | 'unknown-attribute'
  | 'missing-element'
  | 'bad-element'
  | 'unknown-element'
  | 'unknown-namespace'
  | 'access-denied'
  | 'in-use'
  | 'lock-denied'
  | 'resource-denied'
  | 'rollback-failed'
  | 'partial-operation'
  | 'data-exists'
  | 'data-missing'
  | 'operation-not-supported'
  | 'operation-failed'
  | 'malformed-message';

export interface Fault {
  /** A stable name for the kind of fault, in kebab case. */
  readonly code: ErrorCode;
  /** What was found and what is allowed, as whole sentences. The place is added from `at` and `path`. */
  readonly message: string;
  readonly hint?: string | undefined;
  readonly at?: Position | undefined;
  readonly path?: string | undefined;
  /** @internal The parsed form of `path`. `faultAt` gives both. */
  readonly dataPath?: readonly object[] | undefined;
  readonly tag?: ErrorTag | undefined;
  readonly appTag?: string | undefined;
  readonly errorMessage?: string | undefined;
  readonly cause?: unknown;
}

function describe({ at, path, message, errorMessage, hint }: Fault): string {
  const position = at && [at.file, at.line, at.column].filter((part) => part !== undefined).join(':');
  const sentences = [message, errorMessage, hint].filter(Boolean).join(' ');
  return [position, path, sentences].filter(Boolean).join(': ');
}

/** Every refusal, of a schema or of data. */
export class YangError extends Error {
  readonly code: ErrorCode;
  /** The message without its place, hint or the module's own text. */
  readonly reason: string;
  declare readonly hint?: string;
  declare readonly file?: string;
  declare readonly line?: number;
  declare readonly column?: number;
  /** The instance that is at fault, as an RFC 7951 instance identifier. */
  declare readonly path?: string;
  /** @internal The parsed form of `path`, which `dataPathOfError` reads. */
  declare readonly dataPath?: readonly object[];
  declare readonly tag?: ErrorTag;
  declare readonly appTag?: string;
  /** The text of the module's `error-message` statement. */
  declare readonly errorMessage?: string;
  /** The edit of a YANG Patch that was refused. */
  declare editId?: string;
  /** All the faults that were found, this one first. */
  declare readonly errors: readonly YangError[];
  /** @internal Of the error that ends a report: how many faults were found that the report had no room for. */
  declare readonly unlisted?: number;
  /** The place of the fault, as yang-js spells it. */
  declare uri?: string;
  /** The `Property` or the expression that refused. */
  declare src?: unknown;
  /** What was being done, such as `'set'` or `'commit'`. */
  declare ctx?: unknown;

  constructor(fault: Fault) {
    super(describe(fault), fault.cause === undefined ? undefined : { cause: fault.cause });
    this.code = fault.code;
    this.reason = fault.message;
    const { hint, at, path, tag, appTag, errorMessage } = fault;
    const details = { hint, file: at?.file, line: at?.line, column: at?.column, path, tag, appTag, errorMessage };
    Object.assign(this, Object.fromEntries(Object.entries(details).filter(([, value]) => value !== undefined)));
    // These hold cycles and whole models, which must stay out of logs and JSON.
    for (const [name, value] of Object.entries({ errors: [this], src: undefined, ctx: undefined })) {
      Object.defineProperty(this, name, { value, writable: true, configurable: true });
    }
    if (fault.dataPath) Object.defineProperty(this, 'dataPath', { value: fault.dataPath, configurable: true });
  }

  get 'error-tag'(): ErrorTag | undefined {
    return this.tag;
  }

  get 'error-app-tag'(): string | undefined {
    return this.appTag;
  }

  get 'error-message'(): string | undefined {
    return this.errorMessage;
  }
}
YangError.prototype.name = 'YangError';

/** A fault in a schema, under the name that yang-js gives such errors. */
export function schemaError(fault: Fault): YangError {
  const error = new YangError(fault);
  error.name = 'ExpressionError';
  return error;
}

/** The first of `errors`, made to list them all. */
export function combine(errors: readonly YangError[]): YangError {
  return Object.defineProperty(errors[0]!, 'errors', { value: errors });
}
