import fs from 'node:fs';
import path from 'node:path';
import { Registry, type Yang, YangError } from 'yang-ts';
import { readBytes } from '../../front/files';
import { formatOfFile } from '../../front/formats';
import { limitsOf } from '../../front/limit-flag';
import { UsageError } from '../../front/usage';
import { statOf } from '../../node/disk';
import { MODULE_FILE, moduleFilesUnder } from './files';
import type { Flags } from './flags';
import type { Invocation } from './invocation';

export const MODULE_NAME = /^[A-Za-z_][\w.-]*(@[\d-]+)?$/;

/** The features that `-F` turns on, per module. `'*'` among them stands for all. */
export function featuresOf(flags: Flags): Map<string, string[]> {
  const chosen = new Map<string, string[]>();
  for (const given of flags.features ?? []) {
    const [, module, list] = /^([A-Za-z_][\w.-]*):(.*)$/.exec(given) ?? [];
    if (!module) throw new UsageError(`Found "${given}" for -F. Expected MODULE:A,B, MODULE: or MODULE:*.`);
    chosen.set(module, [...(chosen.get(module) ?? []), ...list!.split(/[,\s]+/).filter(Boolean)]);
  }
  return chosen;
}

export function createRegistry(flags: Flags, folders: readonly string[]): Registry {
  const missing = flags.path?.find((folder) => !statOf(folder)?.isDirectory());
  if (missing) throw new UsageError(`Found "${missing}" for -p. Expected a folder.`);
  const inherited = process.env.YANG_MODPATH?.split(path.delimiter).filter(Boolean) ?? [];
  return new Registry({
    search: [...(flags.path ?? []), ...folders, ...inherited],
    strict: !flags.lenient,
    limits: limitsOf(flags.limit),
    features: Object.fromEntries([...featuresOf(flags)].filter(([, names]) => !names.includes('*'))),
  });
}

/** The file that a module operand stands for: itself, or the newest of that name in the current folder. */
export function fileOf(operand: string): string | undefined {
  if (MODULE_FILE.test(operand) || !MODULE_NAME.test(operand)) return operand;
  const stemOf = (file: string): string => file.replace(MODULE_FILE, '');
  return fs
    .readdirSync('.')
    .filter((file) => MODULE_FILE.test(file) && [stemOf(file), stemOf(file).split('@')[0]].includes(operand))
    .sort((a, b) => stemOf(b).localeCompare(stemOf(a)))[0];
}

export function importInto(registry: Registry, operand: string): Yang {
  const file = fileOf(operand);
  if (file === undefined) return registry.import(operand);
  const expression = registry.parse(readBytes(file, registry.limits.inputSize), { file: path.resolve(file) });
  if (expression.kind === 'module' || expression.kind === 'submodule') return expression;
  throw new YangError({ code: 'not-a-module', message: `${file} holds a ${expression.kind}. Expected a module.` });
}

/** The name of a module, or of the one that a submodule belongs to. */
export function moduleNameOf(expression: Yang): string {
  return String((expression.exprs.find(({ kind }) => kind === 'belongs-to') ?? expression).tag);
}

export function holds(registry: Registry, module: string): boolean {
  try {
    registry.paths(module);
    return true;
  } catch {
    return false;
  }
}

export function refuseUnusedFeatures([module]: Iterable<string>): void {
  if (module) throw new UsageError(`-F names the module "${module}", which is not loaded.`);
}

/** Puts each folder's module files in its place, and gives the folders that let the operands import each other. */
export function expand(operands: readonly string[]): { modules: string[]; folders: string[] } {
  if (operands.length === 0) throw new UsageError('Expected a module, by name or as a .yang or .yin file.');
  const data = operands.find((operand) => operand === '-' || formatOfFile(operand));
  if (data) throw new UsageError(`Found the data "${data}". Expected only modules.`);
  const folders = operands.filter((operand) => statOf(operand)?.isDirectory());
  const modules = operands.flatMap((operand) => {
    const found = folders.includes(operand) ? moduleFilesUnder(operand) : [operand];
    if (found.length > 0) return found;
    throw new YangError({ code: 'module-not-found', message: `The folder ${operand} has no .yang or .yin file.` });
  });
  const homes = new Set(operands.filter((operand) => MODULE_FILE.test(operand)).map((file) => path.dirname(file)));
  return { modules, folders: homes.size > 1 ? [...folders, ...homes] : folders };
}

export interface Loaded {
  readonly registry: Registry;
  readonly modules: readonly Yang[];
  /** The modules that were asked for, without those that only came with them. */
  readonly names: readonly string[];
}

/** One registry of all these modules. */
export function loadModules({ flags, report }: Invocation, operands: readonly string[]): Loaded {
  const expanded = expand(operands);
  const registry = createRegistry(flags, expanded.folders);
  const modules = expanded.modules.map((operand, index, { length }) => {
    report.progress(index, length, operand);
    return importInto(registry, operand);
  });
  for (const warning of registry.warnings) report.add(warning, 'warning');
  refuseUnusedFeatures([...featuresOf(flags).keys()].filter((module) => !holds(registry, module)));
  report.clearProgress();
  return { registry, modules, names: [...new Set(modules.map(moduleNameOf))] };
}
