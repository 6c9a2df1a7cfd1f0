import { type Data, type Registry, Store, YangError } from 'yang-ts';
import { combine, quote } from '#engine';
import { NAMESPACES } from '../../netconf/messages';
import { Device, type Subscription } from '../device/device';
import type { Call } from '../device/operations';
import {
  DATASTORE_RULE,
  type DatastoreName,
  type GetOptions,
  type NotificationOptions,
  type ReadOptions,
} from '../device/types';
import { encode, type Reading } from '../push/changes';
import type { Difference, PushOptions } from '../push/options';
import type { Plan } from '../push/plan';
import { notSupported } from '../setup/failures';
import { checkOptions, oneOf, RULES, type Settings } from '../setup/options';
import { HostKeys } from '../ssh/known-hosts';
import { discover } from './discovery';
import { filterFor, retrieve } from './retrieval';
import { Session } from './session';
import { Transaction } from './transaction';
import { leaf, wellFormed } from './xml';

/** RFC 5277 4: the namespace of the two notifications that mark the end of a replay and of a subscription. */
const MARKS = 'urn:ietf:params:xml:ns:netmod:notification';

export interface EditConfigOptions {
  /** By default it is the candidate if the device has one, and else `running`. */
  readonly target?: DatastoreName | undefined;
  readonly defaultOperation?: 'merge' | 'replace' | 'none' | undefined;
  readonly testOption?: 'test-then-set' | 'set' | 'test-only' | undefined;
  readonly errorOption?: 'stop-on-error' | 'continue-on-error' | 'rollback-on-error' | undefined;
}

export interface CommitOptions {
  /** Makes a confirmed commit, which a later `commit` must confirm within these seconds. */
  readonly confirmWithin?: number | undefined;
  /** Lets a confirmed commit outlive the session. Any session confirms it by giving the same text as `persistId`. */
  readonly persist?: string | undefined;
  readonly persistId?: string | undefined;
}

function datastore(parameter: 'source' | 'target', name: DatastoreName): string {
  const [expected, isName] = DATASTORE_RULE;
  if (isName(name)) return `<${parameter}><${name}/></${parameter}>`;
  throw new YangError({ code: 'bad-option', message: `Found the datastore ${quote(name)}. Expected ${expected}.` });
}

/** A device over NETCONF. Beside what every device has, it has the other operations of RFC 6241. */
export class NetconfDevice extends Device {
  readonly protocol = 'netconf';
  readonly capabilities: readonly string[];
  readonly sessionId: number;
  readonly #session: Session;
  readonly #settings: Settings;

  /** @internal */
  constructor(session: Session, settings: Settings, registry: Registry, deviceFile: string, mountsFile?: string) {
    super(settings, registry, deviceFile, mountsFile);
    this.#session = session;
    this.#settings = settings;
    this.capabilities = session.capabilities;
    this.sessionId = session.id;
  }

  /** @internal */
  static async open(settings: Settings): Promise<NetconfDevice> {
    const session = await Session.open(settings, new HostKeys(settings));
    try {
      return new NetconfDevice(session, settings, ...(await discover(session, settings)));
    } catch (error) {
      session.cut();
      throw error;
    }
  }

