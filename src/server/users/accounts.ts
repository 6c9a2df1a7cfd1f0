import { YangError } from 'yang-ts';
import { DEFAULT_LIMITS, Offsets, quote, readText } from '#engine';
import { readBytes } from '../../front/files';
import { yamlPackage } from '../../front/formats';
import { statOf } from '../../node/disk';
import type { Log } from '../setup/log';
import type { User } from '../setup/user';
import { type PasswordHash, readHash } from './passwords';
import { readPublicKey } from './public-keys';

const FILE_VERSION = '1';

export interface CheckedAccount {
  readonly user: User;
  readonly hash: PasswordHash | undefined;
  readonly keys: readonly string[];
}

export type Accounts = ReadonlyMap<string, CheckedAccount>;

type Refuse = (reason: string) => YangError;

function membersOf(value: unknown, refuse: Refuse, allowed?: readonly string[]): Record<string, unknown> {
  const expected = allowed ? `Expected the members ${allowed.join(', ')}.` : 'Expected the accounts by name.';
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw refuse(expected);
  const unknown = allowed && Object.keys(value).find((name) => !allowed.includes(name));
  if (unknown !== undefined) throw refuse(`Found ${quote(unknown)}. ${expected}`);
  return value as Record<string, unknown>;
}

function textsIn(value: unknown, name: string, refuse: Refuse): string[] {
  if (Array.isArray(value) && value.every((item) => typeof item === 'string' && item !== '')) return [...value];
  throw refuse(`Expected a list of texts for "${name}".`);
}

/** No refusal quotes a password, since the usual mistake is to give one in place of its hash. */
function checkAccount(name: string, account: unknown, refuse: Refuse): CheckedAccount {
  // RFC 7617 2: a basic login ends the name at the first colon.
  if (!/^[^:\p{Cc}]+$/u.test(name)) throw refuse('Expected a name without a colon or a control character.');
  const { password, keys = [], groups = [] } = membersOf(account, refuse, ['password', 'keys', 'groups']);
  const hash = typeof password === 'string' ? readHash(password) : undefined;
  if (password !== undefined && !hash) throw refuse('Expected the password as a hash from "yang hash-password".');
  const publicKeys = textsIn(keys, 'keys', refuse).map((line) => readPublicKey(line, refuse).key);
  if (!hash && publicKeys.length === 0) throw refuse('Expected a password or a key.');
  return { user: { name, groups: textsIn(groups, 'groups', refuse) }, hash, keys: publicKeys };
}

/** @param origin What a refusal calls the place of the accounts. */
export function checkAccounts(users: unknown, origin: string): Accounts {
  const refuser = (place: string) => (reason: string) =>
    new YangError({ code: 'bad-users', message: `In ${place}: ${reason}` });
  return new Map(
    Object.entries(membersOf(users, refuser(origin))).map(([name, account]) => [
      name,
      checkAccount(name, account, refuser(`${origin}, at the user ${quote(name)}`)),
    ]),
  );
}

function readAccounts(file: string): Accounts {
  const refuse: Refuse = (reason) => new YangError({ code: 'bad-users', message: `In ${file}: ${reason}` });
  const text = readText(readBytes(file, DEFAULT_LIMITS.inputSize), file).replace(/\r(?!\n)/g, '\n');
  // The failsafe schema leaves a name such as 007 as it is written.
  const document = yamlPackage().parseDocument(text, { schema: 'failsafe', prettyErrors: false, logLevel: 'error' });
  const [fault] = document.errors;
  if (fault) {
    // The parser's own message, and a position, would each have the text of the line shown.
    const { line } = new Offsets(text, file).position(fault.pos[0]);
    throw refuse(`Line ${line} ${fault.code === 'DUPLICATE_KEY' ? 'repeats a name' : 'is not valid JSON or YAML'}.`);
  }
  let content: unknown;
  try {
    content = document.toJS();
  } catch {
    throw refuse('An alias names no anchor, or repeats too much.');
  }
  const { version = FILE_VERSION, users } = membersOf(content, refuse, ['version', 'users']);
  if (version !== FILE_VERSION) throw refuse(`Found version ${quote(version)}. This release reads ${FILE_VERSION}.`);
  return checkAccounts(users, file);
}

/** Gives the accounts that a file now holds. If it is spoilt later on, the last good ones stay, and the log says why. */
export function followAccounts(file: string, log: Log): () => Accounts {
  const stateOfFile = (): string => {
    const stats = statOf(file);
    return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
  };
  let state = stateOfFile();
  let accounts = readAccounts(file);
  return () => {
    const before = state;
    state = stateOfFile();
    if (state === before) return accounts;
    try {
      accounts = readAccounts(file);
      log(`The users were read again from ${file}.`);
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      log(`error: The users stay as they were. ${error.message}`);
    }
    return accounts;
  };
}
