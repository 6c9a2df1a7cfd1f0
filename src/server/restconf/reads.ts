import { type RetrieveOptions, Store } from 'yang-ts';
import type { Exchange } from '../http/exchange';
import { childrenOf, isOperation, qualified, type Schema } from '../resources/schema';
import { Catalogue } from './catalogue';
import { checkConditions, stampOf, validators } from './conditions';
import { enclose, restconfName } from './documents';
import { NO_CACHE, replyFormat, sendData } from './media';
import { badRequest, retrieveOptions } from './query';
import { rootUrl, type Service } from './service';
import { notFound, type Target } from './target';

/** Parts a `fields` expression at the semicolons that are outside all parentheses. */
function splitFields(fields: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of fields) {
    if (character === '(') depth++;
    else if (character === ')') depth--;
    if (character === ';' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts;
}

/** The datastore resource joins the top nodes of the user's store and those of the catalogue. */
async function readTop(service: Service, exchange: Exchange, store: Store, options: RetrieveOptions): Promise<string> {
  const { fields, depth, format = 'json' } = options;
  // What `fields` names is at depth 1, where a top node would be at depth 2.
  const depthBelow = fields === undefined && depth ? depth - 1 : depth;
  const part = (source: Store, schema: Schema, isCatalogue: boolean): Promise<string | undefined> | undefined => {
    const tops = childrenOf(schema).filter((node) => !isOperation(node));
    const asked = fields === undefined ? tops.map(qualified) : splitFields(fields);
    const names = asked.filter((name) => Catalogue.covers(name) === isCatalogue);
    if (names.length === 0 || depthBelow === 0) return undefined;
    return source.retrieve({ ...options, depth: depthBelow, fields: names.join(';') });
  };
  const { served, catalogue } = service;
  const own = catalogue.storeAt(rootUrl(exchange));
  const parts = await Promise.all([part(store, served.registry.compiled, false), part(own, catalogue.schema, true)]);
  const members = parts.map((text) => (format === 'json' ? text?.slice(1, -1) : text)).filter(Boolean);
  return enclose(restconfName('data'), format, format === 'json' ? `{${members.join()}}` : members.join(''));
}

async function readNode(store: Store, target: Target, options: RetrieveOptions): Promise<string> {
  const { path, isCollection } = target;
  const found = Store.wire(store).find(path);
  // Stored data must be read before the first wait.
  const node = found instanceof Promise ? await found : found;
  const mustBeOne = isCollection && options.format === 'xml';
  // RFC 8040 4.8.1: `content` chooses among descendants, so a node with no state below it is still there.
  const mayBeBare = options.content === 'state' && !isCollection && Boolean(target.node?.children.length);
  const [whole, bare, second] = await Promise.all([
    node?.retrieve(options),
    mayBeBare ? node?.retrieve({ format: options.format, content: 'config', depth: 1 }) : undefined,
    mustBeOne ? node?.retrieve({ content: options.content, defaults: options.defaults, offset: 1 }) : undefined,
  ]);
  const text = whole ?? bare;
  if (text === undefined) throw notFound(path);
  // RFC 8040 4.3: an XML document has one top element.
  if (second !== undefined) throw badRequest(`"${path}" has several instances. Name one, or ask for JSON.`);
  return text;
}

/** GET and HEAD, of the datastore or a data resource. */
export async function read(service: Service, exchange: Exchange, target: Target): Promise<void> {
  const { served, catalogue } = service;
  const format = replyFormat(exchange);
  const options = { ...retrieveOptions(exchange), format };
  if (Catalogue.covers(target.path))
    return sendData(exchange, 200, format, await readNode(catalogue.storeAt(rootUrl(exchange)), target, options));
  const [stamp, text] = await served.read((store) =>
    Promise.all([
      stampOf(served),
      target.node ? readNode(store, target, options) : readTop(service, exchange, store, options),
    ]),
  );
  // The validators follow configuration, and so tell nothing about state.
  if (target.node?.config === false || options.content === 'state') return sendData(exchange, 200, format, text);
  const headers = validators(stamp, format);
  if (checkConditions(exchange, stamp, true, format)) exchange.send(304, { ...NO_CACHE, ...headers });
  else sendData(exchange, 200, format, text, headers);
}
