import { respell } from '../base/advice';
import { printable } from '../front/terminal';
import { UsageError } from '../front/usage';
import { commandHelp, generalHelp } from './help';
import { spellerFor } from './shared/advice';
import { parseFlags } from './shared/flags';
import { COMMANDS, type Command } from './table';

function show(text: string): number {
  process.stdout.write(text);
  return 0;
}

async function execute(name: string, command: Command, args: readonly string[]): Promise<number> {
  const { flags, operands } = parseFlags(args, [...command.flags, 'json', 'help']);
  if (flags.help) return show(commandHelp(name, command));
  const [{ Report }, { replaceFile }, { explainOverflow }, { run }] = await Promise.all([
    import('./shared/report.js'),
    import('../front/files.js'),
    import('../generate/shared/stack.js'),
    command.load(),
  ]);
  const report = new Report(flags.json ?? false, spellerFor(command.flags));
  const text = await report.attempt(() =>
    run({ flags, operands, report }).catch((error) => Promise.reject(flags.limit ? explainOverflow(error) : error)),
  );
  if (text !== undefined && !report.failed) {
    const { output = '-' } = flags;
    if (output === '-') show(process.stdout.isTTY ? printable(text) : text);
    else await report.attempt(() => replaceFile(output, text));
  }
  report.finish(text === undefined);
  return report.failed || report.signals ? 1 : 0;
}

/** Runs a command line, and gives its exit status. */
export async function dispatch([name, ...args]: readonly string[]): Promise<number> {
  if (name === undefined) throw new UsageError(`Expected a command.\n\n${generalHelp().trimEnd()}`);
  if (['help', '--help', '-h'].includes(name))
    return /^[a-z]/.test(args[0] ?? '') ? dispatch([args[0]!, '--help']) : show(generalHelp());
  if (!Object.hasOwn(COMMANDS, name))
    throw new UsageError(`Found "${name}". Expected a command first: ${Object.keys(COMMANDS).join(', ')}.`);
  const command = COMMANDS[name]!;
  try {
    return await execute(name, command, args);
  } catch (error) {
    if (error instanceof UsageError)
      error.message = `${respell(error.message, spellerFor(command.flags))}\nSee "yang ${name} --help".`;
    throw error;
  }
}
