import { YangError } from 'yang-ts';
import { escapeText, quote } from '#engine';
import { hasCapability } from './capabilities';
import type { Framing } from './framing';
import { childrenNamed, type Message, NAMESPACES } from './messages';

/** The first message of each side (RFC 6241 8.1). Only that of a server has a session id. */
export interface Hello {
  readonly capabilities: readonly string[];
  readonly sessionId?: number | undefined;
}

const badHello = (message: string): YangError => new YangError({ code: 'bad-hello', message });

export function printHello({ capabilities, sessionId }: Hello): string {
  const list = capabilities.map((uri) => `<capability>${escapeText(uri)}</capability>`).join('');
  const id = sessionId === undefined ? '' : `<session-id>${sessionId}</session-id>`;
  const hello = `<hello xmlns="${NAMESPACES.base}"><capabilities>${list}</capabilities>${id}</hello>`;
  return `<?xml version="1.0" encoding="UTF-8"?>${hello}`;
}

export function readHello({ root }: Message): Hello {
  // Some devices and scripts leave the namespace out of their hello.
  const { name, namespace } = root;
  if (name !== 'hello' || (namespace !== NAMESPACES.base && namespace !== ''))
    throw badHello(`Found <${name}> in ${quote(namespace)}. Expected the <hello> of NETCONF as the first message.`);
  const capabilities = childrenNamed(root, 'capabilities', namespace)
    .flatMap((list) => childrenNamed(list, 'capability', namespace))
    .map(({ text }) => text.trim());
  const id = childrenNamed(root, 'session-id', namespace)[0]?.text.trim();
  if (id === undefined) return { capabilities };
  if (/^\d{1,10}$/.test(id)) return { capabilities, sessionId: Number(id) };
  throw badHello(`Found ${quote(id)} as the session id. Expected a whole number.`);
}

/** The framing of all later messages. It throws if the two sides cannot have a session. */
export function agreeOnFraming(own: Hello, peer: Hello): Framing {
  const isServer = own.sessionId !== undefined;
  if (isServer === (peer.sessionId !== undefined))
    throw badHello(
      isServer ? "A client's <hello> must have no session id." : "The server's <hello> has no session id.",
    );
  const share = (base: 'base10' | 'base11'): boolean =>
    hasCapability(own.capabilities, base) && hasCapability(peer.capabilities, base);
  if (share('base11')) return 'chunked';
  if (share('base10')) return 'end-of-message';
  throw badHello('The two sides have no version of NETCONF in common.');
}
