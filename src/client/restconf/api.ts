import { Registry, YangError } from 'yang-ts';
import {
  combine,
  detectFormat,
  deviceError,
  Offsets,
  type RawNode,
  raiseRpcErrors,
  readXml,
  Slips,
  schemaOf,
  sourceOf,
  type XmlElement,
} from '#engine';
import { idOf, listedIn, registryOf } from '../device/modules';
import { unlessRefused } from '../setup/failures';
import type { Settings } from '../setup/options';
import { HttpClient, type HttpReply, type HttpRequest } from './http';

/** The nodes of a name at any depth. The protocol's own data is read without modules, which a device may not list. */
export function descendants(node: RawNode | undefined, name: string): RawNode[] {
  return (node?.members() ?? []).flatMap((member) =>
    member.instances().flatMap((each) => [...(member.name === name ? [each] : []), ...descendants(each, name)]),
  );
}

export function textIn(node: RawNode, name: string): string | undefined {
  const value = node
    .members()
    ?.find((member) => member.name === name)
    ?.instances()[0]?.value;
  return typeof value === 'string' ? value : undefined;
}

/** The path of a URL that the device gave. It often knows itself by another address than ours. */
export function pathIn(url: string | undefined): string | undefined {
  const base = 'http://device.invalid';
  if (!url || !URL.canParse(url, base)) return undefined;
  const { pathname, search } = new URL(url, base);
  return pathname + search;
}

/** The resources of a RESTCONF server (RFC 8040 3). */
export class Api {
  readonly http: HttpClient;
  root = '';
  registry = new Registry();
  deviceFile = '';
  capabilities: string[] = [];

  private constructor(readonly settings: Settings) {
    this.http = new HttpClient(settings);
  }

  static async open(settings: Settings): Promise<Api> {
    const api = new Api(settings);
    await api.http.prepare();
    api.root = settings.address.path || (await api.findRoot());
    await api.loadModules();
    const capabilities = await api.monitored('capabilities');
    api.capabilities = descendants(capabilities, 'capability').map(({ value }) => `${value}`);
    return api;
  }

  has(capability: string): boolean {
    return this.capabilities.some((uri) => uri.startsWith(`urn:ietf:params:restconf:capability:${capability}:`));
  }

  /** Gives the reply if it is a success, and else throws the device's errors. */
  async request(request: HttpRequest): Promise<HttpReply> {
    const reply = await this.http.request(request);
    if (reply.status >= 200 && reply.status < 300) return reply;
    throw this.refusalIn(reply);
  }

  /** A part of `ietf-restconf-monitoring` (RFC 8040 9.1). */
  async monitored(part: 'capabilities' | 'streams'): Promise<RawNode | undefined> {
    const path = `${this.root}/data/ietf-restconf-monitoring:restconf-state/${part}`;
    const reply = await unlessRefused(this.request({ path }));
    return reply && this.rawNodeOf(reply.text);
  }

  /** RFC 8040 7.1 and RFC 8072 2.3. */
  refusalIn({ status, text }: HttpReply): YangError {
    const document = this.rawNodeOf(text);
    const carrier = `HTTP status ${status}`;
    const reports = descendants(document, 'error').slice(0, this.settings.limits.errors);
    if (reports.length === 0) return deviceError({ carrier, field: () => undefined, info: [] });
    if (!text.trimStart().startsWith('<'))
      return combine(
        reports.map((report) => deviceError({ carrier, field: (name) => textIn(report, name), info: [] })),
      );
    // In XML, a path needs the prefixes that are declared around it.
    const errorsIn = (element: XmlElement): XmlElement[] =>
      element.name === 'error' ? [element] : element.children.flatMap(errorsIn);
    const elements = errorsIn(readXml(text, new Offsets(text, undefined), this.settings.limits));
    return combine(raiseRpcErrors(elements, schemaOf(this.registry)));
  }

  private rawNodeOf(text: string): RawNode | undefined {
    const source = sourceOf(text, { strict: false, limits: this.settings.limits }, undefined);
    return new Slips({ strict: true, lenient: true }).attempt(() => detectFormat(text).readRaw(source));
  }

  /** RFC 8040 3.1. */
  private async findRoot(): Promise<string> {
    const request = { path: '/.well-known/host-meta', headers: { accept: 'application/xrd+xml' } };
    const links = (await unlessRefused(this.request(request)))?.text.match(/<Link\b[^<>]*>/g);
    const link = links?.find((each) => /\brel\s*=\s*["']restconf["']/.test(each));
    return pathIn(/\bhref\s*=\s*["']([^"']*)/.exec(link ?? '')?.[1])?.replace(/\/$/, '') ?? '/restconf';
  }

  private async loadModules(): Promise<void> {
    const { settings } = this;
    const library = `${this.root}/data/ietf-yang-library:`;
    const newer = (await unlessRefused(this.request({ path: `${library}yang-library` })))?.text;
    const older = await this.http.request({ path: `${library}modules-state` });
    const texts = [newer ?? [], older.status === 200 ? older.text : []].flat();
    const text = texts.find((each) => listedIn(each, settings.limits).length > 0);
    if (text === undefined) {
      const message = `Found no YANG library at ${settings.address.name}${library}modules-state, where the HTTP status is ${older.status}.`;
      throw new YangError({ code: 'bad-library', message, hint: 'The URL must be the root of a RESTCONF API.' });
    }
    const locations = new Map<string, string>();
    const entries = texts
      .map((each) => this.rawNodeOf(each))
      .flatMap((top) => ['module', 'import-only-module', 'submodule'].flatMap((name) => descendants(top, name)));
    for (const entry of entries) {
      const path = pathIn(textIn(entry, 'location') ?? textIn(entry, 'schema'));
      if (path) locations.set(idOf({ name: textIn(entry, 'name') ?? '', revision: textIn(entry, 'revision') }), path);
    }
    this.deviceFile = text;
    this.registry = await registryOf(text, settings, async (module) => {
      const path = locations.get(idOf(module));
      return path && (await this.request({ path, headers: { accept: 'application/yang, */*;q=0.1' } })).text;
    });
  }
}
