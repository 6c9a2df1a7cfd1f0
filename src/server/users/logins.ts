import { createHash, timingSafeEqual } from 'node:crypto';
import { YangError } from 'yang-ts';
import { describeCrash } from '../setup/log';
import { badOption } from '../setup/options';
import type { Settings } from '../setup/settings';
import type { Credentials, LoginOptions, User } from '../setup/user';
import { atMost } from '../setup/waiting';
import { type Accounts, checkAccounts, followAccounts } from './accounts';
import { PasswordChecker } from './passwords';
import { type PublicKey, printKey, readAuthorizedKeys } from './public-keys';

/** The user who shows the one bearer token of the options. */
const TOKEN_USER: User = { name: 'token', groups: [] };

/** Digests have one length, so the time that a comparison takes tells nothing of the secret. */
const digest = (secret: string): Buffer => createHash('sha256').update(secret).digest();

function accountsOf({ users }: LoginOptions, { log }: Settings): (() => Accounts) | undefined {
  if (users === undefined) return undefined;
  if (typeof users === 'string') return followAccounts(users, log);
  const accounts = checkAccounts(users, 'the option "users"');
  return () => accounts;
}

function authorizedKeysOf({ authorizedKeys = '' }: LoginOptions): PublicKey[] {
  if (typeof authorizedKeys !== 'string') throw badOption('The option "authorizedKeys" must be the text of a file.');
  return readAuthorizedKeys(
    authorizedKeys,
    (line, reason) =>
      new YangError({ code: 'bad-users', message: `In line ${line} of the authorized keys: ${reason}` }),
  );
}

/** Tells who a client is, for every protocol. Each method gives nothing for credentials that are wrong. */
export class Logins {
  private readonly token: Buffer | undefined;
  private readonly login: { readonly user: User; readonly digest: Buffer } | undefined;
  private readonly accounts: (() => Accounts) | undefined;
  private readonly authorizedKeys: readonly PublicKey[];
  private readonly authenticate: LoginOptions['authenticate'];
  private readonly passwords = new PasswordChecker();

  /** @param namesMatter Whether a name brings rights, so that a client must not be able to choose its own. */
  constructor(
    options: LoginOptions,
    private readonly settings: Settings,
    private readonly namesMatter: boolean,
  ) {
    const { YANG_SERVE_TOKEN, YANG_SERVE_USER, YANG_SERVE_PASSWORD } = process.env;
    const { token = YANG_SERVE_TOKEN || undefined, authenticate } = options;
    const { user, password } = options.login ?? { user: YANG_SERVE_USER, password: YANG_SERVE_PASSWORD };
    if (token !== undefined && (typeof token !== 'string' || !/^[!-~]+$/.test(token)))
      throw badOption('The token must be one or more ASCII characters, without spaces.');
    if ((options.login || user || password) && !(user && password))
      throw badOption('A login needs both a user and a password.');
    if (authenticate !== undefined && typeof authenticate !== 'function')
      throw badOption('The option "authenticate" must be a function.');
    this.token = token ? digest(token) : undefined;
    this.login = user ? { user: { name: user, groups: [] }, digest: digest(`${user}:${password}`) } : undefined;
    this.accounts = accountsOf(options, settings);
    this.authorizedKeys = authorizedKeysOf(options);
    this.authenticate = authenticate;
  }

  get takesTokens(): boolean {
    return Boolean(this.token || this.authenticate);
  }

  get takesPasswords(): boolean {
    return Boolean(this.login || this.accounts || this.authenticate);
  }

  get takesKeys(): boolean {
    return this.authorizedKeys.length > 0 || Boolean(this.accounts || this.authenticate);
  }

  async byToken(token: string): Promise<User | undefined> {
    if (this.token && timingSafeEqual(digest(token), this.token)) return TOKEN_USER;
    return await this.askHook({ kind: 'token', token });
  }

  async byPassword(name: string, password: string): Promise<User | undefined> {
    const { login, accounts } = this;
    if (login && timingSafeEqual(digest(`${name}:${password}`), login.digest)) return login.user;
    const account = accounts?.().get(name);
    if (!account && this.authenticate) return await this.askHook({ kind: 'password', name, password });
    return accounts && (await this.passwords.matches(name, password, account?.hash)) ? account?.user : undefined;
  }

  /** The caller checks that the client has the private key. */
  async byKey(name: string, publicKey: Buffer): Promise<User | undefined> {
    const key = printKey(publicKey);
    const account = this.accounts?.().get(name);
    if (account?.keys.includes(key)) return account.user;
    const owners = this.authorizedKeys.filter((one) => one.key === key).map(({ comment }) => comment.split('@')[0]);
    if (this.namesMatter ? owners.includes(name) : owners.length > 0) return account?.user ?? { name, groups: [] };
    return account ? undefined : await this.askHook({ kind: 'key', name, key });
  }

  private async askHook(credentials: Credentials): Promise<User | undefined> {
    const { authenticate, settings } = this;
    if (!authenticate) return undefined;
    let answer: { readonly verdict: Partial<User> | undefined } | undefined;
    const ask = async (): Promise<void> => {
      answer = { verdict: (await authenticate(credentials)) as Partial<User> | undefined };
    };
    await atMost(settings.bindingTimeout, ask()).catch((cause) => {
      throw new Error(`The authenticate hook failed: ${describeCrash(cause)}`);
    });
    if (!answer) throw new Error('The authenticate hook took too long.');
    if (!answer.verdict) return undefined;
    const { name, groups = [] } = answer.verdict;
    const hasGroups = Array.isArray(groups) && groups.every((group) => typeof group === 'string');
    if (typeof name === 'string' && name !== '' && hasGroups) return { name, groups: [...groups] };
    throw new Error('The authenticate hook must give nothing, or a user with a name and perhaps a list of groups.');
  }
}
