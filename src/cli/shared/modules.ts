import fs from 'node:fs';
import path from 'node:path';
import { type MountedRegistry, Registry, type RegistryOptions, type Yang, YangError } from 'yang-ts';
import {
  detectFormat,
  faultsOf,
  importInOrder,
  moduleTextsOf,
  NACM,
  NACM_FOLDER,
  schemaOf,
  warningsSoFar,
  withFormat,
} from '#engine';
import { MODULE_FILE, readBytes } from '../../front/files';
import { FILE_FORMATS, formatOfFile } from '../../front/formats';
import { limitsOf } from '../../front/limit-flag';
import { UsageError } from '../../front/usage';
import { statOf } from '../../node/disk';
import { everyModuleFileUnder, readFile } from './files';
import type { Flags } from './flags';
import type { Invocation } from './invocation';

export const MODULE_NAME = /^[A-Za-z_][\w.-]*(@[\d-]+)?$/;

const isFolder = (operand: string): boolean => statOf(operand)?.isDirectory() ?? false;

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

export const hasLenientModules = (flags: Flags): boolean => Boolean(flags['lenient-modules'] || flags.device);

function optionsOf(flags: Flags, folders: readonly string[]): RegistryOptions {
  const missing = flags.path?.find((folder) => !statOf(folder)?.isDirectory());
  if (missing) throw new UsageError(`Found "${missing}" for -p. Expected a folder.`);
  const inherited = process.env.YANG_MODPATH?.split(path.delimiter).filter(Boolean) ?? [];
  const libraries = flags.path ? [] : [flags.device ?? [], flags['ext-data'] ?? []].flat();
  const besideLibraries = libraries.map((file) => path.dirname(file));
  return {
    search: [...(flags.path ?? []), ...folders, ...inherited, ...besideLibraries, ...(flags.nacm ? [NACM_FOLDER] : [])],
    strict: !flags.lenient,
    lenientModules: hasLenientModules(flags),
    limits: limitsOf(flags.limit),
    features: Object.fromEntries(featuresOf(flags)),
  };
}

/** A registry that has the modules of `--device`, or else none. */
export function createRegistry(flags: Flags, folders: readonly string[]): Registry {
  const options = optionsOf(flags, folders);
  const registry = new Registry(options);
  const { device: file } = flags;
  if (!file) return registry;
  try {
    return Registry.fromLibrary(readBytes(file, registry.limits.inputSize), { ...options, file });
  } catch (error) {
    const isUnplaced = error instanceof YangError && error.code === 'bad-library' && !error.file;
    throw isUnplaced ? Object.assign(error, { file }) : error;
  }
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
  const owner =
    expression.kind === 'submodule' ? expression.exprs.find(({ kind }) => kind === 'belongs-to') : undefined;
  return String((owner ?? expression).tag);
}

export function holds(registry: Registry, module: string): boolean {
  return moduleTextsOf(registry).some(({ tag }) => tag === module);
}

export function refuseUnusedFeatures([module]: Iterable<string>): void {
  if (module) throw new UsageError(`-F names the module "${module}", which is not loaded.`);
}

/** The folders that let the operands import each other. */
function foldersOf(flags: Flags, operands: readonly string[]): string[] {
  if (operands.length === 0 && !flags.device)
    throw new UsageError('Expected a module, by name or as a .yang or .yin file.');
  const data = operands.find((operand) => operand === '-' || formatOfFile(operand));
  if (data) throw new UsageError(`Found the data "${data}". Expected only modules.`);
  const folders = operands.filter(isFolder);
  const homes = new Set(operands.filter((operand) => MODULE_FILE.test(operand)).map((file) => path.dirname(file)));
  return homes.size > 1 ? [...folders, ...homes] : folders;
}

/** For the commands that take each module alone: the operands, with each folder's module files in its place. */
export function expand(flags: Flags, operands: readonly string[]): { modules: string[]; folders: string[] } {
  const folders = foldersOf(flags, operands);
  const modules = operands.flatMap((operand) => {
    const found = isFolder(operand) ? everyModuleFileUnder(operand) : [operand];
    if (found.length > 0) return found;
    throw new YangError({ code: 'module-not-found', message: `The folder ${operand} has no .yang or .yin file.` });
  });
  return { modules, folders };
}

