import { type Property, Store } from 'yang-ts';
import type { Exchange } from '../http/exchange';
import { enclose, type Name } from './documents';
import { NO_CACHE, readBody, replyFormat, sendData } from './media';
import { allowParameters } from './query';
import type { Service } from './service';
import { notFound, type Target } from './target';

/** The nodes above an operation are judged as they were found, since a getter may have given them. */
function requireReachable(operation: Property | undefined, target: Target): Property {
  if (!operation) throw notFound(target.path);
  let above: Property | undefined = operation;
  for (let step: Target | undefined = target; step?.node; step = step.parent) {
    if (step.node.presence && !above?.active) throw notFound(step.path);
    above = step.node.kind === 'list' ? above?.parent?.parent : above?.parent;
  }
  return operation;
}

/** Calls an rpc or an action (RFC 8040 3.6). */
export async function invoke({ served }: Service, exchange: Exchange, target: Target): Promise<void> {
  allowParameters(exchange);
  const { module } = target.node!;
  const named = (name: string): Name => ({ module: module.name, namespace: module.namespace, name });
  const format = replyFormat(exchange);
  const body = await readBody(exchange);
  const output = await served.write((store) => {
    const wire = Store.wire(requireReachable(store.resource(target.path), target));
    return wire.invoke(body && wire.readMembers(body.text, body.format, named('input')), format);
  });
  if (output === '' || output === '{}') exchange.send(204, NO_CACHE);
  else sendData(exchange, 200, format, enclose(named('output'), format, output));
}
