import { Registry, YangError } from 'yang-ts';
import {
  combine,
  deviceError,
  Offsets,
  type RawNode,
  raiseRpcErrors,
  readXml,
  schemaOf,
  type XmlElement,
} from '#engine';
import { MONITORING, MONITORING_OUTLINE } from '../../front/restconf-monitoring';
import { DeviceModules, idOf, listedIn, type ModuleId } from '../device/modules';
import { describersAt, type Route, registryWithMounts } from '../device/mounts';
import { descendants, libraryEntriesIn, moduleIdIn, rawNodeOf, textIn } from '../device/raw-nodes';
import { unlessRefused } from '../setup/failures';
import type { Settings } from '../setup/options';
import { HttpClient, type HttpReply, type HttpRequest } from './http';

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
  mountsFile: string | undefined = undefined;
  capabilities: string[] = [];
  /** The path of each module's text, by its id. */
  private readonly locations = new Map<string, string>();
  private readonly takenFields = new Map<string, boolean>();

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
    const path = `${this.root}/data/${MONITORING}:restconf-state/${part}`;
    const reply = await unlessRefused(this.request({ path }));
    return reply && rawNodeOf(reply.text, this.settings.limits);
  }

  /** RFC 8040 7.1 and RFC 8072 2.3. */
  refusalIn({ status, text }: HttpReply): YangError {
    const document = rawNodeOf(text, this.settings.limits);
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
    for (const each of texts) this.noteLocations(each);
    this.deviceFile = text;
    const modules = new DeviceModules(text, settings, (module) => this.fetchText(module));
    [this.registry, this.mountsFile] = await registryWithMounts(modules, settings, (routes) =>
      this.describeMounts(routes),
    );
  }

  private noteLocations(reply: string): void {
    for (const entry of libraryEntriesIn(rawNodeOf(reply, this.settings.limits))) {
      const path = pathIn(textIn(entry, 'location') ?? textIn(entry, 'schema'));
      if (path) this.locations.set(idOf(moduleIdIn(entry)), path);
    }
  }

  private async fetchText(module: ModuleId): Promise<string | undefined> {
    const path = this.locations.get(idOf(module));
    // RFC 8040 9 has every server implement this module, and 3.7 lets it keep the text to itself.
    if (!path && module.name === MONITORING) return MONITORING_OUTLINE;
    return path && (await this.request({ path, headers: { accept: 'application/yang, */*;q=0.1' } })).text;
  }

  /** A name in `fields` that the schema lacks fails the whole request, so each is tried alone first. */
  private async describeMounts(routes: readonly Route[]): Promise<string | undefined> {
    const get = async (fields: readonly string[]): Promise<string | undefined> => {
      const path = `${this.root}/data?fields=${encodeURIComponent([...new Set(fields)].join(';'))}`;
      return (await unlessRefused(this.request({ path })))?.text;
    };
    const fields: string[] = [];
    for (const route of routes) {
      const ways = [
        '',
        ...route.map((_, index) =>
          route
            .slice(0, index + 1)
            .map(({ member }) => `${member}/`)
            .join(''),
        ),
      ];
      const keys = route.flatMap(({ layout }, index) => layout.keys.map(({ member }) => ways[index + 1] + member));
      for (const { module, name } of describersAt(route)) {
        const field = `${ways.at(-1)}${module}:${name}`;
        if (!this.takenFields.has(field)) this.takenFields.set(field, (await get([field])) !== undefined);
        if (this.takenFields.get(field)) fields.push(...keys, field);
      }
    }
    const reply = fields.length > 0 ? await get(fields) : undefined;
    if (reply) this.locateMounted(reply);
    return reply;
  }

  /** A mounted library may give no locations. Its modules are then looked for in the folder that has the others. */
  private locateMounted(reply: string): void {
    const sample = [...this.locations].find(([id, path]) => path.endsWith(`/${id}.yang`));
    const folder = sample?.[1].replace(/[^/]*$/, '');
    this.noteLocations(reply);
    for (const id of libraryEntriesIn(rawNodeOf(reply, this.settings.limits)).map(moduleIdIn).map(idOf))
      if (folder && !this.locations.has(id)) this.locations.set(id, `${folder}${id}.yang`);
  }
}
