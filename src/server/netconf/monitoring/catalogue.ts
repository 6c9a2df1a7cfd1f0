import type { Data, Registry, Store, Yang } from 'yang-ts';
import { replaceIllegalCharacters, type Shape } from '#engine';
import { CAPABILITIES, type CapabilityName } from '../../../netconf/capabilities';
import { STREAM } from '../../live/streams';
import { idOf, LIBRARY, Library, STATE } from '../../resources/library';
import type { Counters, Session } from '../sessions/session';
import type { Sessions } from '../sessions/sessions';
import { MONITORING, OWN_SOURCES, STREAMS } from './modules';

const PLAIN_CAPABILITIES: readonly CapabilityName[] = [
  'base10',
  'base11',
  'writableRunning',
  'candidate',
  'confirmedCommit10',
  'confirmedCommit11',
  'rollbackOnError',
  'validate10',
  'validate11',
  'xpath',
  'notification',
  'interleave',
];
/** The features of ietf-netconf that stand for capabilities which the server lacks. */
const LACKING_FEATURES = ['startup', 'url'];

/** An entry of the YANG library (RFC 7895). */
interface ListedModule {
  name: string;
  revision: string;
  namespace: string;
  'conformance-type': string;
  feature?: string[];
  deviation?: { name: string }[];
  submodule?: { name: string; revision: string }[];
}

/** A module or a submodule that `get-schema` gives. */
export interface ListedSchema {
  readonly identifier: string;
  readonly version: string;
  readonly namespace: string;
  readonly text: Yang;
}

/** RFC 6020 5.6.4. */
function capabilityOf({ name, revision, namespace, feature, deviation }: ListedModule): string {
  const parameters = {
    module: name,
    revision,
    features: feature?.join(),
    deviations: deviation?.map((one) => one.name).join(),
  };
  const query = Object.entries(parameters).flatMap(([key, value]) => (value ? `${key}=${value}` : []));
  return `${namespace}?${query.join('&')}`;
}

/** A counter of 32 bits starts again at zero (RFC 6991 3). */
function wrapped(counters: Counters | Readonly<Record<string, number>>): Data {
  return Object.fromEntries(Object.entries(counters).map(([name, count]) => [name, count % 2 ** 32]));
}

/** How RFC 6022 and RFC 6470 name the user of a session. */
export function describeSession({ id, user, address }: Pick<Session, 'id' | 'user' | 'address'>) {
  return { username: replaceIllegalCharacters(user.name), 'session-id': id, 'source-host': address || undefined };
}

/** What a NETCONF server tells of itself: its capabilities, its modules, and the data of RFC 6022 and RFC 5277 3.2.5. */
export class Catalogue {
  readonly capabilities: readonly string[];
  readonly schemas: readonly ListedSchema[];
  readonly own: Registry;
  readonly store: Store;

  /** @param datastores Gives the entries of the list `datastore`. */
  constructor(registry: Registry, sessions: Sessions, datastores: () => Data[] | Promise<Data[]>) {
    const library = new Library(registry, { sources: OWN_SOURCES });
    const data = library.data();
    const modules: ListedModule[] = data[STATE].module;
    for (const module of modules.filter(({ name }) => name === 'ietf-netconf'))
      module.feature = module.feature?.filter((feature) => !LACKING_FEATURES.includes(feature)) ?? [];
    this.own = library.own;
    this.capabilities = [
      ...PLAIN_CAPABILITIES.map((name) => CAPABILITIES[name]),
      `${CAPABILITIES.withDefaults}?basic-mode=explicit&also-supported=report-all,report-all-tagged,trim`,
      `${CAPABILITIES.yangLibrary10}?revision=${library.revision}&module-set-id=${data[STATE]['module-set-id']}`,
      ...modules.filter((module) => module['conformance-type'] === 'implement').map(capabilityOf),
    ];
    const schemas = [...modules, ...library.mounted].flatMap((module) =>
      [module, ...(module.submodule ?? [])].flatMap((entry) => {
        const text = library.textOf(idOf(entry));
        const { namespace } = module;
        return text
          ? [[idOf(entry), { identifier: entry.name, version: entry.revision, namespace, text }] as const]
          : [];
      }),
    );
    this.schemas = [...new Map(schemas).values()];
    this.bindLiveState(sessions, datastores);
    this.store = this.own.decode(JSON.stringify({ ...data, ...this.fixedState() }), { content: 'all' });
  }

  /** Whether a top node is one that the catalogue fills, even if the user's registry has its module too. */
  static covers({ module }: Shape): boolean {
    return module === LIBRARY || module === MONITORING || module === STREAMS;
  }

  private fixedState(): Data {
    const schema = this.schemas.flatMap(({ identifier, version, namespace }) =>
      ['yang', 'yin'].map((format) => ({ identifier, version, format, namespace, location: ['NETCONF'] })),
    );
    const stream = [{ name: STREAM, description: 'Every notification of the server.', replaySupport: false }];
    return {
      [`${MONITORING}:netconf-state`]: { capabilities: { capability: this.capabilities }, schemas: { schema } },
      [`${STREAMS}:netconf`]: { streams: { stream } },
    };
  }

  private bindLiveState(sessions: Sessions, datastores: () => Data[] | Promise<Data[]>): void {
    const describe = (session: Session): Data => ({
      ...describeSession(session),
      transport: `${MONITORING}:netconf-ssh`,
      'login-time': session.loginTime.toISOString(),
      ...wrapped(session.counters),
    });
    this.own.import(MONITORING).bind({
      '/netconf-state/datastores': { get: async () => ({ datastore: await datastores() }) },
      '/netconf-state/sessions': { get: () => ({ session: [...sessions.open.values()].map(describe) }) },
      '/netconf-state/statistics': {
        get: () => ({
          'netconf-start-time': sessions.startTime.toISOString(),
          ...wrapped(sessions.statistics),
          ...wrapped(sessions.totals),
        }),
      },
    });
  }
}
