export interface PublicKey {
  /** Its type and its Base64, which is the same for every spelling of it. */
  readonly key: string;
  readonly comment: string;
}

const LINE = /^(?:((?:[^\s"]|"(?:[^"\\]|\\.)*")+)\s+)??((?:ssh|ecdsa|sk)-\S+)\s+([A-Za-z\d+/]+={0,2})(?:\s+(.*))?$/;
const TYPES = /^(ssh-ed25519|ssh-rsa|ecdsa-sha2-nistp(256|384|521))$/;
/** The options of OpenSSH that are about what this server never offers. */
const MOOT_OPTION = /^(restrict|(no-)?(pty|user-rc|(agent|port|x11)-forwarding))$/i;

/** The text of a key from its form in the protocol, which starts with its type (RFC 4253 6.6). */
export function printKey(blob: Buffer): string {
  const type = blob.length < 4 ? '' : blob.toString('latin1', 4, 4 + blob.readUInt32BE(0));
  return `${type} ${blob.toString('base64')}`;
}

/** Whether the bytes are a whole run of fields, each after its length, as they are not in a key that was cut short. */
function isWhole(blob: Buffer): boolean {
  let [at, fields] = [0, 0];
  for (; at + 4 <= blob.length; fields++) at += 4 + blob.readUInt32BE(at);
  return at === blob.length && fields > 1;
}

/** Reads a line of `authorized_keys`. A refusal never quotes it, since it may be a private key that was put there by mistake. */
export function readPublicKey(line: string, refuse: (reason: string) => Error): PublicKey {
  const [, options, type, base64 = '', comment = ''] = LINE.exec(line.trim()) ?? [];
  if (!type) throw refuse('Expected a public key, as in the one line of id_ed25519.pub.');
  if (!TYPES.test(type)) throw refuse('Expected a key of the type Ed25519, ECDSA or RSA, and no certificate.');
  const blob = Buffer.from(base64, 'base64');
  const key = printKey(blob);
  if (!isWhole(blob) || !key.startsWith(`${type} `)) throw refuse('The key is damaged, or was cut short.');
  // To ignore a restriction would let in someone whom its author meant to keep out.
  const unknown = options?.split(',').find((option) => !MOOT_OPTION.test(option));
  if (unknown !== undefined) throw refuse(`This server cannot enforce the option "${unknown.split('=')[0]}".`);
  return { key, comment };
}

export function readAuthorizedKeys(text: string, refuse: (line: number, reason: string) => Error): PublicKey[] {
  return text
    .split(/\r\n?|\n/)
    .flatMap((line, index) => (/^\s*(#|$)/.test(line) ? [] : readPublicKey(line, (why) => refuse(index + 1, why))));
}
