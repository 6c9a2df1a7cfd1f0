// JSON cannot hold all that XML can (RFC 7951 5.5), so free content that came as XML goes out as the same XML.

const origins = new WeakMap<object, { json: string; xml: string }>();

export function rememberXml(data: object, xml: string): void {
  origins.set(data, { json: JSON.stringify(data), xml });
}

/** The XML that `data` was read from, unless it has been changed since. */
export function originalXml(data: unknown): string | undefined {
  const origin = origins.get(data as object);
  return origin && origin.json === JSON.stringify(data) ? origin.xml : undefined;
}
