import { printResourcePath, type Shape, type XmlElement } from '#engine';
import { NAMESPACES } from '../../../netconf/messages';
import { type Call, findCall, invoke } from './calls';
import { cancelCommit, commit, discardChanges } from './commits';
import { copyConfig, deleteConfig, editConfig, validate } from './edits';
import { closeSession, killSession } from './endings';
import { getSchema } from './get-schema';
import { lock, unlock } from './locks';
import { get, getConfig } from './reads';
import type { Operation } from './request';
import { createSubscription } from './subscribe';

/** The operations of the protocol, by namespace and name. They go before any rpc of the user's that has their name. */
const OPERATIONS = new Map<string, Readonly<Record<string, Operation>>>([
  [
    NAMESPACES.base,
    {
      get,
      'get-config': getConfig,
      'edit-config': editConfig,
      'copy-config': copyConfig,
      'delete-config': deleteConfig,
      validate,
      lock,
      unlock,
      commit,
      'cancel-commit': cancelCommit,
      'discard-changes': discardChanges,
      'close-session': closeSession,
      'kill-session': killSession,
    },
  ],
  [NAMESPACES.monitoring, { 'get-schema': getSchema }],
  [NAMESPACES.notification, { 'create-subscription': createSubscription }],
]);

/** What a request asks for. */
export interface Asked {
  /** The name of an operation of the protocol, or the path of an rpc or an action. */
  readonly name: string;
  /** Given for an rpc or an action of the user's modules. */
  readonly call?: Call;
  readonly run: Operation;
}

/** @param element The child of an `<rpc>`. */
export function findOperation(root: Shape, element: XmlElement): Asked {
  const { name, namespace } = element;
  // Hand-written requests often give only the `<rpc>` a prefix, and so leave the operation in no namespace.
  const known = OPERATIONS.get(namespace || NAMESPACES.base) ?? {};
  const run = Object.hasOwn(known, name) ? known[name] : undefined;
  if (run) return { name, run };
  const call = findCall(root, element);
  return { name: printResourcePath(call.path), call, run: (request) => invoke(request, call) };
}
