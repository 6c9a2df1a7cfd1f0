import { cursorOf } from '#engine';
import { type Api, decodeSegment, type Exchange, type Failure, HttpError } from '../http/exchange';
import { type EventStreams, eventStreams, STREAM } from '../live/streams';
import type { Target } from '../resources/target';
import type { Settings } from '../setup/settings';
import type { ServedStore } from '../storage/served-store';
import { Catalogue } from './catalogue';
import { sendHostMeta, sendLibraryVersion, sendModule, sendOperations, sendRoot } from './discovery';
import { describeErrors, statusOf } from './errors';
import { ACCEPT_PATCH, ENCODINGS, NO_CACHE, preferredFormat, sendData } from './media';
import { invoke } from './operations';
import { read } from './reads';
import { ROOT, restconfName, rootUrl, type Service } from './service';
import { findTarget, notFound } from './target';
import { write } from './writes';
import { failYangPatch } from './yang-patch';

const HOST_META = '/.well-known/host-meta';
const READING = ['GET', 'HEAD'];

interface Resource {
  /** Beside OPTIONS. */
  readonly methods: readonly string[];
  /** Those that `Allow` leaves out, since they always fail here. `answer` says why, which helps more than a 405. */
  readonly futile?: readonly string[];
  answer(): void | Promise<void>;
}

const readOnly = (answer: Resource['answer']): Resource => ({ methods: READING, answer });

function editingMethods({ shape: { node }, isDatastore, isCollection }: Target): string[] {
  // RFC 8040 3.4: a client cannot delete the datastore resource.
  if (isDatastore) return ['POST', 'PUT', 'PATCH'];
  if (!node.config) return [];
  const hasChildren = node.kind === 'container' || node.kind === 'list';
  return [...(hasChildren || isCollection ? ['POST'] : []), 'PUT', 'PATCH', 'DELETE'];
}

/** A write names one instance, and a key goes only with its entry. */
function futileMethods({ shape, isCollection }: Target): string[] {
  if (isCollection) return ['POST', 'PUT', 'PATCH', 'DELETE'];
  return shape.isKey ? ['DELETE'] : [];
}

class Restconf implements Api, Service {
  readonly streams: EventStreams;
  private builtCatalogue: Catalogue | undefined;

  constructor(
    readonly served: ServedStore,
    settings: Settings,
  ) {
    this.streams = eventStreams(served, settings);
  }

  get catalogue(): Catalogue {
    this.builtCatalogue ??= new Catalogue(this.served.registry, [STREAM]);
    return this.builtCatalogue;
  }

  owns(path: string): boolean {
    return path === ROOT || path === HOST_META || path.startsWith(`${ROOT}/`);
  }

  async handle(exchange: Exchange): Promise<void> {
    const { method } = exchange;
    const { methods, futile = [], answer } = this.resourceOf(exchange);
    if (methods.includes(method)) return answer();
    const offered = methods.filter((each) => !futile.includes(each));
    const headers = { Allow: [...offered, 'OPTIONS'].join(', '), ...(offered.includes('PATCH') && ACCEPT_PATCH) };
    if (method === 'OPTIONS') return exchange.send(200, { ...NO_CACHE, ...headers });
    const message = `Found the method ${method}. This resource takes ${headers.Allow}.`;
    throw new HttpError(405, message, 'operation-not-supported', headers);
  }

  fail(exchange: Exchange, failure: Failure): void {
    const root = this.served.unsynced.shape;
    const { format } = preferredFormat(exchange);
    if (failYangPatch(root, exchange, failure, format)) return;
    const status = statusOf(failure);
    const text = format.print(restconfName('errors'), describeErrors(root, failure.error, status));
    sendData(exchange, status, format, text, failure.headers);
  }

  close(): void {
    this.streams.close();
  }

  private resourceOf(exchange: Exchange): Resource {
    if (exchange.path === HOST_META) return readOnly(() => sendHostMeta(exchange));
    const path = exchange.path.slice(ROOT.length).replace(/\/$/, '');
    if (path === '') return readOnly(() => sendRoot(this, exchange));
    if (path === '/yang-library-version') return readOnly(() => sendLibraryVersion(this, exchange));
    if (path === '/operations') return readOnly(() => sendOperations(this, exchange));
    const [, family, rest = ''] = /^\/(data|operations)(\/.*)?$/s.exec(path) ?? [];
    if (family) return this.modelled(exchange, rest, family === 'operations');
    const [, id] = /^\/modules\/([^/]+)\.yang$/.exec(path) ?? [];
    if (id) return readOnly(() => sendModule(this, exchange, decodeSegment(id)));
    const [, stream, encoding] = /^\/streams\/([^/]+)\/([^/]+)$/.exec(path) ?? [];
    const format = ENCODINGS.find(({ name }) => name === encoding);
    if (!stream || !format || decodeSegment(stream) !== STREAM) throw notFound(exchange.path);
    return readOnly(() => this.streams.serve(exchange, format));
  }

  private modelled(exchange: Exchange, path: string, mustBeRpc: boolean): Resource {
    const root = Catalogue.covers(path) ? cursorOf(this.catalogue.storeAt(rootUrl(exchange))) : this.served.unsynced;
    const target = findTarget(root.shape, path);
    // RFC 8528 5: a mounted rpc is called as an action of its mount point.
    if ((target.isOperation && target.steps.length === 1) !== mustBeRpc) throw notFound(exchange.path);
    if (target.isOperation) return { methods: ['POST'], answer: () => invoke(this, exchange, target) };
    return {
      methods: [...READING, ...editingMethods(target)],
      futile: futileMethods(target),
      answer: () => (READING.includes(exchange.method) ? read : write)(this, exchange, target),
    };
  }
}

/** RESTCONF (RFC 8040) with YANG Patch (RFC 8072). */
export function restconfApi(served: ServedStore, settings: Settings): Api & { readonly streams: EventStreams } {
  return new Restconf(served, settings);
}
