import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Registry, Store, YangError } from 'yang-ts';
import {
  backupStore,
  exportStore,
  importStore,
  type MigrateOptions,
  migrateStore,
  type StoreChange,
  type StoreOptions,
  type StoreOutcome,
} from 'yang-ts/server';
import { reasonOf } from '../../base/wording';
import { onDisk, readBytes } from '../../front/files';
import { UsageError } from '../../front/usage';
import { isFile } from '../../node/disk';
import { oneOf } from '../shared/choices';
import { decode, encoderFor, formatNameOf, readSource } from '../shared/data';
import { readFile } from '../shared/files';
import type { FlagName, Flags } from '../shared/flags';
import type { Invocation } from '../shared/invocation';
import { loadModules } from '../shared/modules';

const SQLITE_HEADER = 'SQLite format 3\0';
/** Many small writes can add up to more than one input may hold, and what was exported must import again. */
const WHOLE_STORE = { force: true, at: '/', limits: { inputSize: Infinity, inputNodes: Infinity } };
const LONGEST_VALUE_SHOWN = 40;

function storeOf({ flags, report }: Invocation): StoreOptions {
  const log = (message: string): void => report.add(new YangError({ code: 'damaged-store', message }), 'warning');
  return { store: flags.store ?? (process.env.YANG_SERVE_STORE || undefined), log };
}

function registryIfGiven(invocation: Invocation, modules: readonly string[]): Registry | undefined {
  const { device, 'ext-data': mounts } = invocation.flags;
  return modules.length > 0 || device || mounts ? loadModules(invocation, modules).registry : undefined;
}

function startsWith(file: string, header: string): boolean {
  if (!isFile(file)) return false;
  const start = Buffer.alloc(header.length);
  const descriptor = onDisk('read', file, () => fs.openSync(file, 'r'));
  fs.readSync(descriptor, start);
  fs.closeSync(descriptor);
  return start.toString('latin1') === header;
}

function describeChange({ path, added, changed, removed, from, to }: StoreChange): string {
  const counts = Object.entries({ added, changed, removed }).flatMap(([word, count]) =>
    count ? `${count} ${word}` : [],
  );
  const short = (text: string): string =>
    text.length > LONGEST_VALUE_SHOWN ? `${text.slice(0, LONGEST_VALUE_SHOWN)}…` : text;
  const example = [from, to].flatMap((text) => (text === undefined ? [] : short(text))).join(' to ');
  return `${path}: ${counts.join(', ')} (${example}${added + changed + removed > 1 ? ', …' : ''})\n`;
}

function describe(outcome: StoreOutcome, flags: Flags): string {
  if (flags.json) return `${JSON.stringify(outcome, null, 2)}\n`;
  const { location, version, isWritten, changes } = outcome;
  const verdict = isWritten
    ? `Stored as version ${version} of ${location}.`
    : flags['dry-run']
      ? `This was a dry run, and ${location} was left as it is.`
      : `Nothing had to change in ${location}.`;
  return `${changes.map(describeChange).join('')}${verdict}\n`;
}

async function backUp(invocation: Invocation): Promise<string> {
  const { flags, operands } = invocation;
  const [file, other] = operands;
  if (!file || file === '-' || other)
    throw new UsageError('Expected one file to write, as in "yang store backup monday.db".');
  const made = await backupStore({ ...storeOf(invocation), file });
  if (flags.json) return `${JSON.stringify(made, null, 2)}\n`;
  return `Wrote version ${made.version} of ${made.location} to ${made.file}. "yang store import" restores it.\n`;
}

async function exportData(invocation: Invocation): Promise<string> {
  const { flags, operands } = invocation;
  const encode = encoderFor(flags);
  const registry = registryIfGiven(invocation, operands);
  if (!registry && (flags.format ?? formatNameOf(flags.output) ?? 'json') !== 'json')
    throw new UsageError('Without modules, a store can be exported only as JSON.');
  if (flags.output && startsWith(flags.output, SQLITE_HEADER))
    throw new UsageError(`${flags.output} is a database, which the export would overwrite.`);
  const text = await exportStore({ ...storeOf(invocation), registry });
  return registry ? encode(registry.decode(text, WHOLE_STORE)) : `${JSON.stringify(JSON.parse(text), null, 2)}\n`;
}

