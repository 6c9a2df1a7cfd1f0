import { YangError } from 'yang-ts';
import { type ChangeName, compat, type RevisionChange } from 'yang-ts/generate';
import { MODULE_FILE } from '../../front/files';
import { UsageError } from '../../front/usage';
import { statOf } from '../../node/disk';
import type { Invocation } from '../shared/invocation';
import { createRegistry, type Loaded, loadModules } from '../shared/modules';
import { shortName } from '../shared/report';
import { siblingsOf } from '../shared/siblings';

function describe({ name, breaking, path, message, file, line }: RevisionChange): string {
  return `${file}:${line}: ${breaking ? 'breaking' : 'allowed'}: ${path}: ${message} [${name}]\n`;
}

function summarize(changes: readonly RevisionChange[]): string {
  if (changes.length === 0) return 'No changes.\n';
  const { length: breaking } = changes.filter((change) => change.breaking);
  return `\n${changes.length} ${changes.length === 1 ? 'change' : 'changes'}, ${breaking || 'none'} breaking.\n`;
}

/** The folders of `-p` may hold the other side's imports too, so a file takes those beside it first. */
function loadSide(invocation: Invocation, operand: string): Pick<Loaded, 'registry' | 'names'> {
  const { flags } = invocation;
  const mayMix = MODULE_FILE.test(operand) && (flags.path || process.env.YANG_MODPATH);
  const siblings = mayMix ? siblingsOf(operand, createRegistry(flags, []).limits) : [];
  const { registry, names } = loadModules(invocation, [operand, ...siblings]);
  // Lenient modules may have left out all that was to be compared.
  if (names.length === 0) throw registry.warnings[0];
  return { registry, names: mayMix ? names.slice(0, 1) : names };
}

export async function run(invocation: Invocation): Promise<string | undefined> {
  const { flags, operands, report } = invocation;
  if (operands.length !== 2) throw new UsageError('Expected two modules or two folders: the old, and then the new.');
  const [isFolder, isOtherFolder] = operands.map((operand) => statOf(operand)?.isDirectory() ?? false);
  const before = await report.attempt(() => loadSide(invocation, operands[0]!));
  const after = await report.attempt(() => loadSide(invocation, operands[1]!));
  if (!before || !after) return undefined;
  if (isFolder !== isOtherFolder) throw new UsageError('Found a module and a folder. Expected two of a kind.');
  try {
    const allow = flags.allow?.flatMap((names) => names.split(',')) as ChangeName[] | undefined;
    const result = compat(before.registry, after.registry, { module: [...before.names, ...after.names], allow });
    const changes = result.changes.map((change) => ({ ...change, file: change.file && shortName(change.file) }));
    report.signals = !result.compatible;
    if (flags.json) return `${JSON.stringify({ ...result, changes }, null, 2)}\n`;
    return changes.map(describe).join('') + summarize(changes);
  } catch (error) {
    if (!(error instanceof YangError && error.code === 'bad-option')) throw error;
    throw new UsageError([error.reason, error.hint].filter(Boolean).join(' '));
  }
}
