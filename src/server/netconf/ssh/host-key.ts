import { createHash, randomUUID } from 'node:crypto';
import { existsSync, linkSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { YangError } from 'yang-ts';
import type { Log } from '../../setup/log';
import { loadSsh2 } from './ssh2';

export interface HostKey {
  readonly privateKey: Buffer;
  /** As in a line of `known_hosts`, after the host. */
  readonly publicKey: string;
  /** As OpenSSH shows it. */
  readonly fingerprint: string;
}

const OWNER_ONLY = 0o600;
const GROUP_AND_OTHERS = 0o077;

/** Beside a SQLite file, and in the current folder for any other store. */
export function usualHostKeyFile(storeLocation: string): string {
  return isAbsolute(storeLocation) ? `${storeLocation}.host-key` : resolve('yang.host-key');
}

function generateKey(): string {
  const { utils } = loadSsh2();
  // ssh2 drops a zero at the start of a public key, and so cannot read one in 256 of the keys that it makes.
  for (;;) {
    const { private: text } = utils.generateKeyPairSync('ed25519');
    if (!(utils.parseKey(text) instanceof Error)) return text;
  }
}

/** The file appears whole or not at all, and of servers that start together, all get the key of the first. */
function createKeyFile(file: string): void {
  const draft = `${file}.${randomUUID()}`;
  try {
    writeFileSync(draft, generateKey(), { mode: OWNER_ONLY, flag: 'wx', flush: true });
    linkSync(draft, file);
  } catch (error) {
    if (!existsSync(file)) throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Reads the host key, which is made first if its file is missing. */
export function openHostKey(file: string, log: Log): HostKey {
  const { utils } = loadSsh2();
  const refusal = (reason: string): YangError =>
    new YangError({ code: 'cannot-listen', message: `Cannot use the host key ${file}: ${reason}.` });
  let privateKey: Buffer;
  try {
    if (!existsSync(file)) createKeyFile(file);
    privateKey = readFileSync(file);
  } catch (error) {
    throw refusal((error as Error).message);
  }
  const key = utils.parseKey(privateKey);
  if (key instanceof Error || !key?.isPrivateKey()) throw refusal('it must be a private SSH key without a passphrase');
  if (process.platform !== 'win32' && statSync(file).mode & GROUP_AND_OTHERS)
    log(`warning: other users may read or change the host key ${file}. Give it the mode 600.`);
  const blob = key.getPublicSSH();
  const digest = createHash('sha256').update(blob).digest('base64').replace(/=+$/, '');
  return { privateKey, publicKey: `${key.type} ${blob.toString('base64')}`, fingerprint: `SHA256:${digest}` };
}
