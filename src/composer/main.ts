import { chmodSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { sep } from 'node:path';
import { parseArgs } from 'node:util';
import type { YangError } from 'yang-ts';
import { statOf } from './disk';

const USAGE = 'Usage: ycc [options] file...';
const HELP = `${USAGE}

Composes YANG modules, their imports and their handlers into one core.
A file is a .yang, .yin or .yaml schema, a module's name, or a core.

Options:
  -I, --include <dir>  Find schemas in <dir> too (repeatable)
  -L, --link <dir>     Find <module>/feature/<name> and <module>/rpc/<name> in <dir> too (repeatable)
  -o, --output <file>  Write the core to <file>, in place of standard output
      --strict         Give the RFCs' verdict, in place of yang-js's dialect
      --limit <name=n> Raise or lower a limit, as in schemaNodes=2000000 (repeatable)
  -h, --help           Show this text
  -V, --version        Show the version

Examples:
  ycc -I models -L lib -o lab.core lab.yang
  ycc lab.core extra.yang > both.core

Exit status: 0 for success, 1 for invalid input, 2 for wrong usage.
`;

const OPTIONS = {
  include: { type: 'string', short: 'I', multiple: true },
  link: { type: 'string', short: 'L', multiple: true },
  output: { type: 'string', short: 'o' },
  strict: { type: 'boolean' },
  limit: { type: 'string', multiple: true },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'V' },
} as const;

class UsageError extends Error {}

/** A reader sees the old file or the new one. A device or a pipe cannot be replaced, so it is written to. */
function replaceFile(path: string, text: string): void {
  const old = statOf(path);
  if (old && !old.isFile()) {
    writeFileSync(path, text);
    return;
  }
  const file = old ? realpathSync(path) : path;
  const draft = `${file}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, text, { flag: 'wx' });
    if (old) chmodSync(draft, old.mode);
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

function limitsOf(flags: readonly string[]): Record<string, number> {
  const entries = flags.map((given) => {
    const [, name, value] = /^(\w+)=(\d+|Infinity)$/.exec(given) ?? [];
    if (!name) throw new UsageError(`Found "${given}" for --limit. Expected name=n, as in schemaNodes=2000000.`);
    return [name, Number(value)];
  });
  return Object.fromEntries(entries);
}

function print({ file, line, column, message }: Error & Partial<YangError>, label = ''): void {
  const place = file && [file, line, column].join(':');
  const here = process.cwd() + sep;
  const shown = place?.startsWith(here) ? place.slice(here.length) : place;
  process.stderr.write(`${shown ?? 'ycc'}: ${label}${place ? message.slice(place.length + 2) : message}\n`);
}

/** Gives what to print. */
function run(args: string[]): string {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { include = [], link = [], limit = [], output, strict } = values;
  if (values.help) return HELP;
  if (values.version) return `${require('yang-ts/package.json').version}\n`;
  if (positionals.length === 0) throw new UsageError('Name at least one file.');
  const { Composer }: typeof import('./index') = require('yang-ts/composer');
  const core = new Composer({ strict, limits: limitsOf(limit) }).include(include).link(link).load(positionals);
  for (const warning of core.warnings) print(warning, 'warning: ');
  const text = core.dump();
  if (output === undefined || output === '-') return text;
  try {
    replaceFile(output, text);
  } catch (cause) {
    throw new Error(`Cannot write ${output}: ${(cause as NodeJS.ErrnoException).code}.`, { cause });
  }
  return '';
}

function report(error: Error & Partial<YangError>): number {
  if (error instanceof UsageError || /^ERR_PARSE_ARGS|^bad-option$/.test(String(error.code))) {
    process.stderr.write(`ycc: ${error.message}\n${USAGE}\nTry "ycc --help".\n`);
    return 2;
  }
  for (const fault of error.errors ?? [error]) print(fault);
  return 1;
}

process.stderr.on('error', () => {});
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = report(error);
});
try {
  process.stdout.write(run(process.argv.slice(2)));
} catch (error) {
  process.exitCode = report(error as Error);
}
