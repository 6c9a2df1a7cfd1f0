// Faults of netconfd, the server of Yuma123, make requests fail or do harm that the RFCs allow.
// - It never answers a request that it reads together with the client's <hello>.
// - After a <validate> of the candidate, <commit> answers <ok/> and drops the edit. The commit validates by itself.
// - While running is locked, it cannot undo a confirmed commit. The lock of the candidate keeps other writers out.
// - Giving out the module ietf-netconf damages its memory, and it crashes when anyone asks for that again.

/** The milliseconds in which it is sure enough to have read a hello. */
export const HELLO_PAUSE = 200;

export function isNetconfd({ capabilities }: { readonly capabilities: readonly string[] }): boolean {
  return capabilities.some((uri) => /[?&]module=yuma123-/.test(uri));
}

/** What other modules need of ietf-netconf. The client spells the operations itself. */
export const NETCONF_OUTLINE = `module ietf-netconf {
  namespace "urn:ietf:params:xml:ns:netconf:base:1.0";
  prefix nc;
  description "An outline by yang-ts, since netconfd cannot safely be asked for this module. The published one can take its place.";
  revision 2011-06-01;
  feature candidate;
  feature confirmed-commit;
  feature rollback-on-error;
  feature startup;
  feature url;
  feature validate;
  feature writable-running;
  feature xpath;
  typedef edit-operation-type { type enumeration { enum merge; enum replace; enum create; enum delete; enum remove; } }
  typedef error-severity-type { type string; }
  typedef error-tag-type { type string; }
  typedef session-id-or-zero-type { type uint32; }
  typedef session-id-type { type uint32; }
  rpc copy-config;
  rpc get;
  rpc get-config;
}`;
