import { type Data, type LibraryData, Registry, type Yang } from 'yang-ts';
import { moduleTextsOf, mountedModulesOf, schemaOf } from '#engine';

export const LIBRARY = 'ietf-yang-library';
const DATASTORES = 'ietf-datastores';
export const STATE = `${LIBRARY}:modules-state` as const;
const SETS = `${LIBRARY}:yang-library` as const;

interface Entry {
  name: string;
  revision?: string;
  submodule?: Entry[];
}

export const idOf = ({ name, revision }: Entry): string => (revision ? `${name}@${revision}` : name);

function idOfText(text: Yang): string {
  const dates = text.exprs.filter(({ kind }) => kind === 'revision').map(({ tag }) => String(tag));
  return idOf({ name: String(text.tag), revision: /^\d{4}-\d\d-\d\d$/.exec(dates.sort().at(-1) ?? '')?.[0] });
}

/** Each module once. A later entry takes the place of an earlier one. */
function distinct<Item extends Entry>(...lists: (Item[] | undefined)[]): Item[] {
  return [...new Map(lists.flatMap((list) => list ?? []).map((entry) => [idOf(entry), entry])).values()];
}

/** The modules through which a protocol tells of the server. */
export interface OwnModules {
  /** Our text of each, by name. */
  readonly sources: Readonly<Record<string, string>>;
  /** Those whose text is only an outline of the published module. It is not offered, and gives way to the user's. */
  readonly outlines?: readonly string[];
}

/** The YANG library of a server, and the texts of its modules: the user's, and those of one protocol. */
export class Library {
  /** Holds the protocol's modules apart from the user's, whose schema and stored data they must not alter. */
  readonly own: Registry;
  readonly revision: string;
  /** The entries of the libraries of all mounted schemas. Their texts are given out as well. */
  readonly mounted: NonNullable<LibraryData[typeof STATE]['module']>;
  private readonly texts: Map<string, Yang>;

  constructor(
    private readonly registry: Registry,
    { sources: given, outlines = [] }: OwnModules,
  ) {
    const { modules, implemented } = schemaOf(registry);
    const theirs = new Map(moduleTextsOf(registry).map((text) => [idOfText(text), text]));
    const sources = { ...given };
    for (const name of [LIBRARY, DATASTORES, ...outlines]) {
      const text = modules.has(name) && theirs.get(idOf(modules.get(name)!));
      if (text) sources[name] = text.toString();
    }
    this.own = new Registry({ sources });
    for (const name of [LIBRARY, ...Object.keys(given), ...(implemented.has(DATASTORES) ? [DATASTORES] : [])])
      this.own.import(name);
    const ours = moduleTextsOf(this.own).filter(({ tag }) => !outlines.includes(String(tag)));
    const mounted = mountedModulesOf(schemaOf(registry));
    this.mounted = mounted.flatMap(({ state }) => state.module ?? []);
    const others = [...mounted.flatMap(({ texts }) => texts), ...ours];
    this.texts = new Map([...others.map((text) => [idOfText(text), text] as const), ...theirs]);
    this.revision = schemaOf(this.own).modules.get(LIBRARY)!.revision ?? '';
  }

  /** @param id `name@revision`, or the name of a module that has no revision. */
  textOf(id: string): Yang | undefined {
    return this.texts.get(id);
  }

  /** @param locate Gives the URL of a text, where there is one. */
  data(locate?: (id: string) => string): Data {
    const ours = this.own.library();
    const theirs = this.registry.library(ours[SETS] ? 2019 : 2016);
    const located = (entry: Entry, leaf: 'schema' | 'location'): Data => {
      const url = this.texts.has(idOf(entry)) ? locate?.(idOf(entry)) : undefined;
      const submodule = entry.submodule?.map((each) => located(each, leaf));
      return { ...entry, [leaf]: leaf === 'schema' ? url : url && [url], submodule };
    };
    const all = [...ours[STATE].module!, ...(theirs[STATE].module ?? [])];
    const implemented = all.filter((entry) => entry['conformance-type'] === 'implement');
    const module = distinct(all, implemented).map((entry) => located(entry, 'schema'));
    const state = { [STATE]: { ...theirs[STATE], module } };
    if (!ours[SETS]) return state;

    const sets = [ours, theirs].map((data: LibraryData) => data[SETS]!['module-set'][0]!);
    const ids = new Set(implemented.map(idOf));
    const imported = distinct(...sets.map((set) => set['import-only-module'])).filter((entry) => !ids.has(idOf(entry)));
    const set = {
      name: sets[0]!.name,
      module: distinct(...sets.map((each) => each.module)).map((entry) => located(entry, 'location')),
      'import-only-module': imported.map((entry) => located(entry, 'location')),
    };
    return { ...state, [SETS]: { ...theirs[SETS], 'module-set': [set] } };
  }
}
