import type { Property, Store } from 'yang-ts';
import { type Api, decodeSegment, type Exchange, HttpError } from '../http/exchange';
import { isObject } from '../http/json';
import { failAsJson, requireMethod, sendJson } from '../http/replies';
import { isOperation } from '../resources/schema';
import { describeCrash, type Log } from '../setup/log';
import type { ServedStore } from '../storage/served-store';
import { conform, readJson, unwrap } from './bodies';
import { Describer } from './describe';
import type { Names } from './names';
import { contentOf, countOf, pageHeaders, pageOf, show, wrapped } from './reads';
import { isReachable, locate, notFound, type Target, uriOf, withNode } from './target';

const READING = ['GET', 'HEAD', 'OPTIONS'];

function methodsOf({ node, isEntry }: Target): readonly string[] {
  if (isOperation(node)) return ['POST', 'OPTIONS'];
  if (!node.config) return READING;
  return node.kind === 'list' && !isEntry ? [...READING, 'POST'] : [...READING, 'PUT', 'DELETE'];
}

function printOutput(output: unknown): string {
  return JSON.stringify(output, function (this: Record<string, unknown>, name, value) {
    const given = this[name];
    if (given instanceof Uint8Array) return Buffer.from(given).toString('base64');
    return typeof value === 'bigint' ? `${value}` : value;
  });
}

/** The REST API of yang-express. */
export function restApi(served: ServedStore, names: Names, log: Log): Api {
  const describer = new Describer(names);
  const write = <Result>(target: Target, action: (node: Property) => Result): Promise<Awaited<Result>> =>
    served.write((store) => withNode(store, target, action));

  async function get(exchange: Exchange, target: Target): Promise<void> {
    const page = pageOf(exchange, target);
    if (!page) return sendJson(exchange, 200, wrapped(target.node, await served.read((store) => show(store, target))));
    const [content, total] = await served.read((store) =>
      Promise.all([show(store, target, page), countOf(store, target)]),
    );
    const headers = pageHeaders(exchange.base + uriOf(target.resource), page, total);
    sendJson(exchange, 200, wrapped(target.node, content), headers);
  }

  /** The write is durable, so a failure to read it back must not look like a refusal. The reply is then what was sent. */
  async function readBack(sent: unknown, read: (store: Store) => Promise<string>): Promise<string> {
    try {
      return await served.read(read);
    } catch (error) {
      if (!(error instanceof HttpError)) log(`error: ${describeCrash(error)}`);
      return JSON.stringify(sent);
    }
  }

  async function contentFor(exchange: Exchange, { node }: Target): Promise<unknown> {
    const content = unwrap(names, node, await readJson(exchange, served.unsynced));
    if (content === undefined || content === null)
      throw new HttpError(400, `Found no data. Expected the JSON of ${node.name}.`);
    return conform(names, node, content);
  }

  async function put(exchange: Exchange, target: Target): Promise<void> {
    const given = await contentFor(exchange, target);
    const content = target.isEntry && Array.isArray(given) && given.length === 1 ? given[0] : given;
    if ((target.isEntry || target.node.kind === 'container') && !isObject(content))
      throw new HttpError(400, `Expected one JSON object, with members of ${target.node.name}.`);
    const resource = await write(target, (node) => node.merge(content).resourcePath);
    const reply = await readBack(content, (store) => show(store, { ...target, resource }));
    sendJson(exchange, 200, wrapped(target.node, reply), { 'content-location': exchange.base + uriOf(resource) });
  }

  async function create(exchange: Exchange, target: Target): Promise<void> {
    const { node } = target;
    const entries = [await contentFor(exchange, target)].flat();
    if (entries.length === 0 || !entries.every(isObject))
      throw new HttpError(400, `Expected an entry of ${node.name} as a JSON object, or an array of one or more.`);
    const created = await write(target, (list) => list.create(entries).changes.map(({ resourcePath }) => resourcePath));
    const reply = await readBack(entries, async (store) => {
      const read = async (path: string): Promise<string | undefined> => {
        const entry = store.resource(path);
        return entry && contentOf(entry, { node, isEntry: true });
      };
      const contents = node.keys.length > 0 ? await Promise.all(created.map(read)) : [];
      return `[${entries.map((entry, index) => contents[index] ?? JSON.stringify(entry)).join()}]`;
    });
    const isAddressable = created.length === 1 && node.keys.length > 0;
    sendJson(
      exchange,
      201,
      wrapped(node, reply),
      isAddressable ? { location: exchange.base + uriOf(created[0]!) } : {},
    );
  }

  async function call(exchange: Exchange, target: Target): Promise<void> {
    const parameters = target.node.children[0]!;
    const body = unwrap(names, parameters, (await readJson(exchange, served.unsynced)) ?? {}, target.node);
    const input = conform(names, parameters, unwrap(names, parameters, body));
    if (!isObject(input)) throw new HttpError(400, `Expected a JSON object, with the input of ${target.node.name}.`);
    const reply = await write(target, async (operation) => {
      if (!isReachable(operation, target)) throw notFound(target);
      return printOutput(await operation.do(input));
    });
    if (reply === undefined) exchange.send(204);
    else sendJson(exchange, 200, reply);
  }

  async function remove(exchange: Exchange, target: Target): Promise<void> {
    await write(target, (property) => {
      const isImplied = target.node.kind === 'container' && !target.node.presence && isReachable(property, target);
      if (!property.active && !isImplied) throw notFound(target);
      property.delete();
    });
    exchange.send(204);
  }

  async function describe(exchange: Exchange, target: Target): Promise<void> {
    const exists = await served.read((store) =>
      withNode(store, target, (property) =>
        isOperation(target.node) ? typeof property.data === 'function' : property.enumerable,
      ),
    );
    const description = describer.resource(target.node, uriOf(target.resource), exists);
    sendJson(exchange, 200, JSON.stringify(description), { allow: methodsOf(target).join(', ') });
  }

  return {
    owns(path) {
      try {
        return names.find(undefined, decodeSegment(path.split('/', 2)[1] ?? '')).length > 0;
      } catch {
        return false;
      }
    },
    handle(exchange) {
      const { method, path } = exchange;
      if (!path.startsWith('/')) throw new HttpError(400, 'The path must start with "/".');
      const target = locate(names, path);
      requireMethod(exchange, methodsOf(target));
      if (method === 'POST') return (isOperation(target.node) ? call : create)(exchange, target);
      if (method === 'PUT') return put(exchange, target);
      if (method === 'DELETE') return remove(exchange, target);
      return (method === 'OPTIONS' ? describe : get)(exchange, target);
    },
    fail: failAsJson,
  };
}
