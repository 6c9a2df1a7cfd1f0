/**
 * The members that a model has only for yang-js, or that a released program may know as the name of its own node. A
 * top node may have such a name too, and then the node wins.
 */
export const YIELDING_NAMES: ReadonlySet<string | symbol> = new Set([
  ...['state', 'strict', 'replaced', 'debug', 'clone', 'update', 'lock', 'unlock', 'clean'],
  ...['addListener', 'removeListener', 'removeAllListeners', 'edit', 'warnings'],
]);
