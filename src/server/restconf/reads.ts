import type { RetrieveOptions } from 'yang-ts';
import { type Cursor, cursorOf, type Readable, retrieve } from '#engine';
import type { Exchange } from '../http/exchange';
import { readableBy } from '../resources/rights';
import { type Target, withResource } from '../resources/target';
import { stampOf } from '../storage/served-store';
import { Catalogue } from './catalogue';
import { checkConditions, validators } from './conditions';
import { type Encoding, inAcceptedFormat, NO_CACHE, sendData } from './media';
import { badRequest, retrieveOptions } from './query';
import { restconfName, rootUrl, type Service } from './service';
import { notFound } from './target';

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
async function readTop(
  roots: { user: Cursor; own: Cursor },
  format: Encoding,
  options: RetrieveOptions,
  onAsk: () => void,
  readable: Readable | undefined,
): Promise<string> {
  const { fields, depth } = options;
  // What `fields` names is at depth 1, where a top node would be at depth 2.
  const depthBelow = fields === undefined && depth ? depth - 1 : depth;
  const part = (root: Cursor): Promise<string | undefined> | undefined => {
    const asked = fields === undefined ? root.shape.layout.children.map(({ member }) => member) : splitFields(fields);
    const names = asked.filter((name) => Catalogue.covers(name) === (root === roots.own));
    if (names.length === 0 || depthBelow === 0) return undefined;
    return retrieve(root, { ...options, depth: depthBelow, fields: names.join(';') }, onAsk, readable);
  };
  const parts = await Promise.all([part(roots.user), part(roots.own)]);
  return format.enclose(restconfName('data'), format.join(parts.filter((text) => text !== undefined)));
}

function readNode(
  root: Cursor,
  target: Target,
  format: Encoding,
  options: RetrieveOptions,
  onAsk: (() => void) | undefined,
  readable: Readable | undefined,
): Promise<string> {
  if (readable?.has(target.path) === false) throw notFound(target.text);
  const { isCollection, shape } = target;
  const { content, defaults } = options;
  // RFC 8040 4.3: an XML document has one top element.
  const mustBeOne = isCollection && !format.allowsManyInstances;
  // RFC 8040 4.8.1: `content` chooses among descendants, so a node with no state below it is still there.
  const mayBeBare = content === 'state' && !isCollection && shape.node.children.length > 0;
  if (target.path.some((step) => root.datastore.bindings?.provides(step.shape))) onAsk?.();
  return withResource(root, target.path, async (node) => {
    if (!node) throw notFound(target.text);
    const [whole, bare, second] = await Promise.all([
      retrieve(node, options, onAsk, readable),
      mayBeBare ? retrieve(node, { format: format.name, content: 'config', depth: 1 }, undefined, readable) : undefined,
      mustBeOne ? retrieve(node, { content, defaults, offset: 1 }, undefined, readable) : undefined,
    ]);
    const text = whole ?? bare;
    if (text === undefined) throw notFound(target.text);
    if (second !== undefined) throw badRequest(`"${target.text}" has several instances. Name one, or ask for JSON.`);
    return text;
  });
}

async function readAs(format: Encoding, service: Service, exchange: Exchange, target: Target): Promise<void> {
  const { served, catalogue } = service;
  const options = { ...retrieveOptions(exchange), format: format.name };
  const own = (): Cursor => cursorOf(catalogue.storeAt(rootUrl(exchange)));
  if (Catalogue.covers(target.text)) {
    const readable = served.accessControl && (await served.read(() => readableBy(served, exchange)));
    return sendData(exchange, 200, format, await readNode(own(), target, format, options, undefined, readable));
  }
  let hasAskedGetter = false;
  const onAsk = (): void => {
    hasAskedGetter = true;
  };
  const [stamp, text] = await served.read((store) => {
    const [user, readable] = [cursorOf(store), readableBy(served, exchange)];
    return Promise.all([
      stampOf(served),
      target.isDatastore
        ? readTop({ user, own: own() }, format, options, onAsk, readable)
        : readNode(user, target, format, options, onAsk, readable),
    ]);
  });
  // The validators follow configuration, and so tell nothing about state.
  if (target.shape.state || options.content === 'state') return sendData(exchange, 200, format, text);
  const headers = validators(stamp, format);
  // What a getter gives changes without a commit, and a browser that revalidates by itself would never see that.
  if (checkConditions(exchange, stamp, true, format) && !hasAskedGetter)
    exchange.send(304, { ...NO_CACHE, ...headers });
  else sendData(exchange, 200, format, text, headers);
}

/** GET and HEAD, of the datastore or a data resource. */
export function read(service: Service, exchange: Exchange, target: Target): Promise<void> {
  return inAcceptedFormat(exchange, (format) => readAs(format, service, exchange, target));
}
