import { type Data, type LibraryData, Registry, type Store, type Yang } from 'yang-ts';
import { moduleTextsOf, type Schema, schemaOf } from '#engine';
import { MONITORING, MONITORING_OUTLINE, monitoringData } from './monitoring';

const LIBRARY = 'ietf-yang-library';
const DATASTORES = 'ietf-datastores';
const STATE = `${LIBRARY}:modules-state` as const;
const SETS = `${LIBRARY}:yang-library` as const;

interface Entry {
  name: string;
  revision?: string;
  submodule?: Entry[];
}

const idOf = ({ name, revision }: Entry): string => (revision ? `${name}@${revision}` : name);

function idOfText(text: Yang): string {
  const dates = text.exprs.filter(({ kind }) => kind === 'revision').map(({ tag }) => String(tag));
  return idOf({ name: String(text.tag), revision: /^\d{4}-\d\d-\d\d$/.exec(dates.sort().at(-1) ?? '')?.[0] });
}

/** Each module once. A later entry takes the place of an earlier one. */
function distinct<Item extends Entry>(...lists: (Item[] | undefined)[]): Item[] {
  return [...new Map(lists.flatMap((list) => list ?? []).map((entry) => [idOf(entry), entry])).values()];
}

/** What the server tells of itself: the YANG library, the monitoring data and the text of its modules. */
export class Catalogue {
  readonly libraryRevision: string;
  /** Holds the two modules apart from the user's, whose schema and stored data they must not alter. */
  private readonly own: Registry;
  private readonly texts: Map<string, Yang>;
  private latest: { readonly root: string; readonly store: Store } | undefined;

  constructor(
    private readonly registry: Registry,
    private readonly streams: readonly string[],
  ) {
    const { modules, implemented } = schemaOf(registry);
    const theirs = new Map(moduleTextsOf(registry).map((text) => [idOfText(text), text]));
    const sources: Record<string, string> = { [MONITORING]: MONITORING_OUTLINE };
    for (const name of [LIBRARY, MONITORING, DATASTORES]) {
      const text = modules.has(name) && theirs.get(idOf(modules.get(name)!));
      if (text) sources[name] = text.toString();
    }
    this.own = new Registry({ sources });
    for (const name of [LIBRARY, MONITORING, ...(implemented.has(DATASTORES) ? [DATASTORES] : [])])
      this.own.import(name);
    // The outline is not the published module, so it is not offered as that.
    const ours = moduleTextsOf(this.own).filter(({ tag }) => tag !== MONITORING);
    this.texts = new Map([...ours.map((text) => [idOfText(text), text] as const), ...theirs]);
    this.libraryRevision = this.schema.modules.get(LIBRARY)!.revision ?? '';
  }

  /** Whether a path or a name starts in one of its modules. */
  static covers(path: string): boolean {
    return /^\/?ietf-(yang-library|restconf-monitoring)(:|%3a)/i.test(path);
  }

  private get schema(): Schema {
    return schemaOf(this.own);
  }

  /** @param id `name@revision`, or the name of a module that has no revision. */
  textOf(id: string): string | undefined {
    return this.texts.get(id)?.toString();
  }

  /** @param root The absolute URL of the API root, as the client knows it. */
  storeAt(root: string): Store {
    if (this.latest?.root !== root) {
      const data = { ...this.library(root), ...monitoringData(root, this.streams) };
      this.latest = { root, store: this.own.decode(JSON.stringify(data), { content: 'all' }) };
    }
    return this.latest.store;
  }

  private library(root: string): Data {
    const ours = this.own.library();
    const theirs = this.registry.library(ours[SETS] ? 2019 : 2016);
    const located = (entry: Entry, leaf: 'schema' | 'location'): Data => {
      const url = this.texts.has(idOf(entry)) ? `${root}/modules/${idOf(entry)}.yang` : undefined;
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