export interface Loaded {
  readonly registry: Registry;
  readonly modules: readonly Yang[];
  /** The modules that were asked for, without those that only came with them. */
  readonly names: readonly string[];
}

function importAll(registry: Registry, flags: Flags, operands: readonly string[]): Yang[] {
  const onDevice = schemaOf(registry).implemented;
  const specs = operands.map((operand) => {
    if (isFolder(operand)) return path.resolve(operand);
    const file = onDevice.has(operand) ? undefined : fileOf(operand);
    return file ? { file: path.resolve(file), content: readBytes(file, registry.limits.inputSize) } : operand;
  });
  try {
    return importInOrder(registry, specs);
  } catch (error) {
    // A file that was not named is likely to be a vendor's, which the user cannot mend.
    const named = new Set(operands.map((operand) => path.resolve(fileOf(operand) ?? operand)));
    const last = error instanceof YangError && !hasLenientModules(flags) ? error.errors.at(-1) : undefined;
    const hint = [last?.hint, 'To go on without what is at fault in modules, add "--lenient-modules".'];
    if (last?.file && !named.has(last.file)) Object.assign(last, { hint: hint.filter(Boolean).join(' ') });
    throw error;
  }
}

/** The most modules that are compiled whole only to count their faults. */
const MOST_COUNTED = 20;

/**
 * Lists the warnings of modules. A vendor's set has hundreds, so with lenient modules it counts them unless asked. In a
 * large set it counts those that the command met, once that has done its work.
 */
function reportWarnings({ flags, report }: Invocation, registry: Registry): void {
  if (!hasLenientModules(flags) || flags['module-warnings']) {
    for (const warning of faultsOf(registry)) report.add(warning, 'warning');
    return;
  }
  // That modules may be unlisted is no fault of a module, and is the user's to mend.
  const isUsers = ({ code }: YangError): boolean => code === 'unlisted-modules';
  for (const warning of warningsSoFar(registry).filter(isUsers)) report.add(warning, 'warning');
  const isWhole = schemaOf(registry).implemented.size <= MOST_COUNTED;
  report.later(() => {
    const { length } = (isWhole ? faultsOf(registry) : warningsSoFar(registry)).filter((one) => !isUsers(one));
    if (length === 0) return;
    const faults = length > 1 ? 'faults in modules were' : 'fault in a module was';
    const message = `${isWhole ? '' : 'At least '}${length} ${faults} let pass.`;
    const hint = 'For a list of all, add "--module-warnings".';
    report.add(new YangError({ code: 'module-warnings', message, hint }), 'warning');
  });
}

/** Makes the mounts of `-x`, and gives their registries. */
function mountAll({ flags, report }: Invocation, registry: Registry): Set<Registry> {
  const file = flags['ext-data'];
  if (!file) return new Set();
  const text = readFile(file, registry.limits.inputSize);
  report.remember(file, text);
  const registriesOf = (one: MountedRegistry): Registry[] => [one.registry, ...one.mounts.flatMap(registriesOf)];
  const format = formatOfFile(file) ?? detectFormat(text, FILE_FORMATS);
  return new Set(registry.mountFrom(text, withFormat({ file }, format)).flatMap(registriesOf));
}

/** One registry of all these modules, and of those of `--device`, with the mounts of `-x`. */
export function loadModules(invocation: Invocation, operands: readonly string[]): Loaded {
  const { flags } = invocation;
  const registry = createRegistry(flags, foldersOf(flags, operands));
  const modules = operands.length > 0 ? importAll(registry, flags, operands) : undefined;
  if (flags.nacm && !schemaOf(registry).implemented.has(NACM)) importAll(registry, flags, [NACM]);
  for (const each of [registry, ...mountAll(invocation, registry)]) reportWarnings(invocation, each);
  refuseUnusedFeatures([...featuresOf(flags).keys()].filter((module) => !holds(registry, module)));
  const names = [...new Set(modules?.map(moduleNameOf) ?? schemaOf(registry).implemented)];
  return {
    registry,
    names,
    get modules() {
      return modules ?? importInOrder(registry, names);
    },
  };
}
