import { chmodSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { sep } from 'node:path';
import { parseArgs } from 'node:util';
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

/** Gives what to print. */
function run(args: string[]): string {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { include = [], link = [], output, strict } = values;
  if (values.help) return HELP;
  if (values.version) return `${require('yang-ts/package.json').version}\n`;
  if (positionals.length === 0) throw new UsageError('Name at least one file.');
  const { Composer }: typeof import('./index') = require('yang-ts/composer');
  const text = new Composer({ strict }).include(include).link(link).load(positionals).dump();
  if (output === undefined || output === '-') return text;
  try {
    replaceFile(output, text);
  } catch (cause) {
    throw new Error(`Cannot write ${output}: ${(cause as NodeJS.ErrnoException).code}.`, { cause });
  }
  return '';
}

function report(error: Error & { code?: unknown; errors?: (Error & { file?: string })[] }): number {
  if (error instanceof UsageError || String(error.code).startsWith('ERR_PARSE_ARGS')) {
    process.stderr.write(`ycc: ${error.message}\n${USAGE}\nTry "ycc --help".\n`);
    return 2;
  }
  const here = process.cwd() + sep;
  for (const fault of error.errors ?? [error]) {
    const { message } = fault;
    const placed = message.startsWith(here) ? message.slice(here.length) : message;
    process.stderr.write(`${'file' in fault ? placed : `ycc: ${message}`}\n`);
  }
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
