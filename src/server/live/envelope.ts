// The wrappers of RFC 8040 6.4, around a document that holds one notification.

export function jsonNotification(time: Date, document: string): string {
  return `{"ietf-restconf:notification":{"eventTime":"${time.toISOString()}",${document.slice(1)}}`;
}

export function xmlNotification(time: Date, document: string): string {
  const start = '<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">';
  return `${start}<eventTime>${time.toISOString()}</eventTime>${document}</notification>`;
}
