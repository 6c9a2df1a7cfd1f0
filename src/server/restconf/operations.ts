import { annotator, callOperation, cursorOf, encodeExcerpt, type QualifiedName, resourceAt } from '#engine';
import type { Exchange } from '../http/exchange';
import { readMembers } from '../http/members';
import type { Target } from '../resources/target';
import { asNotAcceptable, NO_CACHE, readBody, replyFormat, sendData } from './media';
import { allowParameters } from './query';
import type { Service } from './service';
import { notFound, requireContainers } from './target';

/** Calls an rpc or an action (RFC 8040 3.6). */
export async function invoke({ served }: Service, exchange: Exchange, target: Target): Promise<void> {
  allowParameters(exchange);
  const { module } = target.shape.node;
  const named = (name: string): QualifiedName => ({ module: module.name, namespace: module.namespace, name });
  const format = replyFormat(exchange);
  const body = await readBody(exchange);
  const nothing = format.join([]);
  const output = await served.callFor(exchange, target.shape, async (store) => {
    served.rightsOf(exchange.user)?.requireCall(target.path);
    const operation = resourceAt(cursorOf(store), target.path);
    if (!operation) throw notFound(target.text);
    // The nodes above an operation are judged as they were found, since a getter may have given them.
    requireContainers(operation, target);
    const input = body && readMembers(operation, body.text, body.format, named('input'));
    const branch = await callOperation(operation, input);
    const { datastore } = operation;
    const settings = { format, space: 0, annotator: annotator(datastore, 'output') };
    try {
      return branch ? encodeExcerpt(datastore.tree, branch, undefined, new Set(), settings) : nothing;
    } catch (error) {
      throw asNotAcceptable(error);
    }
  });
  if (output === nothing) exchange.send(204, NO_CACHE);
  else sendData(exchange, 200, format, format.enclose(named('output'), output));
}
