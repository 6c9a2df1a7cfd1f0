import { type Data, type Registry, Store, YangError } from 'yang-ts';
import { decodePartial, encode, type Reading } from '../push/changes';
import { type Difference, PUSH_RULES, type PushOptions, type PushResult } from '../push/options';
import { type Intent, Plan } from '../push/plan';
import { PushError, stopIfAborted, unlessAborted } from '../push/push-error';
import { checkOptions, type Settings } from '../setup/options';
import { Call } from './operations';
import { readNotification } from './replies';
import {
  type DeviceNotification,
  GET_RULES,
  type GetOptions,
  NOTIFICATION_RULES,
  type NotificationOptions,
  type Notifications,
  READ_RULES,
  type ReadOptions,
} from './types';

/** @internal The messages of one subscription. */
export interface Subscription {
  readonly messages: AsyncIterable<string>;
  end(): void;
}

/** How a store was read, and what it held then. */
interface Origin {
  readonly json: string;
  readonly options: GetOptions;
}

/** A device, over either protocol. */
export abstract class Device {
  abstract readonly protocol: 'netconf' | 'restconf';
  /** The URIs of what the device can do. */
  abstract readonly capabilities: readonly string[];
  readonly #settings: Settings;
  readonly #origins = new WeakMap<object, Origin>();
  readonly #subscriptions = new Set<() => void>();
  #pushes: Promise<unknown> = Promise.resolve();

  /** @internal */
  constructor(
    settings: Settings,
    /** The device's modules, with its features and deviations. */
    readonly registry: Registry,
    /** The text of its YANG library or its `<hello>`, as `Registry.fromLibrary` and `--device` take it. */
    readonly deviceFile: string,
    /** If it has mounts, the text that describes them, as `registry.mountFrom` and `-x` take it. */
    readonly mountsFile: string | undefined,
  ) {
    this.#settings = settings;
  }

  /** @internal */
  protected abstract retrieve(content: 'config' | 'all', options: ReadOptions): Promise<Reading>;
  /** @internal Throws if the device cannot take a push with these options. */
  protected abstract checkPush(options: PushOptions): void;
  /** @internal Reads the configuration, and sends what the plan makes of it. */
  protected abstract send(plan: Plan, scope: GetOptions, options: PushOptions): Promise<Difference>;
  /** @internal Gives the text of the reply. */
  protected abstract invoke(call: Call): Promise<string>;
  /** @internal */
  protected abstract subscribe(options: NotificationOptions): Promise<Subscription>;
  /** @internal */
  protected abstract disconnect(): Promise<void>;

  /** The configuration, as live data that can be changed and pushed. What did not fit the modules is in its `warnings`. */
  async read(options: ReadOptions = {}): Promise<Store> {
    checkOptions(options, READ_RULES);
    const { store } = await this.retrieve('config', options);
    const { source = 'running', ...scope } = options;
    if (source === 'running') this.#origins.set(store, { json: encode(store), options: scope });
    return store;
  }

  /** The configuration and the state. */
  async get(options: GetOptions = {}): Promise<Store> {
    checkOptions(options, GET_RULES);
    return (await this.retrieve('all', options)).store;
  }

  /** Sends what was changed in data that `read` gave, or merges other data. It rejects with a `PushError`. */
  push(config: Store | Data, options: PushOptions = {}): Promise<PushResult> {
    // Two pushes at once would share the session's locks and its candidate.
    const pushed = this.#pushes.then(() => this.#push(config, options));
    this.#pushes = pushed.catch(() => {});
    return pushed.catch((error) => {
      throw error instanceof PushError ? error : new PushError(error, 'unchanged');
    });
  }

  /** Calls the rpc or action at a path. Its input and its output are RFC 7951 data, and both are checked. */
  async call(path: string, input?: Data): Promise<Data> {
    const call = new Call(this.registry, path, input);
    return call.outputIn(await this.invoke(call), this.#settings.onWarning);
  }

  /** Subscribes at once, over a connection of its own, which ends with the iteration. */
  notifications(options: NotificationOptions = {}): Notifications {
    checkOptions(options, NOTIFICATION_RULES);
    const { registry } = this;
    const { onWarning } = this.#settings;
    const subscribed = this.subscribe(options);
    const ready = subscribed.then(() => {});
    // The iteration throws the same error, so a caller need not wait for `ready`.
    ready.catch(() => {});
    let hasEnded = false;
    const end = (): void => {
      hasEnded = true;
      this.#subscriptions.delete(end);
      options.signal?.removeEventListener('abort', end);
      subscribed.then((subscription) => subscription.end()).catch(() => {});
    };
    this.#subscriptions.add(end);
    options.signal?.addEventListener('abort', end);
    if (options.signal?.aborted) end();
    async function* read(): AsyncGenerator<DeviceNotification, undefined> {
      try {
        for await (const text of (await subscribed).messages) {
          if (hasEnded) return;
          yield readNotification(registry, text, onWarning);
        }
      } catch (error) {
        if (!hasEnded) throw error;
      } finally {
        end();
      }
    }
    const events = read();
    const notifications: Notifications = {
      ready,
      next: () => events.next(),
      // A generator would first finish waiting for its next event.
      return: () => {
        end();
        return events.return(undefined);
      },
      [Symbol.asyncIterator]: () => notifications,
    };
    return notifications;
  }

  /** Ends the session and its subscriptions. It never rejects. */
  async close(): Promise<void> {
    for (const end of this.#subscriptions) end();
    await this.disconnect();
  }

  /** A copy, so that writes to the user's data during the push do not reach it. */
  #copyOf(data: Store | Data): Store {
    const { registry } = this;
    return decodePartial(registry, encode(data instanceof Store ? data : registry.eval(data, { partial: true })));
  }

  async #push(config: Store | Data, options: PushOptions): Promise<PushResult> {
    checkOptions(options, PUSH_RULES);
    if (options.confirm && options.confirmWithin === undefined)
      throw new YangError({ code: 'bad-option', message: 'Found "confirm" without "confirmWithin".' });
    this.checkPush(options);
    const origin = this.#origins.get(config);
    const scope = origin?.options ?? {};
    const intent: Intent = {
      data: this.#copyOf(config),
      base: options.base ? this.#copyOf(options.base) : origin && decodePartial(this.registry, origin.json),
      isEdited: origin !== undefined,
      isFiltered: (scope.filter ?? scope.xpath) !== undefined,
    };
    const plan = new Plan(this.registry, intent, options, this.#settings.onWarning);
    const { approve, dryRun, signal } = options;
    // The question comes before the locks, so that nobody else waits while a person thinks.
    if (approve || dryRun) {
      const difference = await plan.against(await this.retrieve('config', scope));
      const isWanted = !dryRun && difference.changes.length > 0;
      const isApproved = isWanted && (await unlessAborted(approve?.(difference) ?? true, signal));
      stopIfAborted(signal);
      const base = difference.changes.length > 0 ? (intent.base ?? difference.before) : plan.wanted;
      if (!isApproved) return { ...difference, sent: false, base };
    }
    const difference = await this.send(plan, scope, options);
    if (origin) this.#origins.set(config, { ...origin, json: encode(plan.wanted) });
    return { ...difference, sent: difference.changes.length > 0, base: plan.wanted };
  }
}
