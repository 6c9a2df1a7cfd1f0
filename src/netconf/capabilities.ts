const CAPABILITY = 'urn:ietf:params:netconf:capability';

/** The capabilities that either side looks for or announces, without their parameters. */
export const CAPABILITIES = {
  base10: 'urn:ietf:params:netconf:base:1.0',
  base11: 'urn:ietf:params:netconf:base:1.1',
  writableRunning: `${CAPABILITY}:writable-running:1.0`,
  candidate: `${CAPABILITY}:candidate:1.0`,
  confirmedCommit10: `${CAPABILITY}:confirmed-commit:1.0`,
  confirmedCommit11: `${CAPABILITY}:confirmed-commit:1.1`,
  rollbackOnError: `${CAPABILITY}:rollback-on-error:1.0`,
  validate10: `${CAPABILITY}:validate:1.0`,
  validate11: `${CAPABILITY}:validate:1.1`,
  startup: `${CAPABILITY}:startup:1.0`,
  xpath: `${CAPABILITY}:xpath:1.0`,
  withDefaults: `${CAPABILITY}:with-defaults:1.0`,
  notification: `${CAPABILITY}:notification:1.0`,
  interleave: `${CAPABILITY}:interleave:1.0`,
  yangLibrary10: `${CAPABILITY}:yang-library:1.0`,
  yangLibrary11: `${CAPABILITY}:yang-library:1.1`,
} as const;

export type CapabilityName = keyof typeof CAPABILITIES;

/** Whether a peer has announced a capability, with whatever parameters (RFC 6241 8.1). */
export function hasCapability(announced: readonly string[], name: CapabilityName): boolean {
  return announced.some((uri) => uri.split('?', 1)[0] === CAPABILITIES[name]);
}
