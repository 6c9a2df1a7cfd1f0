import { createHmac, randomBytes, type ScryptOptions, scrypt, timingSafeEqual } from 'node:crypto';
import { YangError } from 'yang-ts';

/** The PHC string format, as Python's passlib writes it too. A hash names its own costs, so the usual ones can rise. */
const HASH = /^\$scrypt\$ln=(\d\d),r=(\d\d?),p=(\d\d?)\$([A-Za-z\d+/]{11,})\$([A-Za-z\d+/]{22,})$/;
const USUAL_COSTS = { N: 2 ** 15, r: 8, p: 3 };
const MOST_MEMORY = 2 ** 28;
const MOST_WAITING = 64;

export interface PasswordHash {
  readonly costs: ScryptOptions;
  readonly salt: Buffer;
  readonly digest: Buffer;
}

function derive(password: string, { costs, salt, digest }: PasswordHash): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Keyboards and systems differ in how they compose accents (RFC 8265 4.2.2).
    scrypt(password.normalize('NFC'), salt, digest.length, { ...costs, maxmem: 2 * MOST_MEMORY }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

/** A hash that no password has. */
const randomHash = (): PasswordHash => ({ costs: USUAL_COSTS, salt: randomBytes(16), digest: randomBytes(32) });

/** The salted scrypt hash of a password, for an account. */
export async function hashPassword(password: string): Promise<string> {
  if (typeof password !== 'string' || password === '')
    throw new YangError({ code: 'bad-option', message: 'A password must be a text of one or more characters.' });
  const hash = randomHash();
  const parts = [hash.salt, await derive(password, hash)].map((bytes) => bytes.toString('base64').replace(/=+$/, ''));
  return `$scrypt$ln=${Math.log2(USUAL_COSTS.N)},r=${USUAL_COSTS.r},p=${USUAL_COSTS.p}$${parts.join('$')}`;
}

/** It gives nothing for a text that is no such hash, or whose costs cannot be met. */
export function readHash(text: string): PasswordHash | undefined {
  const [, ln, r, p, salt = '', digest = ''] = HASH.exec(text) ?? [];
  const costs = { N: 2 ** Number(ln), r: Number(r), p: Number(p) };
  // RFC 7914 2 bounds N by the size of a block.
  const isSound = costs.N > 1 && costs.N < 2 ** (16 * costs.r) && costs.p > 0 && 128 * costs.N * costs.r <= MOST_MEMORY;
  return isSound ? { costs, salt: Buffer.from(salt, 'base64'), digest: Buffer.from(digest, 'base64') } : undefined;
}

/**
 * Checks passwords against their hashes. HTTP sends the password with each request, so the right one is remembered, as
 * a keyed digest. The others take turns, so that a flood of them leaves Node's other threads to files and DNS.
 */
export class PasswordChecker {
  private readonly key = randomBytes(32);
  private readonly proven = new WeakMap<PasswordHash, Buffer>();
  private readonly checks = new Map<string, Promise<boolean>>();
  private last: Promise<unknown> = Promise.resolve();

  /** @param hash Without one the answer is no, and takes as long, so that its time does not tell who has an account. */
  async matches(name: string, password: string, hash: PasswordHash | undefined): Promise<boolean> {
    const attempt = JSON.stringify([name, password, hash?.digest.toString('base64')]);
    const mark = createHmac('sha256', this.key).update(attempt).digest();
    const proven = hash && this.proven.get(hash);
    if (proven && timingSafeEqual(proven, mark)) return true;
    const isRight = await this.inTurn(mark.toString('base64'), password, hash ?? randomHash());
    if (isRight && hash) this.proven.set(hash, mark);
    return isRight;
  }

  /** The first requests of one client, which come together, share a check. */
  private inTurn(id: string, password: string, hash: PasswordHash): Promise<boolean> {
    const running = this.checks.get(id);
    if (running) return running;
    if (this.checks.size >= MOST_WAITING)
      throw new YangError({ code: 'too-many-logins', message: 'Too many passwords are waiting to be checked.' });
    const check = this.last
      .then(async () => timingSafeEqual(await derive(password, hash), hash.digest))
      .finally(() => this.checks.delete(id));
    this.checks.set(id, check);
    this.last = check.catch(() => {});
    return check;
  }
}
