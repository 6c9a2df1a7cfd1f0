import type { Invocation } from '../shared/invocation';
import { createRegistry, expand, featuresOf, fileOf, holds, importInto, refuseUnusedFeatures } from '../shared/modules';

/** Each module gets a registry of its own, since a folder may hold revisions or deviations that exclude each other. */
export async function run({ flags, operands, report }: Invocation): Promise<undefined> {
  const { modules, folders } = expand(operands);
  let unused = [...featuresOf(flags).keys()];
  for (const [index, operand] of modules.entries()) {
    report.progress(index, modules.length, operand);
    const registry = createRegistry(flags, folders);
    await report.attempt(() => {
      importInto(registry, operand);
      for (const warning of registry.warnings) report.add(warning, 'warning');
    }, fileOf(operand));
    unused = unused.filter((module) => !holds(registry, module));
  }
  report.clearProgress();
  if (!report.failed) refuseUnusedFeatures(unused);
}
