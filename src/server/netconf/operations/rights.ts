import { YangError } from 'yang-ts';
import { Prefixed, type XmlElement } from '#engine';
import { NAMESPACES } from '../../../netconf/messages';
import type { User } from '../../setup/user';
import type { ServedStore } from '../../storage/served-store';
import { MONITORING } from '../monitoring/modules';
import { RpcError } from '../sessions/rpc-errors';
import type { Asked } from './index';

/** What rules call the modules of the protocol's operations. RFC 5277 has none, and this is the name in common use. */
const MODULES = new Map<string, string>([
  [NAMESPACES.monitoring, MONITORING],
  [NAMESPACES.notification, 'notifications'],
]);

/** Refuses an operation that the access rules deny (RFC 8341 3.4.4). */
export async function requireRight(served: ServedStore, user: User, asked: Asked, element: XmlElement): Promise<void> {
  if (!served.accessControl) return;
  const namespace = element.namespace || NAMESPACES.base;
  const operation = asked.call?.path ?? { module: MODULES.get(namespace) ?? 'ietf-netconf', name: asked.name };
  try {
    await served.read(() => served.rightsOf(user)?.requireCall(operation));
  } catch (error) {
    if (!(error instanceof YangError && error.code === 'access-denied')) throw error;
    const prefix = namespace === NAMESPACES.base ? 'nc' : 'op';
    const text = `/nc:rpc/${prefix}:${element.name}`;
    const path = new Prefixed(
      text,
      text,
      new Map<string, string>([
        ['nc', NAMESPACES.base],
        [prefix, namespace],
      ]),
    );
    throw Object.assign(new RpcError('access-denied', error.message), { path });
  }
}
