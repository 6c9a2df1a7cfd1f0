import { sep } from 'node:path';
import { parseArgs } from 'node:util';
import type { YangError } from 'yang-ts';
import { Composer } from 'yang-ts/composer';
import { replaceFile } from '../front/files';
import { limitsOf, withLimitFlag } from '../front/limit-flag';
import { printable } from '../front/terminal';
import { UsageError } from '../front/usage';

const USAGE = 'Usage: ycc [options] file...';
const HELP = `${USAGE}

Composes YANG modules, their imports and their handlers into one core.
A file is a .yang, .yin or .yaml schema, a module's name, or a core.

Options:
  -I, --include <dir>  Find schemas in <dir> too (repeatable)
  -L, --link <dir>     Find <module>/feature/<name> and <module>/rpc/<name> in <dir> too (repeatable)
  -o, --output <file>  Write the core to <file>, in place of standard output
      --strict         Give the RFCs' verdict, in place of yang-js's dialect
      --limit <name=n> Raise or lower a limit, as in schemaNodes=9000000 (repeatable)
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

function print(fault: Error & Partial<YangError>, label = ''): void {
  const { file, line, column } = fault;
  const refusal = withLimitFlag(fault.message);
  const message = [refusal.message, refusal.hint].filter(Boolean).join(' ');
  const place = file && [file, line, column].filter(Boolean).join(':');
  const here = process.cwd() + sep;
  const shown = place?.startsWith(here) ? place.slice(here.length) : place;
  process.stderr.write(printable(`${shown ?? 'ycc'}: ${label}${place ? message.slice(place.length + 2) : message}\n`));
}

/** Gives what to print. */
function run(args: string[]): string {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { include = [], link = [], limit, output, strict } = values;
  if (values.help) return HELP;
  if (values.version) return `${require('yang-ts/package.json').version}\n`;
  if (positionals.length === 0) throw new UsageError('Name at least one file.');
  const core = new Composer({ strict, limits: limitsOf(limit) }).include(include).link(link).load(positionals);
  for (const warning of core.warnings) print(warning, 'warning: ');
  if (output === undefined || output === '-') return core.dump();
  replaceFile(output, core.dump());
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
process.stdout.on('error', (error: Error) => {
  if ((error as NodeJS.ErrnoException).code !== 'EPIPE') process.exitCode = report(error);
});
try {
  process.stdout.write(run(process.argv.slice(2)));
} catch (error) {
  process.exitCode = report(error as Error);
}
