import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type * as Ssh2 from 'ssh2';
import { YangError } from 'yang-ts';
import { theOption } from '#engine';
import { reveal, type Secret, type Settings } from '../setup/options';

const IDENTITY_FILES = ['id_ed25519', 'id_ecdsa', 'id_rsa'];

/** Runs something that may wait for a person, and so has no time limit. */
export type Untimed = <T>(action: () => Promise<T>) => Promise<T>;

interface Way {
  readonly method: Ssh2.AuthenticationType;
  /** What an error calls it. */
  readonly name: string;
  prepare(): Promise<Ssh2.AnyAuthMethod | undefined>;
}

function readIdentity(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}

/** The ways to log in, one after the other (RFC 4252). */
export class Login {
  readonly username: string;
  private readonly ways: Way[];
  private readonly tried = new Set<string>();
  private offered: readonly string[] = [];
  private hasSentPassword = false;

  constructor(
    private readonly ssh2: typeof Ssh2,
    private readonly settings: Settings,
    private readonly untimed: Untimed,
    private readonly fail: (error: unknown) => void,
  ) {
    const { privateKey, password, address, agent = process.env.SSH_AUTH_SOCK } = settings;
    const username = address.user ?? os.userInfo().username;
    this.username = username;
    const given = privateKey === undefined ? [] : [this.withKey('the given key', Buffer.from(privateKey), true)];
    const files = privateKey === undefined ? IDENTITY_FILES.map((name) => path.join(os.homedir(), '.ssh', name)) : [];
    const found = files.flatMap((file) => {
      const key = readIdentity(file);
      return key ? this.withKey(file, key, false) : [];
    });
    const withAgent: Way[] = agent
      ? [{ method: 'publickey', name: 'the agent', prepare: async () => ({ type: 'agent', username, agent }) }]
      : [];
    const passwords = password === undefined ? [] : this.withPassword();
    // A device allows few attempts, so what the user gave comes before what was only found.
    this.ways =
      typeof password === 'string'
        ? [...given, ...passwords, ...withAgent, ...found]
        : [...given, ...withAgent, ...found, ...passwords];
  }

  /** @param offered The methods that the device takes now, which it tells only after a first attempt. */
  async next(offered: readonly string[] | null): Promise<Ssh2.AnyAuthMethod> {
    if (!offered) return { type: 'none', username: this.username };
    this.offered = offered;
    for (;;) {
      const index = this.ways.findIndex(({ method }) => offered.includes(method));
      const [way] = index < 0 ? [] : this.ways.splice(index, 1);
      if (!way) throw this.refusal();
      const attempt = await way.prepare();
      if (!attempt) continue;
      this.tried.add(way.name);
      return attempt;
    }
  }

  get hasBegun(): boolean {
    return this.tried.size > 0;
  }

  refusal(): YangError {
    const tried = this.hasBegun ? `refused ${[...this.tried].join(', ')}` : 'was offered no credentials';
    const message = `${this.settings.address.name} ${tried} for the user "${this.username}". It takes: ${this.offered.join(', ')}.`;
    const hint = this.hasBegun ? undefined : `Add ${theOption('privateKey')}, or give a password.`;
    return new YangError({ code: 'login-failed', tag: 'access-denied', message, hint });
  }

  private ask(secret: Secret | undefined, prompt: string): Promise<string | undefined> {
    return this.untimed(() => reveal(secret, prompt));
  }

  private withKey(name: string, text: Buffer, isGiven: boolean): Way {
    const { parseKey } = this.ssh2.utils;
    const prepare = async (): Promise<Ssh2.AnyAuthMethod | undefined> => {
      const plain = parseKey(text);
      const isEncrypted = plain instanceof Error && /passphrase/i.test(plain.message);
      const passphrase = isEncrypted ? await this.ask(this.settings.passphrase, `Passphrase for ${name}: `) : undefined;
      const key = passphrase ? parseKey(text, passphrase) : plain;
      if (!(key instanceof Error) && key?.isPrivateKey()) return { type: 'publickey', username: this.username, key };
      if (!isGiven) return undefined;
      const message = isEncrypted
        ? `The private key is encrypted, and ${passphrase ? 'the passphrase does not fit' : 'no passphrase was given'}.`
        : "The private key cannot be read. Expected the content of one in OpenSSH's format, or in PEM before PKCS #8.";
      throw new YangError({ code: 'login-failed', message });
    };
    return { method: 'publickey', name, prepare };
  }

  /** A password that one method has refused is not sent by the other, since accounts are locked after a few tries. */
  private withPassword(): Way[] {
    const { username, settings } = this;
    const name = 'the password';
    const label = `${username}@${settings.address.host}`;
    const password = (): Promise<string | undefined> => {
      this.hasSentPassword = true;
      return this.ask(settings.password, `Password for ${label}: `);
    };
    const answer = async (prompts: readonly Ssh2.Prompt[]): Promise<string[]> => {
      const answers: string[] = [];
      for (const { prompt, echo } of prompts) {
        const isPassword = !echo && !this.hasSentPassword && (prompts.length === 1 || /password/i.test(prompt));
        // Only a person can answer another question, such as that for a one-time code.
        const person = typeof settings.password === 'function' ? settings.password : undefined;
        answers.push((await (isPassword ? password() : this.ask(person, `(${label}) ${prompt}`))) ?? '');
      }
      return answers;
    };
    const prompt: Ssh2.KeyboardInteractiveAuthMethod['prompt'] = (_name, _instructions, _language, prompts, finish) =>
      void answer(prompts).then(finish).catch(this.fail);
    const interactive = async (): Promise<Ssh2.AnyAuthMethod> => ({ type: 'keyboard-interactive', username, prompt });
    const plain = async (): Promise<Ssh2.AnyAuthMethod | undefined> => {
      const text = this.hasSentPassword ? undefined : await password();
      return text === undefined ? undefined : { type: 'password', username, password: text };
    };
    return [
      { method: 'keyboard-interactive', name, prepare: interactive },
      { method: 'password', name, prepare: plain },
    ];
  }
}
