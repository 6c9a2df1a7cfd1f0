import { type ErrorTag, YangError } from '../../base/error';
import type { Limits } from '../../base/limits';
import { IS_NAME, splitName } from '../../base/names';
import { isTextSource, readText } from '../../base/text';
import { listNames, quote, spellingHint } from '../../base/wording';
import { sourceOf } from '../../codec/format/data-format';
import { isQualifiedBy, type RawNode, rawNodeOf } from '../../codec/format/raw-node';
import { detectFormat } from '../../codec/formats';
import { LIBRARY } from './writer';

const QUALIFIERS = { prefixes: ['', LIBRARY, 'yanglib'], namespaces: [`urn:ietf:params:xml:ns:yang:${LIBRARY}`] };
const DATE = /^(\d{4}-\d\d-\d\d)?$/;
const DEEPEST_ENVELOPE = 3;

/** The revision is empty for a text that has none, and `undefined` if the library does not say. */
export interface Listed {
  readonly name: string;
  readonly revision: string | undefined;
}

export interface ListedModule extends Listed {
  readonly implemented: boolean;
  readonly features: readonly string[];
  readonly submodules: readonly Listed[];
}

/** A node of library data in either encoding. It is read without the schema, which a registry may not have. */
class Item {
  constructor(
    private readonly node: RawNode,
    private readonly path: string,
  ) {}

  private get value(): unknown {
    return this.node.value;
  }

  /** The instances of a child. Only the envelope may be in another namespace than the library's. */
  all(name: string, isEnvelope = false): Item[] {
    const path = isEnvelope ? '' : `${this.path}/${this.path ? '' : `${LIBRARY}:`}${name}`;
    const pathOf = (index: number, all: unknown[]): string => (path && all.length > 1 ? `${path}[${index + 1}]` : path);
    const members = this.node.members();
    if (!members)
      throw this.refuse(`Found ${quote(this.value)}. Expected an object${this.path ? '' : ', or JSON or XML text'}.`);
    return members
      .filter((member) => member.name === name && (isEnvelope || isQualifiedBy(member, QUALIFIERS)))
      .flatMap((member) => member.instances())
      .map((node, index, all) => new Item(node, pathOf(index, all)));
  }

  optional(name: string): Item | undefined {
    const [first, second] = this.all(name);
    if (second) throw second.refuse(`Found ${quote(name)} more than once. Expected one.`, 'bad-element');
    return first;
  }

  one(name: string): Item {
    const found = this.optional(name);
    if (!found) throw this.refuse(`Found no ${quote(name)}. Expected one.`, 'missing-element');
    return found;
  }

  text(pattern = /^/, expected = 'a string'): string {
    if (typeof this.value === 'string' && pattern.test(this.value)) return this.value;
    throw this.refuse(`Found ${quote(this.value)}. Expected ${expected}.`);
  }

  /** The entry of a list that this leaf refers to. */
  among(entries: readonly Item[]): Item {
    const names = entries.map((entry) => entry.one('name').text());
    const found = entries[names.indexOf(this.text())];
    if (found) return found;
    throw this.refuse(
      `Found ${quote(this.value)}. Expected a listed name: ${listNames(names) || 'there is none'}.`,
      'data-missing',
    );
  }

  refuse(message: string, tag: ErrorTag = 'invalid-value'): YangError {
    const at = this.node.position?.();
    return new YangError({ code: 'bad-library', tag, path: this.path || '/', at, message });
  }
}

function documentOf(data: unknown, limits: Limits): Item {
  if (!isTextSource(data)) return new Item(rawNodeOf(data), '');
  const text = readText(data);
  return new Item(detectFormat(text).readRaw(sourceOf(text, { strict: false, limits })), '');
}

const identifier = (item: Item): string => item.text(IS_NAME, 'a YANG identifier');

function listed(item: Item): Listed {
  const name = identifier(item.one('name'));
  return { name, revision: item.optional('revision')?.text(DATE, 'a date such as "2019-01-04", or ""') };
}

function listedModule(item: Item, implemented: boolean): ListedModule {
  const features = item.all('feature').map(identifier);
  return { ...listed(item), implemented, features, submodules: item.all('submodule').map(listed) };
}

function readModulesState(state: Item): ListedModule[] {
  const items = state.all('module');
  const modules = items.map((item) => {
    const type = item.one('conformance-type').text(/^(implement|import)$/, '"implement" or "import"');
    return listedModule(item, type === 'implement');
  });
  // A deviation applies only if its module is implemented, whatever that module's own entry says.
  const deviators = items.flatMap((item) => item.all('deviation').map(listed));
  const implemented = new Set(modules.flatMap(({ name, implemented }) => (implemented ? name : [])));
  const others = deviators.filter(({ name }) => !implemented.has(name));
  return [...modules, ...others.map((other) => ({ ...other, implemented: true, features: [], submodules: [] }))];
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

function readYangLibrary(library: Item, state: Item | undefined, datastore: string | undefined): ListedModule[] {
  const sets = moduleSetsOf(library, datastore);
  const items = sets.flatMap((set) => set.all('module'));
  for (const item of items) for (const deviation of item.all('deviation')) deviation.among(items);
  // Only the older tree can tell which features of an import-only module are on.
  const older = state ? readModulesState(state).filter(({ implemented }) => !implemented) : [];
  const importOnly = sets
    .flatMap((set) => set.all('import-only-module'))
    .map((item) => listedModule(item, false))
    .map((module) => {
      const twin = older.find(({ name, revision }) => name === module.name && revision === module.revision);
      return { ...module, features: twin?.features ?? [] };
    });
  return [...items.map((item) => listedModule(item, true)), ...importOnly];
}

/** The modules that library data lists, in either form. A module may come more than once. */
export function readLibrary(data: unknown, datastore: string | undefined, limits: Limits): ListedModule[] {
  const document = documentOf(data, limits);
  let top: Item | undefined = document;
  for (let depth = 0; top && depth < DEEPEST_ENVELOPE; depth++) {
    const [library, state] = [top.optional('yang-library'), top.optional('modules-state')];
    if (library && (!state || library.all('module-set').length > 0)) return readYangLibrary(library, state, datastore);
    if (state) return readModulesState(state);
    top = top.all('rpc-reply', true)[0] ?? top.all('data', true)[0];
  }
  const message = `Found no YANG library. Expected "${LIBRARY}:yang-library" or "${LIBRARY}:modules-state".`;
  throw document.refuse(message, 'missing-element');
}
