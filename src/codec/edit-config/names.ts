/** The namespace of NETCONF's elements, and of the attribute `operation` (RFC 6241 3.1). */
export const NETCONF_NAMESPACE = 'urn:ietf:params:xml:ns:netconf:base:1.0';

/** The namespace of the attributes `insert`, `key` and `value` (RFC 7950 5.3.1). */
export const YANG_NAMESPACE = 'urn:ietf:params:xml:ns:yang:1';

/** RFC 6241 7.2. */
export const OPERATIONS = ['merge', 'replace', 'create', 'delete', 'remove'] as const;

export type Operation = (typeof OPERATIONS)[number];
