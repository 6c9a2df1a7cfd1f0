import { schemaError } from '../../base/error';
import { IS_NAME } from '../../base/names';
import { listNames, quote } from '../../base/wording';
import { makeStatement, type Statement } from '../../syntax/statement';

export interface ComposeOptions {
  /** The name of the top statement. */
  readonly tag?: string;
  /** The keyword of the top statement, in place of the one that the data suggests. */
  readonly kind?: string;
}

const DEEPEST = 48;
const MOST_NODES = 100_000;
const TYPE_NAMES = new Map([
  ['string', 'string'],
  ['number', 'number'],
  ['boolean', 'boolean'],
  ['bigint', 'int64'],
]);

function typeNameOf(value: unknown): string | undefined {
  return value instanceof Uint8Array ? 'binary' : TYPE_NAMES.get(typeof value);
}

function isRecord(value: unknown): value is object {
  if (typeof value === 'function') return Object.keys(value).length > 0;
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** The kind of node that holds all of these samples. */
function kindOf(samples: readonly unknown[]): string {
  if (samples.every(typeNameOf)) return 'leaf';
  if (samples.every(isRecord)) return 'container';
  if (samples.every((sample) => typeof sample === 'function')) return 'action';
  if (!samples.every(Array.isArray)) return 'anydata';
  const entries = samples.flat();
  if (entries.every(typeNameOf)) return 'leaf-list';
  return entries.every(isRecord) ? 'list' : 'anydata';
}

function typeOf(samples: readonly unknown[]): Statement[] {
  // A union takes its first member that fits, and a string would take every value.
  const names = [...new Set(samples.map(typeNameOf))].sort((a, b) => Number(a === 'string') - Number(b === 'string'));
  const types = names.map((name) => makeStatement('type', name));
  return types.length > 1 ? [makeStatement('type', 'union', types)] : types;
}

function inputOf(operation: unknown): Statement[] {
  const source = Function.prototype.toString.call(operation).replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '');
  const [, alone, listed = alone ?? ''] = /^(?:async\s+)?(\w+)\s*=>|^[^({]*\(([^){[]*)/.exec(source) ?? [];
  const names = new Set(listed.split(',').map((parameter) => parameter.split('=')[0]!.trim()));
  const nodes = [...names].filter((name) => IS_NAME.test(name)).map((name) => makeStatement('anydata', name));
  return nodes.length > 0 ? [makeStatement('input', undefined, nodes)] : [];
}

/** The values that each member has in any of the records. A member that YANG cannot name is left out. */
function membersOf(records: readonly object[]): Map<string, unknown[]> {
  const members = new Map<string, unknown[]>();
  for (const record of records) {
    for (const name of Object.keys(record).filter((key) => IS_NAME.test(key))) {
      if (!members.has(name)) members.set(name, []);
      try {
        const value: unknown = Reflect.get(record, name);
        if (value !== undefined && value !== null) members.get(name)!.push(value);
      } catch {
        // A getter that throws says nothing about its type.
      }
    }
  }
  return members;
}

class Composer {
  private readonly above: Set<unknown>[] = [];
  private count = 0;

  node(kind: string, name: string, samples: readonly unknown[]): Statement {
    if (++this.count > MOST_NODES) {
      throw schemaError({ code: 'too-big', message: `The data needs more than ${MOST_NODES} schema nodes.` });
    }
    if (kind === 'anydata' || kind === 'anyxml') return makeStatement(kind, name);
    if (kind === 'action' || kind === 'rpc') return makeStatement(kind, name, inputOf(samples[0]));
    if (kind === 'leaf' || kind === 'leaf-list') return makeStatement(kind, name, typeOf(samples.flat()));
    const records = samples.flat() as object[];
    const circular = this.above.some((level) => records.some((record) => level.has(record)));
    if (circular || this.above.length >= DEEPEST) return makeStatement('anydata', name);
    this.above.push(new Set(records));
    const children = [...membersOf(records)].map(([member, values]) => {
      const found = kindOf(values);
      return this.node(found === 'action' && kind === 'module' ? 'rpc' : found, member, values);
    });
    this.above.pop();
    return makeStatement(kind, name, children);
  }
}

const FITTING: Readonly<Record<string, readonly string[]>> = {
  leaf: ['leaf', 'leaf-list', 'type'],
  'leaf-list': ['leaf-list'],
  list: ['list'],
  container: ['container', 'module', 'grouping', 'list', 'notification'],
  action: ['rpc', 'action', 'module'],
};

/** Works out a schema that the data obeys. */
export function composeStatement(data: unknown, { kind, tag }: ComposeOptions): Statement {
  if (data === undefined || data === null) {
    throw schemaError({ code: 'missing-data', message: `Expected data to compose a schema from, found ${data}.` });
  }
  const found = kindOf([data]);
  const allowed = [...(FITTING[found] ?? []), 'anydata', 'anyxml'];
  if (kind !== undefined && !allowed.includes(kind)) {
    const message = `Cannot compose ${quote(kind)} from ${quote(data)}. It can make ${listNames(allowed)}.`;
    throw schemaError({ code: 'unfit-kind', message });
  }
  if (kind === 'type') return typeOf([data])[0]!;
  const isFunction = typeof data === 'function';
  const hasOperations = (): boolean =>
    [...membersOf([data as object]).values()].some((all) => kindOf(all) === 'action');
  const suggested = found === 'container' && (isFunction || hasOperations()) ? 'module' : allowed[0]!;
  const name = tag ?? (isFunction && IS_NAME.test(data.name) ? data.name : 'data');
  return new Composer().node(kind ?? suggested, name, [data]);
}
