import { YangError } from 'yang-ts';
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
  refuseUnusedFeatures,
} from '../shared/modules';

/** Each module gets a registry of its own, since a folder may hold revisions or deviations that exclude each other. */
async function lintEach({ flags, operands, report }: Invocation): Promise<undefined> {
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
      importInto(registry, operand);
      for (const warning of registry.warnings) report.add(warning, 'warning');
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      for (const fault of error.errors.filter(isNews)) report.add(fault, 'error', fileOf(operand));
    }
    unused = unused.filter((module) => !holds(registry, module));
  }
  report.clearProgress();
  if (!report.failed) refuseUnusedFeatures(unused);
}

/** The modules of a device, or lenient ones, are checked together, as the other commands load them. */
export async function run(invocation: Invocation): Promise<undefined> {
  const { flags, operands } = invocation;
  if (!hasLenientModules(flags)) return lintEach(invocation);
  loadModules({ ...invocation, flags: { ...flags, 'module-warnings': true } }, operands);
}
