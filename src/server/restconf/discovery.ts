import { escapeAttribute } from '#engine';
import type { Exchange } from '../http/exchange';
import { childrenOf, isOperation } from '../resources/schema';
import { NO_CACHE, replyFormat, sendData } from './media';
import { allowParameters, badRequest, depthOf } from './query';
import { ROOT, restconfName, type Service } from './service';
import { notFound } from './target';

/** RFC 8040 3.1. */
export function sendHostMeta(exchange: Exchange): void {
  const link = `<Link rel="restconf" href="${escapeAttribute(exchange.base + ROOT)}"/>`;
  const document = `<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0">${link}</XRD>`;
  exchange.send(200, { ...NO_CACHE, 'Content-Type': 'application/xrd+xml' }, document);
}

/** RFC 8040 3.3. */
export function sendRoot({ catalogue }: Service, exchange: Exchange): void {
  allowParameters(exchange, 'depth', 'fields');
  const format = replyFormat(exchange);
  const all = { data: {}, operations: {}, 'yang-library-version': catalogue.libraryRevision };
  const names = Object.keys(all);
  const depth = depthOf(exchange);
  const fields = exchange.query.get('fields')?.replaceAll('ietf-restconf:', '').split(';');
  const stray = fields?.find((name) => !names.includes(name));
  if (stray !== undefined) throw badRequest(`Found "${stray}" in "fields". Expected ${names.join(', ')}.`);
  const shown = Object.entries(all).filter(([name]) => fields?.includes(name) ?? depth !== 1);
  sendData(exchange, 200, format, format.print(restconfName('restconf'), Object.fromEntries(shown)));
}

export function sendLibraryVersion({ catalogue }: Service, exchange: Exchange): void {
  allowParameters(exchange);
  const format = replyFormat(exchange);
  const text = format.print(restconfName('yang-library-version'), catalogue.libraryRevision);
  sendData(exchange, 200, format, text);
}

/** RFC 8040 3.3.2: each rpc is an empty leaf. */
export function sendOperations({ served }: Service, exchange: Exchange): void {
  allowParameters(exchange);
  const format = replyFormat(exchange);
  const rpcs = childrenOf(served.unsynced.shape.shapes.schema).filter(isOperation);
  const names = rpcs.map(({ name, module }) => ({ name, module: module.name, namespace: module.namespace }));
  sendData(exchange, 200, format, format.enclose(restconfName('operations'), format.printEmptyLeaves(names)));
}

/** RFC 8040 3.7. */
export function sendModule({ catalogue }: Service, exchange: Exchange, id: string): void {
  allowParameters(exchange);
  const text = catalogue.textOf(id);
  if (text === undefined) throw notFound(exchange.path);
  exchange.send(200, { ...NO_CACHE, 'Content-Type': 'application/yang' }, text);
}
