import { YangError } from 'yang-ts';
import { chooseRules, faultsOf, type LintOptions, lintModule } from '#engine';
import { replaceFile } from '../../front/files';
import { printable } from '../../front/terminal';
import { UsageError } from '../../front/usage';
import { oneOf } from '../shared/choices';
import type { Flags } from '../shared/flags';
import type { Invocation } from '../shared/invocation';
import {
  createRegistry,
  expand,
  featuresOf,
  fileOf,
  hasLenientModules,
  holds,
  importInto,
  loadModules,
  moduleNameOf,
  refuseUnusedFeatures,
} from '../shared/modules';
import { toSarif } from '../shared/sarif';

/** Each module gets a registry of its own, since a folder may hold revisions or deviations that exclude each other. */
function lintEach({ flags, operands, report }: Invocation, options: LintOptions): void {
  const { modules, folders } = expand(flags, operands);
  let unused = [...featuresOf(flags).keys()];
  const missing = new Set<string | undefined>();
  // A module that is missing is one fault, however many import it. The first sentence names the module.
  const isNews = ({ code, reason }: YangError): boolean => {
    if (code !== 'module-not-found') return true;
    const [sentence] = reason.split('. ');
    return !missing.has(sentence) && Boolean(missing.add(sentence));
  };
  for (const [index, operand] of modules.entries()) {
    report.progress(index, modules.length, operand);
    const registry = createRegistry(flags, folders);
    try {
      const name = moduleNameOf(importInto(registry, operand));
      for (const warning of [...faultsOf(registry), ...lintModule(registry, name, options)])
        report.add(warning, 'warning');
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      for (const fault of error.errors.filter(isNews)) report.add(fault, 'error', fileOf(operand));
    }
    unused = unused.filter((module) => !holds(registry, module));
  }
  if (!report.failed) refuseUnusedFeatures(unused);
}

/** The modules of a device, lenient ones, and those with mounts are checked together, as the other commands load them. */
function lintTogether(invocation: Invocation, options: LintOptions): void {
  const { flags, operands, report } = invocation;
  const { registry, names } = loadModules({ ...invocation, flags: { ...flags, 'module-warnings': true } }, operands);
  for (const [index, name] of names.entries()) {
    report.progress(index, names.length, name);
    for (const warning of lintModule(registry, name, options)) report.add(warning, 'warning');
  }
}

function rulesFor(options: LintOptions): string[] {
  try {
    return chooseRules(options).map(({ code }) => code);
  } catch (error) {
    throw error instanceof YangError ? new UsageError(error.message) : error;
  }
}

/** The file to write SARIF to, which is `-` for standard output, if that format is wanted. */
function sarifFileOf({ format, output, json }: Flags): string | undefined {
  const isSarif = oneOf('-f', format, ['text', 'sarif']) === 'sarif' || (!format && /\.sarif$/i.test(output ?? ''));
  if (output && !isSarif) throw new UsageError('Only SARIF is written to a file. Add "-f sarif".');
  const file = isSarif ? (output ?? '-') : undefined;
  if (json && file === '-') throw new UsageError('--json and SARIF cannot share standard output. Add "-o FILE".');
  return file;
}

export async function run(invocation: Invocation): Promise<undefined> {
  const { flags, report } = invocation;
  const namesIn = (lists: string[] = []): string[] => lists.flatMap((list) => list.match(/[^,\s]+/g) ?? []);
  const options = { style: namesIn(flags.style), disable: namesIn(flags.disable) };
  const sarifFile = sarifFileOf(flags);
  report.rules = rulesFor(options);
  await report.attempt(() =>
    (hasLenientModules(flags) || flags['ext-data'] ? lintTogether : lintEach)(invocation, options),
  );
  report.clearProgress();
  if (flags['fail-on-warnings'] && report.faults.length > 0) report.signals = true;
  // Unlike the result of another command, the log is most wanted when there are errors.
  if (sarifFile === '-') process.stdout.write(printable(toSarif(report.faults)));
  else if (sarifFile) await replaceFile(sarifFile, toSarif(report.faults));
}