async function importData(invocation: Invocation): Promise<string> {
  const { flags, operands, report } = invocation;
  const file = operands.at(-1);
  if (!file) throw new UsageError('Expected a backup, or modules and a data file.');
  const registry = registryIfGiven(invocation, operands.slice(0, -1));
  const options = { ...storeOf(invocation), registry, dryRun: flags['dry-run'] };
  if (startsWith(file, SQLITE_HEADER)) {
    if (flags.unknown) throw new UsageError('A backup is restored as it is. Use --unknown with "yang store migrate".');
    return describe(await importStore({ ...options, backup: file }), flags);
  }
  const source = await readSource(file, report, Infinity);
  if (!registry)
    throw new UsageError(`${file} is no backup, so it needs modules to be checked against. Name them before it.`);
  // An empty file is what a failed export leaves.
  if (source.text.trim() === '')
    throw new UsageError(`${source.file} was not imported. To empty the store, import the JSON {}.`);
  const unknown = oneOf('--unknown', flags.unknown, ['error', 'drop']);
  const data = Store.prototype.encode.call(decode(registry, source, { ...WHOLE_STORE, unknown }));
  return describe(await importStore({ ...options, data }), flags);
}

async function loadScript(file: string): Promise<MigrateOptions['script']> {
  // Reading the file first gives a plainer error than `import` does if it is missing or unreadable.
  readBytes(file, Infinity);
  try {
    const { default: exported } = await import(pathToFileURL(path.resolve(file)).href);
    const script = exported?.__esModule ? exported.default : exported;
    if (typeof script === 'function') return script;
    throw new Error('Expected it to export a function, as its default or as module.exports.');
  } catch (cause) {
    const message = `Cannot use the script ${file}: ${reasonOf(cause)}`;
    throw new YangError({ code: 'bad-migration', message, cause });
  }
}

async function migrate(invocation: Invocation): Promise<string> {
  const { flags, operands } = invocation;
  const outcome = await migrateStore({
    ...storeOf(invocation),
    unknown: oneOf('--unknown', flags.unknown, ['error', 'drop']),
    registry: loadModules(invocation, operands).registry,
    script: flags.script ? await loadScript(flags.script) : undefined,
    patch: flags.patch && readFile(flags.patch, Infinity),
    dryRun: flags['dry-run'],
  }).catch((error: unknown) => {
    const isOfPatch = error instanceof YangError && (error.line !== undefined || /^bad-(patch|edit)$/.test(error.code));
    throw isOfPatch ? Object.assign(error, { file: flags.patch }) : error;
  });
  return describe(outcome, flags);
}

/** Each action, with the flags that are not for all of them. */
const ACTIONS = new Map<string, [action: (invocation: Invocation) => Promise<string>, flags: FlagName[]]>([
  ['backup', [backUp, []]],
  ['export', [exportData, ['format', 'output']]],
  ['import', [importData, ['dry-run', 'unknown']]],
  ['migrate', [migrate, ['dry-run', 'unknown', 'script', 'patch']]],
]);

export async function run(invocation: Invocation): Promise<string> {
  const [name = '', ...operands] = invocation.operands;
  const [action, taken = []] = ACTIONS.get(name) ?? [];
  if (!action) {
    const advice = name === 'restore' ? ' It is import that restores a backup.' : '';
    throw new UsageError(`Expected an action first: ${[...ACTIONS.keys()].join(', ')}.${advice}`);
  }
  const stray = [...ACTIONS.values()]
    .flatMap(([, flags]) => flags)
    .find((flag) => invocation.flags[flag] !== undefined && !taken.includes(flag));
  if (stray) throw new UsageError(`"yang store ${name}" has no flag --${stray}.`);
  return await action({ ...invocation, operands });
}
