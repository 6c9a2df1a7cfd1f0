import {
  applyLooseEdit,
  type Cursor,
  cursorOf,
  type DataPath,
  printRestPath,
  propertyOf,
  type Readable,
  resourceAt,
  type Shape,
} from '#engine';
import { type Api, decodeSegment, type Exchange, HttpError, prefersMinimal } from '../http/exchange';
import { isObject } from '../http/json';
import { failAsJson, requireMethod, sendJson } from '../http/replies';
import { readableBy } from '../resources/rights';
import type { Target } from '../resources/target';
import { describeCrash, type Log } from '../setup/log';
import type { ServedStore } from '../storage/served-store';
import { conform, readJson, unwrap } from './bodies';
import { describeResource } from './describe';
import { findChildren } from './names';
import { contentOf, countOf, pageHeaders, pageOf, requireReadable, show, showsAny, wrapped } from './reads';
import { findTarget, isReachable, notFound, pathOf, placeOf, withNode } from './target';

const READING = ['GET', 'HEAD', 'OPTIONS'];
const MINIMAL = { 'preference-applied': 'return=minimal' };

type Reading<Result> = (root: Cursor, readable: Readable | undefined) => Result;

function methodsOf({ shape, isOperation, isCollection }: Target): readonly string[] {
  if (isOperation) return ['POST', 'OPTIONS'];
  if (!shape.node.config) return READING;
  return shape.kind === 'list' && isCollection ? [...READING, 'POST'] : [...READING, 'PUT', 'DELETE'];
}

function printOutput(output: unknown): string {
  return JSON.stringify(output, function (this: Record<string, unknown>, name, value) {
    const given = this[name];
    if (given instanceof Uint8Array) return Buffer.from(given).toString('base64');
    return typeof value === 'bigint' ? `${value}` : value;
  });
}

