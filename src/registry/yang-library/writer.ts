import { schemaError } from '../../base/error';
import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import { type Module, revisionOf, withImports } from '../../schema/link/module';
import type { Schema } from '../../schema/nodes';
import { childrenOf, type Statement } from '../../syntax/statement';
import type { FeatureTest } from '../../types/type';

export const LIBRARY = 'ietf-yang-library';

export type LibraryRevision = '2016-06-21' | '2019-01-04' | '2016' | '2019' | 2016 | 2019;

export interface LibraryOptions {
  readonly revision?: LibraryRevision | undefined;
}

/** The revision is empty for a text that states none. */
export interface Revisioned {
  name: string;
  revision: string;
}

/** RFC 7895. */
export interface ModulesState {
  'module-set-id': string;
  module?: (Revisioned & {
    namespace: string;
    feature?: string[];
    deviation?: Revisioned[];
    'conformance-type': 'implement' | 'import';
    submodule?: Revisioned[];
  })[];
}

interface SetMember {
  name: string;
  revision?: string;
  namespace: string;
  submodule?: { name: string; revision?: string }[];
}

/** RFC 8525. */
export interface YangLibrary {
  'module-set': {
    name: string;
    module?: (SetMember & { feature?: string[]; deviation?: string[] })[];
    'import-only-module'?: SetMember[];
  }[];
  schema: { name: string; 'module-set': string[] }[];
  datastore?: { name: string; schema: string }[];
  'content-id': string;
}

export interface LibraryData {
  'ietf-yang-library:yang-library'?: YangLibrary;
  'ietf-yang-library:modules-state': ModulesState;
}

/** The modules and features that a YANG library reports. */
export interface Inventory {
  readonly modules: readonly Module[];
  readonly implemented: readonly Module[];
  readonly isOn: FeatureTest;
}

const SET_NAME = 'complete';

/** @param importOnly Modules to report even if nothing in the schema imports them. */
export function inventoryOf(schema: Schema, importOnly: readonly Module[]): Inventory {
  const modules = [...schema.modules.values()] as Module[];
  const implemented = modules.filter(({ name }) => schema.implemented.has(name));
  return { modules: withImports([...modules, ...importOnly]), implemented, isOn: schema.isOn };
}

/** The default dialect lets a revision be any word, but a library can only give a date or none. */
export function dateOf(text: Statement): string {
  return /^\d{4}-\d\d-\d\d$/.exec(revisionOf(text) ?? '')?.[0] ?? '';
}

function identify(text: Statement): Revisioned {
  return { name: text.argument!, revision: dateOf(text) };
}

/** 64-bit FNV-1a. */
function hash(content: unknown): string {
  let sum = 0xcbf29ce484222325n;
  for (const character of JSON.stringify(content))
    sum = BigInt.asUintN(64, (sum ^ BigInt(character.codePointAt(0)!)) * 0x100000001b3n);
  return sum.toString(16).padStart(16, '0');
}

/** RFC 7951 has no form for an empty list. */
function withoutEmpty<T extends object>(members: T): T {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value?.length !== 0)) as T;
}

/** Each once, in an order that does not depend on the order of loading. */
function sorted<T extends Revisioned>(entries: readonly T[]): T[] {
  const byKey = new Map(entries.map((entry) => [`${entry.name} ${entry.revision}`, entry]));
  return [...byKey.keys()].sort().map((key) => byKey.get(key)!);
}

/** The names of the other modules whose nodes a module deviates. */
function deviatedBy(module: Module): (string | undefined)[] {
  return module.sources
    .flatMap((source) =>
      childrenOf(source.statement, 'deviation').map(({ argument }) =>
        source.prefixes(splitName(argument!.split('/').at(-1)!.trim())[0]),
      ),
    )
    .filter((name) => name !== module.name);
}

export function modulesState({ modules, implemented, isOn }: Inventory): ModulesState {
  const deviators = implemented.filter(({ name }) => name).map((module) => ({ module, targets: deviatedBy(module) }));
  const entries = [...new Set([...modules.filter((module) => !implemented.includes(module)), ...implemented])]
    .filter(({ name }) => name)
    .map((module) => {
      const isImplemented = implemented.includes(module);
      const deviations = deviators.filter(({ targets }) => isImplemented && targets.includes(module.name));
      const features = module.definitionsOf('feature').filter(({ id }) => isOn(id));
      const { name, revision } = identify(module.statement);
      const details = withoutEmpty({
        // The default dialect lets a module go without a namespace, but its entry must have one.
        namespace: module.namespace || `urn:${name}`,
        feature: features.map(({ statement }) => statement.argument!).sort(),
        deviation: sorted(deviations.map((deviator) => identify(deviator.module.statement))),
        'conformance-type': isImplemented ? ('implement' as const) : ('import' as const),
        submodule: sorted(module.submodules.map(identify)),
      });
      return { name, revision, ...details };
    });
  const module = sorted(entries);
  return withoutEmpty({ 'module-set-id': hash(module), module });
}

/** The same catalogue as one module set, which every datastore uses. */
export function yangLibrary({ module: entries = [], 'module-set-id': id }: ModulesState): YangLibrary {
  const module: NonNullable<YangLibrary['module-set'][0]['module']> = [];
  const importOnly: SetMember[] = [];
  for (const entry of entries) {
    const { name, revision, namespace, feature = [] } = entry;
    const submodule = (entry.submodule ?? []).map(withoutEmpty);
    const deviation = (entry.deviation ?? []).map((deviator) => deviator.name);
    if (entry['conformance-type'] === 'import')
      importOnly.push({ name, revision, ...withoutEmpty({ namespace, submodule }) });
    else module.push(withoutEmpty({ name, revision, namespace, submodule, feature: [...feature], deviation }));
  }
  // RFC 7950 9.10.2: a datastore's name is an identity, which is a value only where its module is implemented.
  const datastores = module.some(({ name }) => name === 'ietf-datastores') ? ['running', 'operational'] : [];
  return withoutEmpty({
    'module-set': [withoutEmpty({ name: SET_NAME, module, 'import-only-module': importOnly })],
    schema: [{ name: SET_NAME, 'module-set': [SET_NAME] }],
    datastore: datastores.map((name) => ({ name: `ietf-datastores:${name}`, schema: SET_NAME })),
    'content-id': id,
  });
}

function wants2019({ implemented }: Inventory, options: unknown): boolean {
  const isTable = typeof options === 'object' && Object.keys(options ?? {}).every((name) => name === 'revision');
  const revision = isTable ? (options as LibraryOptions | null)?.revision : options;
  if (revision === undefined || revision === null)
    return implemented.some((module) => module.name === LIBRARY && (module.revision ?? '') >= '2019');
  const text = typeof revision === 'string' || typeof revision === 'number' ? String(revision) : '';
  if (/^(2016(-06-21)?|2019(-01-04)?)$/.test(text)) return text.startsWith('2019');
  const message = `Found ${quote(revision)}. Expected "2016-06-21" or "2019-01-04", alone or as the option "revision".`;
  throw schemaError({ code: 'bad-option', message });
}

/** The 2019 revision keeps `modules-state` with its mandatory leaf, so data of that form has both trees. */
export function libraryData(inventory: Inventory, options: unknown): LibraryData {
  const state = modulesState(inventory);
  return {
    ...(wants2019(inventory, options) && { 'ietf-yang-library:yang-library': yangLibrary(state) }),
    'ietf-yang-library:modules-state': state,
  };
}
