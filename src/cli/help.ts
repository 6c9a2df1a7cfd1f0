import { describeFlag } from './shared/flags';
import { COMMANDS, type Command } from './table';

const OPERANDS = `A MODULE is a name, name@revision, or a .yang or .yin file. DATA is a .json, .xml
or .yaml file, or - for standard input.
Exit status: 0 for success, 1 for invalid input, 2 for wrong usage.`;

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([first]) => first.length));
  return rows.map(([first, second]) => `  ${first.padEnd(width)}  ${second}`).join('\n');
}

export function generalHelp(): string {
  const commands = Object.entries(COMMANDS);
  return `Usage: yang COMMAND [FLAG...] ARGUMENT...
       yang COMMAND --help
       yang --version

Commands:
${columns(commands.map(([name, { summary }]) => [name, summary]))}

Examples:
${commands
  .slice(0, 4)
  .map(([name, { examples }]) => `  yang ${name} ${examples[0]}`)
  .join('\n')}

${OPERANDS}
`;
}

export function commandHelp(name: string, { summary, operands, flags, examples }: Command): string {
  return `Usage: yang ${name} [FLAG...] ${operands}

${summary}.

Flags:
${columns([...flags, 'json' as const, 'help' as const].map(describeFlag))}

Examples:
${examples.map((example) => `  yang ${name} ${example}`).join('\n')}

${OPERANDS}
`;
}