  /** Sends the XML of any operation unchecked, and gives the text of the reply. */
  async rpc(xml: string): Promise<string> {
    return (await this.#session.request(wellFormed(xml, this.registry.limits))).text;
  }

  /** Checks and sends the content of a `<config>`, as XML with its operations, or as data. */
  async editConfig(edit: string | Store | Data, options: EditConfigOptions = {}): Promise<void> {
    checkOptions(options, {
      target: DATASTORE_RULE,
      defaultOperation: oneOf('merge', 'replace', 'none'),
      testOption: oneOf('test-then-set', 'set', 'test-only'),
      errorOption: oneOf('stop-on-error', 'continue-on-error', 'rollback-on-error'),
    });
    const config =
      typeof edit === 'string' ? `<config>${wellFormed(edit, this.registry.limits)}</config>` : this.#config(edit);
    const faults = typeof edit === 'string' ? this.registry.check(edit, { content: 'edit' }) : [];
    if (faults.length > 0) throw combine(faults);
    const parameters = [
      datastore('target', options.target ?? this.#writable),
      leaf('default-operation', options.defaultOperation),
      leaf('test-option', options.testOption),
      leaf('error-option', options.errorOption),
    ];
    await this.#session.request(`<edit-config>${parameters.join('')}${config}</edit-config>`);
  }

  /** Replaces the whole of `target` with a datastore or with data. */
  async copyConfig(source: DatastoreName | Store | Data, target: DatastoreName): Promise<void> {
    await this.#session.request(`<copy-config>${datastore('target', target)}${this.#source(source)}</copy-config>`);
  }

  async deleteConfig(target: DatastoreName): Promise<void> {
    await this.#session.request(`<delete-config>${datastore('target', target)}</delete-config>`);
  }

  async lock(target: DatastoreName = this.#writable): Promise<void> {
    await this.#session.request(`<lock>${datastore('target', target)}</lock>`);
  }

  async unlock(target: DatastoreName = this.#writable): Promise<void> {
    await this.#session.request(`<unlock>${datastore('target', target)}</unlock>`);
  }

  async validate(source: DatastoreName | Store | Data = this.#writable): Promise<void> {
    await this.#session.request(`<validate>${this.#source(source)}</validate>`);
  }

  async commit(options: CommitOptions = {}): Promise<void> {
    checkOptions(options, { confirmWithin: RULES.wholeSeconds, persist: RULES.text, persistId: RULES.text });
    const { confirmWithin, persist, persistId } = options;
    const isConfirmed = (confirmWithin ?? persist) !== undefined;
    if (isConfirmed) this.#requireConfirmedCommit();
    const parameters =
      leaf('confirm-timeout', confirmWithin) + leaf('persist', persist) + leaf('persist-id', persistId);
    await this.#session.request(`<commit>${isConfirmed ? '<confirmed/>' : ''}${parameters}</commit>`);
  }

  async cancelCommit(persistId?: string): Promise<void> {
    await this.#session.request(`<cancel-commit>${leaf('persist-id', persistId)}</cancel-commit>`);
  }

  async discardChanges(): Promise<void> {
    await this.#session.request('<discard-changes/>');
  }

  async killSession(sessionId: number): Promise<void> {
    await this.#session.request(`<kill-session>${leaf('session-id', sessionId)}</kill-session>`);
  }

  /** @internal */
  protected retrieve(content: 'config' | 'all', options: ReadOptions): Promise<Reading> {
    return retrieve(this.#session, this.registry, content, options);
  }

  /** @internal */
  protected checkPush({ confirmWithin }: PushOptions): void {
    if (!this.#session.has('candidate', 'writableRunning'))
      throw notSupported('The device has no candidate, and its running configuration cannot be written.');
    if (confirmWithin !== undefined) this.#requireConfirmedCommit();
  }

  /** @internal */
  protected send(plan: Plan, scope: GetOptions, options: PushOptions): Promise<Difference> {
    return new Transaction(this.#session, this.registry, this.#settings, scope, options).run(plan);
  }

  /** @internal */
  protected async invoke({ request, isAction }: Call): Promise<string> {
    const xml = encode(request, 'xml');
    return (await this.#session.request(isAction ? `<action xmlns="${NAMESPACES.yang}">${xml}</action>` : xml)).text;
  }

  /** @internal RFC 5277 has no way to end a subscription but to end its session. */
  protected async subscribe(options: NotificationOptions): Promise<Subscription> {
    if (!this.#session.has('notification')) throw notSupported('The device sends no notifications.');
    const parameters = [
      leaf('stream', options.stream),
      filterFor(this.#session, this.registry, options),
      leaf('startTime', options.startTime?.toISOString()),
      leaf('stopTime', options.stopTime?.toISOString()),
    ].join('');
    const session = await this.#session.another();
    try {
      await session.subscribe(
        `<create-subscription xmlns="${NAMESPACES.notification}">${parameters}</create-subscription>`,
      );
    } catch (error) {
      await session.close();
      throw error;
    }
    async function* messages(): AsyncGenerator<string> {
      for (;;) {
        const { root, text } = await session.nextNotification();
        const mark = root.children.find(({ namespace }) => namespace === MARKS);
        if (mark?.name === 'notificationComplete') return;
        if (!mark) yield text;
      }
    }
    return { messages: messages(), end: () => session.cut() };
  }

  /** @internal */
  protected disconnect(): Promise<void> {
    return this.#session.close();
  }

  get #writable(): DatastoreName {
    return this.#session.has('candidate') ? 'candidate' : 'running';
  }

  /** A device that does not know `<confirmed/>` might pass over it, and commit for good. */
  #requireConfirmedCommit(): void {
    if (!this.#session.has('candidate') || !this.#session.has('confirmedCommit10', 'confirmedCommit11'))
      throw notSupported('The device has no confirmed commit.');
  }

  #config(data: Store | Data): string {
    return `<config>${encode(data instanceof Store ? data : this.registry.eval(data, { partial: true }), 'xml')}</config>`;
  }

  #source(source: DatastoreName | Store | Data): string {
    return typeof source === 'string' ? datastore('source', source) : `<source>${this.#config(source)}</source>`;
  }
}
