import path from 'node:path';
import { compose, type Data, type Limits, Registry, type Yang } from 'yang-ts';
import { limitsOf } from '../../front/limit-flag';
import { UsageError } from '../../front/usage';
import { IDENTIFIER } from '../../node/disk';
import { oneOf } from '../shared/choices';
import { decode, formatNameOf, readSource, type Source } from '../shared/data';
import type { Invocation } from '../shared/invocation';

const QUALIFIER = /^([A-Za-z_][\w.-]*):/;
const INTEGERS = [
  ['int32', -(2 ** 31), 2 ** 31],
  ['uint32', 0, 2 ** 32],
  ['int64', -(2 ** 63), 2 ** 63],
] as const;

function unqualified(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unqualified);
  if (typeof value !== 'object' || value === null) return value;
  const members = Object.entries(value).map(([name, member]) => [name.replace(QUALIFIER, ''), unqualified(member)]);
  return Object.fromEntries(members);
}

/** The sample without the module names on its members, and the first of those at its top. */
function sampleOf(source: Source, limits: Limits): { sample: Data; module: string | undefined } {
  // The default dialect keeps the members that no module knows, which here are all of them.
  const data = decode(new Registry({ limits }), source, {}).toJSON();
  return { sample: unqualified(data) as Data, module: QUALIFIER.exec(Object.keys(data)[0] ?? '')?.[1] };
}

/** YANG has no `number`, so the samples choose among the types that it has. */
function typeText(type: Yang, samples: readonly unknown[]): string {
  if (type.tag === 'union') return `type union { ${type.exprs.map((each) => typeText(each, samples)).join(' ')} }`;
  if (type.tag !== 'number') return `type ${type.tag};`;
  const numbers = samples.filter((value) => typeof value === 'number');
  const [name] =
    INTEGERS.find(([, low, end]) => numbers.every((n) => Number.isInteger(n) && low <= n && n < end)) ?? [];
  const digits = numbers.reduce((most, n) => Math.max(most, String(n).split('.')[1]?.length ?? 0), 1);
  return name ? `type ${name};` : `type decimal64 { fraction-digits ${Math.min(digits, 18)}; }`;
}

/** The first leaf that tells apart the entries of each sample list. */
function keyOf(list: Yang, lists: readonly Data[][]): Yang | undefined {
  const isKey = (name: string, entries: readonly Data[]): boolean =>
    entries.every((entry) => Object.hasOwn(entry, name) && entry[name] !== null) &&
    new Set(entries.map((entry) => entry[name])).size === entries.length;
  return list.nodes.find(({ kind, tag }) => kind === 'leaf' && lists.every((entries) => isKey(String(tag), entries)));
}

/** A composed node in standard YANG, which has no leaf without a type and no configured list without a key. */
function standardText(node: Yang, parents: readonly Data[]): string {
  const name = String(node.tag);
  const given = parents.flatMap((parent) =>
    Object.hasOwn(parent, name) && parent[name] !== null ? [parent[name]] : [],
  );
  const samples = given.flat();
  if (samples.length > 0 && given.every((value) => value.length === 1 && value[0] === null))
    return `leaf ${name} { type empty; }`;
  if (node.kind === 'anydata') return `anyxml ${name};`;
  if (node.kind === 'leaf' || node.kind === 'leaf-list') {
    const type = node.exprs.find(({ kind }) => kind === 'type');
    return `${node.kind} ${name} { ${type ? typeText(type, samples) : 'type string;'} }`;
  }
  const key = node.kind === 'list' ? keyOf(node, given) : undefined;
  if (node.kind === 'list' && !key) return `anyxml ${name};`;
  const body = node.nodes.map((child) => standardText(child, samples)).join(' ');
  return `${node.kind} ${name} { ${key ? `key ${key.tag};` : ''} ${body} }`;
}

export async function run({ flags, operands, report }: Invocation): Promise<string> {
  const format = oneOf('-f', flags.format, ['yang', 'yin']) ?? (formatNameOf(flags.output) === 'yin' ? 'yin' : 'yang');
  if (operands.length !== 1) throw new UsageError('Expected one file of sample data, in JSON or YAML.');
  const { limits } = new Registry({ limits: limitsOf(flags.limit) });
  const source = await readSource(operands[0]!, report, limits.inputSize);
  if (!source.format.hasTypedValues) throw new UsageError('Expected a sample in JSON or YAML.');
  const { sample, module } = sampleOf(source, limits);
  const tag = flags.name ?? module ?? path.parse(source.file).name.replace(/[^\w.-]/g, '');
  if (!IDENTIFIER.test(tag)) throw new UsageError(`"${tag}" cannot name a module. Give a name with --name.`);
  const body = compose(sample, { tag, kind: 'module' }).nodes.map((node) => standardText(node, [sample]));
  const text = `module ${tag} { yang-version 1.1; namespace "urn:${tag}"; prefix ${tag}; ${body.join(' ')} }`;
  return `${new Registry({ strict: true, limits }).parse(text).toString({ format, space: 2 }).trimEnd()}\n`;
}