/** The REST API of yang-express. */
export function restApi(served: ServedStore, log: Log): Api {
  const read = <Result>({ user }: Exchange, action: Reading<Result>): Promise<Awaited<Result>> =>
    served.read((store) => action(cursorOf(store), served.rightsOf(user)?.readable));
  const write = <Result>(
    exchange: Exchange,
    target: Target,
    action: (node: Cursor) => Result,
  ): Promise<Awaited<Result>> =>
    served.writeFor(exchange, (store) => {
      const rights = served.rightsOf(exchange.user);
      rights?.requireCounterpart('edit-config');
      rights?.requireTarget(pathOf(target), exchange.method === 'DELETE' ? 'delete' : 'merge');
      return withNode(cursorOf(store), target, action);
    });

  async function get(exchange: Exchange, target: Target): Promise<void> {
    const page = pageOf(exchange, target);
    if (!page) {
      const whole = await served.read((store) => show(cursorOf(store), target, readableBy(served, exchange)));
      return sendJson(exchange, 200, wrapped(target, whole));
    }
    const [content, total] = await served.read((store) => {
      const [root, readable] = [cursorOf(store), readableBy(served, exchange)];
      return Promise.all([show(root, target, readable, page), countOf(root, target, readable)]);
    });
    sendJson(exchange, 200, wrapped(target, content), pageHeaders(exchange.base + target.text, page, total));
  }

  /**
   * The write is durable, so a failure to read it back must not look like a refusal. The reply is then what was sent.
   */
  async function readBack(exchange: Exchange, sent: unknown, action: Reading<Promise<string>>): Promise<string> {
    try {
      return await read(exchange, action);
    } catch (error) {
      if (!(error instanceof HttpError)) log(`error: ${describeCrash(error)}`);
      return JSON.stringify(sent);
    }
  }

  async function contentFor(exchange: Exchange, target: Target): Promise<unknown> {
    const place = placeOf(target);
    const content = unwrap(place, await readJson(exchange, served.unsynced));
    if (content === undefined || content === null)
      throw new HttpError(400, `Found no data. Expected the JSON of ${target.shape.name}.`);
    return conform(place, content);
  }

  async function put(exchange: Exchange, target: Target): Promise<void> {
    const { shape, isInstance } = target;
    const given = await contentFor(exchange, target);
    const value = isInstance && Array.isArray(given) && given.length === 1 ? given[0] : given;
    if ((isInstance || shape.kind === 'container') && !isObject(value))
      throw new HttpError(400, `Expected one JSON object, with members of ${shape.name}.`);
    // The body may give an entry other keys, and so another URI.
    const uri = await write(exchange, target, (node) => {
      applyLooseEdit(node, { operation: 'merge', value });
      return printRestPath(node.path);
    });
    const headers = { 'content-location': exchange.base + uri };
    if (prefersMinimal(exchange)) return exchange.send(204, { ...headers, ...MINIMAL });
    const reply = await readBack(exchange, value, (root, readable) =>
      show(root, findTarget(root.shape, uri), readable),
    );
    sendJson(exchange, 200, wrapped(target, reply), headers);
  }

  async function create(exchange: Exchange, target: Target): Promise<void> {
    const { name, layout } = target.shape;
    const entries = [await contentFor(exchange, target)].flat();
    if (entries.length === 0 || !entries.every(isObject))
      throw new HttpError(400, `Expected an entry of ${name} as a JSON object, or an array of one or more.`);
    const created = await write(exchange, target, (list) => {
      applyLooseEdit(list, { operation: 'create', value: entries });
      const { changes } = propertyOf(list);
      // An entry without keys has no URI.
      return layout.keys.length > 0 ? changes.map((entry) => cursorOf(entry).path) : [];
    });
    const [only, another] = created;
    const headers = only && !another ? { location: exchange.base + printRestPath(only) } : undefined;
    if (prefersMinimal(exchange)) return exchange.send(201, { ...headers, ...MINIMAL });
    const reply = await readBack(exchange, entries, async (root, readable) => {
      const contentAt = async (path: DataPath<Shape>): Promise<string | undefined> => {
        const entry = resourceAt(root, path);
        return entry && contentOf(entry, readable);
      };
      const contents = await Promise.all(created.map(contentAt));
      return `[${entries.map((entry, index) => contents[index] ?? JSON.stringify(entry)).join()}]`;
    });
    sendJson(exchange, 201, wrapped(target, reply), headers);
  }

  async function call(exchange: Exchange, target: Target): Promise<void> {
    const { shape } = target;
    const parameters = { shape: shape.layout.messages![0], path: [] };
    const body = unwrap(parameters, (await readJson(exchange, served.unsynced)) ?? {}, shape);
    const input = conform(parameters, unwrap(parameters, body));
    if (!isObject(input)) throw new HttpError(400, `Expected a JSON object, with the input of ${shape.name}.`);
    const run = async (operation: Cursor): Promise<string | undefined> => {
      if (!isReachable(operation)) throw notFound(target);
      return printOutput(await propertyOf(operation).do(input));
    };
    const reply = await served.callFor(exchange, target.shape, (store) => {
      served.rightsOf(exchange.user)?.requireCall(pathOf(target));
      return withNode(cursorOf(store), target, run);
    });
    if (reply === undefined) exchange.send(204);
    else sendJson(exchange, 200, reply);
  }

  async function remove(exchange: Exchange, target: Target): Promise<void> {
    await write(exchange, target, (node) => {
      const isImplied = target.shape.nonPresence && isReachable(node);
      if (!propertyOf(node).active && !isImplied) throw notFound(target);
      applyLooseEdit(node, { operation: 'remove' });
    });
    exchange.send(204);
  }

  async function describe(exchange: Exchange, target: Target): Promise<void> {
    const exists = await read(exchange, (root, readable) => {
      requireReadable(target, readable);
      return withNode(root, target, (node) => {
        const property = propertyOf(node);
        if (target.isOperation) return typeof property.data === 'function';
        return readable ? showsAny(node, readable) : property.enumerable;
      });
    });
    const description = describeResource(placeOf(target), target.text, exists);
    sendJson(exchange, 200, JSON.stringify(description), { allow: methodsOf(target).join(', ') });
  }

  return {
    owns(path) {
      try {
        return (
          findChildren({ shape: served.unsynced.shape, path: [] }, decodeSegment(path.split('/', 2)[1] ?? '')).length >
          0
        );
      } catch {
        return false;
      }
    },
    handle(exchange) {
      const { method, path } = exchange;
      if (!path.startsWith('/')) throw new HttpError(400, 'The path must start with "/".');
      const target = findTarget(served.unsynced.shape, path);
      requireMethod(exchange, methodsOf(target));
      if (method === 'POST') return (target.isOperation ? call : create)(exchange, target);
      if (method === 'PUT') return put(exchange, target);
      if (method === 'DELETE') return remove(exchange, target);
      return (method === 'OPTIONS' ? describe : get)(exchange, target);
    },
    fail: failAsJson,
  };
}
