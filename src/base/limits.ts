import { type Fault, YangError } from './error';
import { listNames, quote, spellingHint } from './wording';

/** What keeps any input from hanging or crashing the process. */
export interface Limits {
  /** The characters, or bytes, of one module or document. */
  readonly inputSize: number;
  /** The statements, JSON values, or XML elements and attributes of one module or document. */
  readonly inputNodes: number;
  /** How deep statements, or the groups in a pattern or an `if-feature`, may nest. Nodes may nest twice as deep. */
  readonly statementDepth: number;
  /** How long a chain of imports and includes may be. */
  readonly importDepth: number;
  /** The typedefs, union members and leafrefs that make one type, or the ancestors of one identity. */
  readonly derivationDepth: number;
  /** How deep JSON, XML and the content of `anydata` may nest. */
  readonly dataDepth: number;
  /** How deep an XPath expression may nest. It may chain eight times as many operators. */
  readonly xpathDepth: number;
  /** The characters of an XPath expression, or of a name or a path in a module. */
  readonly xpathSize: number;
  /** The nodes and uses of groupings that one schema may expand to. */
  readonly schemaNodes: number;
  /** The states that one pattern may need, once its counts are written out. */
  readonly patternSize: number;
  /** The steps that one query, or one match of a huge pattern, may take. Visiting a node takes a few. */
  readonly queryWork: number;
  /** The errors that one check collects. */
  readonly errors: number;
}

export const DEFAULT_LIMITS: Limits = {
  inputSize: 128 * 2 ** 20,
  inputNodes: 10_000_000,
  statementDepth: 200,
  importDepth: 200,
  derivationDepth: 1000,
  dataDepth: 500,
  xpathDepth: 64,
  xpathSize: 1_000_000,
  schemaNodes: 5_000_000,
  patternSize: 300_000,
  queryWork: 20_000_000,
  errors: 1000,
};

/** `base`, with what a `limits` option changes. */
export function limitsFrom(option: unknown, base = DEFAULT_LIMITS): Limits {
  if (option === undefined || option === null) return base;
  const refuse = (message: string, hint?: string): YangError => new YangError({ code: 'bad-option', message, hint });
  if (Object.prototype.toString.call(option) !== '[object Object]')
    throw refuse(`Found ${quote(option)} for "limits". Expected an object of numbers.`);
  const names = Object.keys(base);
  const given = Object.entries(option).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!names.includes(name))
      throw refuse(`Found the limit ${quote(name)}. Expected ${listNames(names)}.`, spellingHint(name, names));
    if (value !== Infinity && !(Number.isInteger(value) && value > 0))
      throw refuse(`Found ${quote(value)} for the limit "${name}". Expected a whole number above 0, or Infinity.`);
  }
  return given.length > 0 ? { ...base, ...Object.fromEntries(given) } : base;
}

export const TOO_DEEP_FOR_STACK: Fault = {
  code: 'too-deep',
  tag: 'too-big',
  message: 'The input nests deeper than the stack allows.',
  hint: 'Lower the limits on depth that were raised.',
};

export function isStackOverflow(error: unknown): boolean {
  // Firefox calls it too much recursion.
  return error instanceof Error && /^(RangeError: Maximum call stack|InternalError: too much)/.test(`${error}`);
}

/** Raised limits may let input nest deeper than the stack allows. This turns such an overflow into a `YangError`. */
export function guardingStack<T>(limits: Limits, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    // The default limits fit the stack, so an overflow under them is the caller's own.
    if (!isStackOverflow(cause) || limits === DEFAULT_LIMITS) throw cause;
    throw new YangError({ ...TOO_DEEP_FOR_STACK, cause });
  }
}

/** The sentence that ends each refusal at a limit. */
export function toRaise(name: keyof Limits): string {
  return `The option limits.${name} raises this limit.`;
}

/** Whether an error is a refusal at a limit, which says nothing about what the answer would have been. */
export function isPastLimit({ code }: YangError): boolean {
  return code === 'too-big' || code === 'too-deep' || code === 'too-costly' || code === 'xpath-limit';
}

/** Refuses text or bytes that are too long. Anything else is for the caller to judge. */
export function checkInputSize(input: unknown, limits: Limits, file?: string): void {
  const isText = typeof input === 'string';
  const size = isText ? input.length : ArrayBuffer.isView(input) || input instanceof ArrayBuffer ? input.byteLength : 0;
  if (size <= limits.inputSize) return;
  const found = `${file ?? 'The input'} has ${size} ${isText ? 'characters' : 'bytes'}`;
  const message = `${found}, and may have at most ${limits.inputSize}. ${toRaise('inputSize')}`;
  throw new YangError({ code: 'too-big', tag: 'too-big', message });
}

/**
 * Refuses a text with too many parts, before any takes memory.
 * @param marks The punctuation of which each part has one. It is counted inside strings too.
 */
export function checkInputNodes(
  text: string,
  parts: string,
  marks: readonly string[],
  limits: Limits,
  file: string | undefined,
): void {
  const most = limits.inputNodes;
  if (text.length <= 2 * most) return;
  let count = 0;
  for (const mark of marks) {
    for (let at = text.indexOf(mark); at >= 0 && count <= most; at = text.indexOf(mark, at + 1)) count++;
  }
  if (count > most) throw tooManyNodes(most, parts, file);
}

export function tooManyNodes(most: number, parts: string, file: string | undefined): YangError {
  const message = `${file ?? 'The input'} has more than ${most} ${parts}. ${toRaise('inputNodes')}`;
  return new YangError({ code: 'too-big', tag: 'too-big', message });
}
