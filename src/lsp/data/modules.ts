import path from 'node:path';
import { Registry, YangError } from 'yang-ts';
import { DEFAULT_LIMITS, detectFormat, importInOrder, quote, schemaOf, withFormat } from '#engine';
import { MODULE_FILE, readBytes } from '../../front/files';
import { FILE_FORMATS, formatOfFile } from '../../front/formats';
import { statOf } from '../../node/disk';
import type { Document } from '../document';
import { Project } from '../project';

/** The modules that a project's data follows. */
export interface DataModules {
  /** If there is a fault, it has what could be loaded in spite of that, which still serves hover and completion. */
  readonly registry: Registry;
  /** Why data cannot be checked. */
  readonly fault?: YangError;
}

export const namesModules = ({ settings }: Project): boolean => Boolean(settings.modules?.length || settings.device);
const isWithin = (file: string, target: string): boolean => file === target || file.startsWith(target + path.sep);
const badSetting = (message: string): YangError => new YangError({ code: 'bad-option', message });

/** The modules in these folders whose text in the editor is not that on disk. */
function unsavedIn({ root, settings, open }: Project, folders: readonly string[]): Document[] {
  const disk = new Project(root, settings, new Map());
  return [...open.values()].filter(
    ({ file, text }) =>
      MODULE_FILE.test(file) && folders.some((folder) => isWithin(file, folder)) && disk.read(file)?.text !== text,
  );
}

function load(project: Project, lenientModules: boolean): Registry {
  const { modules = [], device, features = {} } = project.settings;
  const missing = project.search.find((folder) => !statOf(folder)?.isDirectory());
  if (missing) throw badSetting(`The setting "search" names ${missing}, which is no folder.`);
  const paths = modules.filter((spec) => path.isAbsolute(spec));
  const search = [...project.search, ...paths.map((spec) => (MODULE_FILE.test(spec) ? path.dirname(spec) : spec))];
  const unsaved = unsavedIn(project, search);
  const sources = Object.fromEntries(unsaved.map(({ file, text }) => [path.basename(file), text]));
  const options = { search, sources, features, lenientModules, strict: true };
  const registry = device
    ? Registry.fromLibrary(readBytes(device, DEFAULT_LIMITS.inputSize), { ...options, file: device })
    : new Registry(options);
  const edited = unsaved.filter(({ file }) => paths.some((spec) => isWithin(file, spec)));
  const { implemented } = schemaOf(registry);
  const others = modules.filter((spec) => !implemented.has(spec) && !edited.some(({ file }) => file === spec));
  importInOrder(registry, [...others, ...edited.map(({ file, text }) => ({ file, content: text }))]);
  return registry;
}

/** Gives the fault of the setting `mounts`, if it has one. The registry is then as it was. */
function mountIn(registry: Registry, project: Project): YangError | undefined {
  const { mounts: file } = project.settings;
  if (!file) return undefined;
  try {
    const text = project.read(file)?.text;
    if (text === undefined) return badSetting(`The setting "mounts" names ${file}, which cannot be read.`);
    registry.mountFrom(text, withFormat({ file }, formatOfFile(file) ?? detectFormat(text, FILE_FORMATS)));
    return undefined;
  } catch (error) {
    if (error instanceof YangError) return error;
    throw error;
  }
}

function attempt(project: Project, lenientModules: boolean): Registry | YangError {
  try {
    return load(project, lenientModules);
  } catch (error) {
    if (error instanceof YangError) return error;
    throw error;
  }
}

export function loadModules(project: Project): DataModules {
  const { device, features = {}, lenientModules } = project.settings;
  if (!namesModules(project)) {
    const message = 'No modules are named for it. Set "modules" or "device" under the "yang" key of package.json.';
    return { registry: new Registry(), fault: badSetting(message) };
  }
  const isLenient = Boolean(lenientModules || device);
  const loaded = attempt(project, isLenient);
  if (loaded instanceof YangError) {
    const rest = isLenient ? undefined : attempt(project, true);
    if (rest instanceof Registry) mountIn(rest, project);
    return { registry: rest instanceof Registry ? rest : new Registry(), fault: loaded };
  }
  const fault = mountIn(loaded, project);
  if (fault) return { registry: loaded, fault };
  const stray = Object.keys(features).find((module) => !schemaOf(loaded).modules.has(module));
  if (stray === undefined) return { registry: loaded };
  return { registry: loaded, fault: badSetting(`The setting "features" names ${quote(stray)}, which is not loaded.`) };
}
