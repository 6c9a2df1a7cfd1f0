import { YangError } from 'yang-ts';

const DEFAULT_PORTS: Readonly<Record<string, number>> = { 'netconf:': 830, 'https:': 443, 'http:': 80 };

/** Where a device is. */
export interface Address {
  readonly protocol: string;
  /** Without the brackets of an IPv6 address. */
  readonly host: string;
  readonly port: number;
  readonly user: string | undefined;
  /** The root of a RESTCONF API, or empty. */
  readonly path: string;
  /** The host and the port, as messages name the device. */
  readonly name: string;
}

/** No error repeats the URL, since it may hold a password. */
export function addressOf(text: string): Address {
  const refuse = (message: string, hint?: string): YangError => new YangError({ code: 'bad-url', message, hint });
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const standard = url && DEFAULT_PORTS[url.protocol];
  if (!url?.hostname || !standard || /%(?![\da-f]{2})/i.test(url.username))
    throw refuse('Expected the URL of a device, such as netconf://admin@router:830 or https://admin@router/restconf.');
  if (url.password)
    throw refuse('The URL holds a password, which lists of processes and logs would show.', 'Take it out of the URL.');
  const path = url.pathname.replace(/\/$/, '');
  if (url.search || url.hash || (path && url.protocol === 'netconf:'))
    throw refuse(`Expected nothing after the ${url.protocol === 'netconf:' ? 'port' : 'path'} of the URL.`);
  const port = url.port ? Number(url.port) : standard;
  const hostname = url.hostname.toLowerCase();
  const user = new URLSearchParams(`user=${url.username.replace(/[+&]/g, encodeURIComponent)}`).get('user');
  const host = hostname.replace(/^\[|\]$/g, '');
  return { protocol: url.protocol, host, port, user: user || undefined, path, name: `${hostname}:${port}` };
}
