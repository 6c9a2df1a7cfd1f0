import { YangError } from '../../base/error';
import type { Limits } from '../../base/limits';
import { IS_NAME, splitName } from '../../base/names';
import { isTextSource, readText } from '../../base/text';
import { listNames, quote, spellingHint } from '../../base/wording';
import { sourceOf } from '../../codec/format/data-format';
import { rawNodeOf } from '../../codec/format/raw-node';
import { detectFormat } from '../../codec/formats';
import { readCapabilities } from './hello';
import { DATE, Item, type Listed, type ListedModule, type Slips } from './items';
import { LIBRARY } from './writer';

const DEEPEST_ENVELOPE = 4;
const ENVELOPES = ['rpc-reply', 'data', 'hello', 'netconf-state'];

export interface ListingOptions {
  readonly datastore: string | undefined;
  /** The name that errors give. */
  readonly file: string | undefined;
  readonly limits: Limits;
  readonly slips: Slips;
}

type ReadingOptions = Pick<ListingOptions, 'datastore' | 'slips'>;

function documentOf(data: unknown, { limits, file }: ListingOptions): Item {
  if (!isTextSource(data)) return new Item(rawNodeOf(data), '');
  const text = readText(data, file);
  return new Item(detectFormat(text).readRaw(sourceOf(text, { strict: false, limits }, file)), '');
}

const identifier = (item: Item): string => item.text(IS_NAME, 'a YANG identifier');

function listed(item: Item): Listed {
  const name = identifier(item.one('name'));
  const revision = item.optional('revision')?.text(DATE, 'a date such as "2019-01-04", or ""');
  return { name, revision, at: item.position };
}

function readEach<T>(entries: readonly Item[], slips: Slips, read: (entry: Item) => T): T[] {
  return slips.named(entries).flatMap((entry) => slips.attempt(() => [read(entry)]) ?? []);
}

function listedModule(item: Item, implemented: boolean, slips: Slips): ListedModule {
  const features = item.all('feature').flatMap((feature) => slips.attempt(() => identifier(feature)) ?? []);
  const namespace = item.all('namespace')[0]?.text();
  return {
    ...listed(item),
    namespace,
    implemented,
    features,
    submodules: readEach(item.all('submodule'), slips, listed),
  };
}

function readModulesState(state: Item, slips: Slips): ListedModule[] {
  const items = state.all('module');
  const modules = readEach(items, slips, (item) => {
    const type = slips.attempt(() =>
      item.one('conformance-type').text(/^(implement|import)$/, '"implement" or "import"'),
    );
    return listedModule(item, type !== 'import', slips);
  });
  // A deviation applies only if its module is implemented, whatever that module's own entry says.
  const deviators = items.flatMap((item) => readEach(item.all('deviation'), slips, listed));
  const implemented = new Set(modules.flatMap(({ name, implemented }) => (implemented ? name : [])));
  const others = deviators.filter(({ name }) => !implemented.has(name));
  return [
    ...modules,
    ...others.map((other) => ({ ...other, namespace: undefined, implemented: true, features: [], submodules: [] })),
  ];
}

function moduleSetsOf(library: Item, wanted: string | undefined): Item[] {
  const sets = library.all('module-set');
  const datastores = library.all('datastore');
  const names = datastores.map((datastore) => datastore.one('name').text());
  const locals = names.map((name) => splitName(name)[1]);
  const find = (name: string): Item | undefined =>
    datastores[names.indexOf(name)] ?? datastores[locals.indexOf(splitName(name)[1])];
  // RFC 8342 5.3: the schema of <operational> takes in those of the configuration datastores.
  const datastore = wanted === undefined ? (find('operational') ?? find('running') ?? datastores[0]) : find(wanted);
  if (datastore) {
    const schema = datastore.one('schema').among(library.all('schema'));
    return schema.all('module-set').map((name) => name.among(sets));
  }
  if (wanted === undefined || datastores.length === 0) return sets;
  const message = `Found the datastore ${quote(wanted)}. Expected one that the library lists: ${listNames(locals)}.`;
  throw new YangError({ code: 'bad-option', message, hint: spellingHint(splitName(wanted)[1], locals) });
}

function readYangLibrary(library: Item, state: Item | undefined, { datastore, slips }: ReadingOptions): ListedModule[] {
  const sets = moduleSetsOf(library, datastore);
  const items = slips.named(sets.flatMap((set) => set.all('module')));
  const modules = readEach(items, slips, (item) => listedModule(item, true, slips));
  const names = new Set(modules.map(({ name }) => name));
  for (const deviation of items.flatMap((item) => item.all('deviation'))) {
    slips.attempt(() => names.has(deviation.text()) || deviation.among(items));
  }
  // Only the older tree can tell which features of an import-only module are on.
  const older = state ? readModulesState(state, slips).filter(({ implemented }) => !implemented) : [];
  const importOnly = readEach(
    sets.flatMap((set) => set.all('import-only-module')),
    slips,
    (item) => listedModule(item, false, slips),
  ).map((module) => {
    const twin = older.find(({ name, revision }) => name === module.name && revision === module.revision);
    return { ...module, features: twin?.features ?? [] };
  });
  return [...modules, ...importOnly];
}

/** The modules of the library, in either form, that is among the children of a node. */
export function libraryIn(holder: Item, options: ReadingOptions): ListedModule[] | undefined {
  const [library, state] = [holder.optional('yang-library'), holder.optional('modules-state')];
  if (library && (!state || library.all('module-set').length > 0)) return readYangLibrary(library, state, options);
  return state && readModulesState(state, options.slips);
}

/** The modules that a `<hello>` or library data in either form lists. A module may come more than once. */
export function readLibrary(data: unknown, options: ListingOptions): ListedModule[] {
  const document = documentOf(data, options);
  let top: Item | undefined = document;
  for (let depth = 0; top && depth < DEEPEST_ENVELOPE; depth++) {
    const modules = libraryIn(top, options);
    if (modules) return modules;
    const [capabilities] = top.all('capabilities', true);
    if (capabilities) return readCapabilities(capabilities, options.slips);
    const outer: Item = top;
    top = ENVELOPES.flatMap((name) => outer.all(name, true))[0];
  }
  const message = `Found no YANG library. Expected "${LIBRARY}:yang-library", "${LIBRARY}:modules-state" or a <hello>.`;
  throw document.refuse(message, 'missing-element');
}
