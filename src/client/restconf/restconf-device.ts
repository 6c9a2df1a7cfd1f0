import { YangError } from 'yang-ts';
import { listNames, printResourcePath, quote } from '#engine';
import { Device, type Subscription } from '../device/device';
import { type Call, filterPath } from '../device/operations';
import { descendants, textIn } from '../device/raw-nodes';
import { readReply } from '../device/replies';
import type { GetOptions, NotificationOptions, ReadOptions } from '../device/types';
import type { Reading } from '../push/changes';
import type { Difference, PushOptions } from '../push/options';
import type { Plan } from '../push/plan';
import { PushError, stopIfAborted } from '../push/push-error';
import { notSupported } from '../setup/failures';
import { type Api, pathIn } from './api';
import { eventsIn } from './events';
import type { HttpReply, HttpRequest } from './http';
import { callRequest, requestsFor } from './writes';

/** How often a push starts again because others have changed other parts of the datastore. */
const MOST_ATTEMPTS = 5;
const KEEP_ALIVE_MILLISECONDS = 15_000;

function withQuery(path: string, parameters: Record<string, string | undefined>): string {
  const pairs = Object.entries(parameters).flatMap(([name, value]) =>
    value ? `${name}=${encodeURIComponent(value)}` : [],
  );
  return pairs.length > 0 ? `${path}${path.includes('?') ? '&' : '?'}${pairs.join('&')}` : path;
}

/** A device over RESTCONF. */
export class RestconfDevice extends Device {
  readonly protocol = 'restconf';
  readonly capabilities: readonly string[];
  readonly #api: Api;

  /** @internal */
  constructor(api: Api) {
    super(api.settings, api.registry, api.deviceFile, api.mountsFile);
    this.#api = api;
    this.capabilities = api.capabilities;
  }

  /** @internal */
  protected async retrieve(
    content: 'config' | 'all',
    options: ReadOptions,
  ): Promise<Reading & Pick<HttpReply, 'etag'>> {
    const { filter = '/', xpath, source = 'running', defaults } = options;
    if (xpath !== undefined || filter.trimStart().startsWith('<') || source !== 'running')
      throw notSupported('RESTCONF has only the running datastore, and only a path as a filter.');
    const at = printResourcePath(filterPath(this.registry, filter));
    const resource = `${this.#api.root}/data${at === '/' ? '' : at}`;
    const reply = await this.#api.http.request({ path: withQuery(resource, { content, 'with-defaults': defaults }) });
    const isAbsent = reply.status === 204 || (reply.status === 404 && at !== '/');
    if (reply.status !== 200 && !isAbsent) throw this.#api.refusalIn(reply);
    const reading = isAbsent
      ? readReply(this.registry, '{}', content)
      : readReply(this.registry, reply.text, content, at);
    return { ...reading, etag: at === '/' ? reply.etag : undefined };
  }

  /** @internal */
  protected checkPush({ confirmWithin }: PushOptions): void {
    if (confirmWithin !== undefined) throw notSupported('RESTCONF has no confirmed commit.');
  }

  /** @internal RESTCONF has no locks. The entity tag of the datastore tells whether it is still as it was read. */
  protected async send(plan: Plan, scope: GetOptions, { signal }: PushOptions): Promise<Difference> {
    let refused: { readonly etag: string; readonly error: unknown } | undefined;
    for (let attempt = 1; ; attempt++) {
      // The tag of a part is not that of the datastore, and it is asked for first so that it cannot be the newer.
      const head = { method: 'HEAD', path: `${this.#api.root}/data?content=config` };
      const whole = scope.filter === undefined ? undefined : await this.#api.http.request(head);
      const reading = await this.retrieve('config', scope);
      const { etag } = whole ?? reading;
      // The status 412 is also that of a broken constraint (RFC 8040 7).
      if (refused && refused.etag === etag) throw refused.error;
      const difference = await plan.against(reading);
      if (difference.changes.length === 0) return difference;
      const requests = await requestsFor(this.#api, difference.changes, difference.after);
      const condition = this.#api.has('yang-patch') && etag?.startsWith('"') ? etag : undefined;
      const refusal = await this.#write(requests, condition, signal);
      if (!refusal) return difference;
      const error = this.#api.refusalIn(refusal);
      if (refusal.status !== 412 || !condition || attempt === MOST_ATTEMPTS) throw error;
      refused = { etag: condition, error };
    }
  }

  /** @internal */
  protected async invoke({ resource, isAction, module, input }: Call): Promise<string> {
    const path = `${this.#api.root}/${isAction ? 'data' : 'operations'}${resource}`;
    return (await this.#api.request(callRequest(path, module, input))).text;
  }

  /** @internal */
  protected async subscribe(options: NotificationOptions): Promise<Subscription> {
    const { stream = 'NETCONF', filter, xpath, startTime, stopTime } = options;
    if (filter !== undefined) throw notSupported('RESTCONF filters notifications only by XPath.');
    const streams = descendants(await this.#api.monitored('streams'), 'stream');
    const accesses = descendants(
      streams.find((each) => textIn(each, 'name') === stream),
      'access',
    );
    const access = accesses.find((each) => textIn(each, 'encoding') === 'json') ?? accesses[0];
    const location = access && pathIn(textIn(access, 'location'));
    if (!location) {
      const names = listNames(streams.flatMap((each) => textIn(each, 'name') ?? []));
      throw notSupported(`The device has no stream ${quote(stream)}. It has ${names || 'none'}.`);
    }
    const query = { filter: xpath, 'start-time': startTime?.toISOString(), 'stop-time': stopTime?.toISOString() };
    const request = { path: withQuery(location, query), headers: { accept: 'text/event-stream' } };
    const response = await this.#api.http.stream(request);
    if ('status' in response) throw this.#api.refusalIn(response);
    response.on('error', () => {}).socket.setKeepAlive(true, KEEP_ALIVE_MILLISECONDS);
    return { messages: eventsIn(response, this.#api.settings), end: () => response.destroy() };
  }

  /** @internal */
  protected async disconnect(): Promise<void> {
    this.#api.http.close();
  }

  /** Gives the refusal of the first request, after which nothing has changed. Any other failure is thrown. */
  async #write(requests: readonly HttpRequest[], etag?: string, signal?: AbortSignal): Promise<HttpReply | undefined> {
    for (const [done, request] of requests.entries()) {
      let isOpenEnded = false;
      try {
        stopIfAborted(signal);
        isOpenEnded = true;
        const headers = { ...request.headers, ...(etag && { 'if-match': etag }) };
        const reply = await this.#api.http.request({ ...request, headers });
        if (reply.status < 300) continue;
        // A gateway that gives up does not know what became of the request.
        isOpenEnded = reply.status === 502 || reply.status === 504;
        if (done === 0 && !isOpenEnded) return reply;
        throw this.#api.refusalIn(reply);
      } catch (error) {
        if (error instanceof YangError && /^(cannot-connect|login-failed)$/.test(error.code)) isOpenEnded = false;
        if (done === 0) throw new PushError(error, isOpenEnded ? 'unknown' : 'unchanged');
        const note = `The device has no YANG Patch, so each change is a request, and ${done} of ${requests.length} were made.`;
        throw new PushError(error, 'partly-changed', [note]);
      }
    }
    return undefined;
  }
}
