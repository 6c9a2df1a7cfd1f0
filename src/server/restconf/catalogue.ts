import type { Registry, Store } from 'yang-ts';
import { MONITORING, MONITORING_OUTLINE } from '../../front/restconf-monitoring';
import { Library } from '../resources/library';
import { monitoringData } from './monitoring';

/** What the server tells of itself: the YANG library, the monitoring data and the text of its modules. */
export class Catalogue {
  readonly libraryRevision: string;
  private readonly library: Library;
  private latest: { readonly root: string; readonly store: Store } | undefined;

  constructor(
    registry: Registry,
    private readonly streams: readonly string[],
  ) {
    this.library = new Library(registry, { sources: { [MONITORING]: MONITORING_OUTLINE }, outlines: [MONITORING] });
    this.libraryRevision = this.library.revision;
  }

  /** Whether a path or a name starts in one of its modules. */
  static covers(path: string): boolean {
    return /^\/?ietf-(yang-library|restconf-monitoring)(:|%3a)/i.test(path);
  }

  /** @param id `name@revision`, or the name of a module that has no revision. */
  textOf(id: string): string | undefined {
    return this.library.textOf(id)?.toString();
  }

  /** @param root The absolute URL of the API root, as the client knows it. */
  storeAt(root: string): Store {
    if (this.latest?.root !== root) {
      const data = {
        ...this.library.data((id) => `${root}/modules/${id}.yang`),
        ...monitoringData(root, this.streams),
      };
      this.latest = { root, store: this.library.own.decode(JSON.stringify(data), { content: 'all' }) };
    }
    return this.latest.store;
  }
}
