import { dirname } from 'node:path';
import { declarationFor, types } from 'yang-ts/generate';
import { replaceFile } from '../../front/files';
import { libraryNameIn } from '../../front/library-name';
import { UsageError } from '../../front/usage';
import type { Invocation } from '../shared/invocation';
import { createRegistry, expand, fileOf, importInto, loadModules, moduleNameOf } from '../shared/modules';

/** Importing a file gives that module alone, so each is declared from a registry of its own. */
async function declareBeside({ flags, operands, report }: Invocation): Promise<undefined> {
  if (flags.output) throw new UsageError('--beside chooses its own files, so it takes no -o.');
  if (flags.device) throw new UsageError('--beside declares each module alone, so it takes no --device.');
  if (flags['ext-data']) throw new UsageError('--beside declares each module alone, so it takes no -x.');
  const { modules, folders } = expand(flags, operands);
  const declarations = new Map<string, string>();
  for (const [index, operand] of modules.entries()) {
    const file = fileOf(operand);
    if (!file) throw new UsageError(`Found the name "${operand}". --beside needs files or folders.`);
    report.progress(index, modules.length, file);
    const registry = createRegistry(flags, folders);
    await report.attempt(() => {
      const module = importInto(registry, file);
      if (module.kind !== 'module') return;
      const text = declarationFor(registry, moduleNameOf(module), { library: libraryNameIn(dirname(file)) });
      declarations.set(file.replace(/\.(\w+)$/, '.d.$1.ts'), text);
    }, file);
  }
  if (!report.failed) for (const [file, text] of declarations) replaceFile(file, text);
}

export async function run(invocation: Invocation): Promise<string | undefined> {
  if (invocation.flags.beside) return declareBeside(invocation);
  return types(loadModules(invocation, invocation.operands).registry, { library: libraryNameIn('.') });
}
