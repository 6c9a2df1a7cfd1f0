import { type Limits, Registry, YangError } from 'yang-ts';
import { listNames, quote, spellingHint } from '#engine';
import { type Address, addressOf } from './address';

/** A secret, or a function that is asked for it when it is needed. Giving nothing declines. */
export type Secret = string | ((prompt: string) => string | undefined | Promise<string | undefined>);

export interface ConnectOptions {
  /** The content of a private key: for SSH, in place of the default identity files, or for the TLS `certificate`. */
  readonly privateKey?: string | Uint8Array | undefined;
  /** For a key that is encrypted. */
  readonly passphrase?: Secret | undefined;
  /** For SSH's methods `password` and `keyboard-interactive`, and for HTTP's Basic. */
  readonly password?: Secret | undefined;
  /** The socket of an SSH agent, or `false` for none. By default it is `SSH_AUTH_SOCK`. */
  readonly agent?: string | false | undefined;
  /** The files of trusted host keys. By default they are those of OpenSSH. */
  readonly knownHosts?: string | readonly string[] | undefined;
  /** The one host key to trust, as a fingerprint (`SHA256:…`) or as the line of a `.pub` file. */
  readonly hostKey?: string | undefined;
  /** Whether to trust a host that has no key in `knownHosts` yet, and to add it to the first of these files. */
  readonly acceptNew?: boolean | ((fingerprint: string) => boolean | Promise<boolean>) | undefined;
  /** A bearer token, for RESTCONF. */
  readonly token?: string | undefined;
  /** The PEM certificates to trust, in place of Node's. */
  readonly ca?: string | Uint8Array | undefined;
  /** A PEM certificate to log in with. */
  readonly certificate?: string | Uint8Array | undefined;
  /** Checks no host key and no certificate, and sends credentials over plain HTTP beyond loopback. */
  readonly insecure?: boolean | undefined;
  /** Where the device's modules are kept. Without it, they are fetched on every connection. */
  readonly folder?: string | undefined;
  /** Folders with modules that need not be fetched, or that the device does not give out. */
  readonly search?: string | readonly string[] | undefined;
  /** The seconds that the login, and each reply, may take. The default is 60. */
  readonly timeout?: number | undefined;
  /** The limits of the registry. `inputSize` is also that of a message. */
  readonly limits?: Partial<Limits> | undefined;
  /** Is called before each module is fetched. The total grows as imports are found. */
  readonly onProgress?: ((done: number, total: number, module: string) => void) | undefined;
  readonly onWarning?: ((warning: YangError) => void) | undefined;
}

export type OptionRule = readonly [expected: string, test: (value: unknown) => boolean];

/** The most seconds that a timer can wait. */
const LONGEST_WAIT = 2_000_000;
const isText = (value: unknown): boolean => typeof value === 'string';
const isFunction = (value: unknown): boolean => typeof value === 'function';

export const RULES = {
  text: ['a string', isText],
  texts: ['a string or an array of strings', (value) => [value].flat().every(isText)],
  bytes: ['a string or bytes', (value) => isText(value) || value instanceof Uint8Array],
  secret: ['a string or a function', (value) => isText(value) || isFunction(value)],
  switch: ['true or false', (value) => typeof value === 'boolean'],
  function: ['a function', isFunction],
  object: ['an object', (value) => typeof value === 'object' && value !== null],
  signal: ['an AbortSignal', (value) => value instanceof AbortSignal],
  date: ['a Date', (value) => value instanceof Date && !Number.isNaN(value.getTime())],
  seconds: ['seconds, above 0', (value) => typeof value === 'number' && value > 0 && value <= LONGEST_WAIT],
  wholeSeconds: [
    'whole seconds, above 0',
    (value) => Number.isInteger(value) && Number(value) > 0 && Number(value) <= LONGEST_WAIT,
  ],
} as const satisfies Record<string, OptionRule>;

export function oneOf(...words: string[]): OptionRule {
  return [listNames(words), (value) => words.some((word) => word === value)];
}

/** A misspelt option of a push must not be passed over. No value is quoted, since it may be a secret. */
export function checkOptions<Options extends object>(options: Options, rules: Record<keyof Options, OptionRule>): void {
  const known = new Map<string, OptionRule>(Object.entries(rules));
  for (const [name, value] of Object.entries(options)) {
    const rule = known.get(name);
    if (rule && (value === undefined || rule[1](value))) continue;
    const message = rule
      ? `Expected ${rule[0]} for ${quote(name)}.`
      : `Found the option ${quote(name)}. Expected ${listNames(known.keys(), 20)}.`;
    throw new YangError({ code: 'bad-option', message, hint: rule ? undefined : spellingHint(name, known.keys()) });
  }
}

/** What every part of a connection needs. */
export interface Settings extends ConnectOptions {
  readonly address: Address;
  readonly timeout: number;
  readonly limits: Limits;
  readonly onWarning: (warning: YangError) => void;
}

/** A session may log in again, as for notifications, and its user is asked each question once. */
function remembering(secret: Secret | undefined): Secret | undefined {
  if (typeof secret !== 'function') return secret;
  const answers = new Map<string, ReturnType<typeof secret>>();
  return (prompt) => {
    if (!answers.has(prompt)) answers.set(prompt, secret(prompt));
    return answers.get(prompt);
  };
}

export async function reveal(secret: Secret | undefined, prompt: string): Promise<string | undefined> {
  return typeof secret === 'function' ? secret(prompt) : secret;
}

export function settingsOf(url: string, options: ConnectOptions): Settings {
  checkOptions(options, {
    privateKey: RULES.bytes,
    passphrase: RULES.secret,
    password: RULES.secret,
    agent: ['a path or false', (value) => isText(value) || value === false],
    knownHosts: RULES.texts,
    hostKey: RULES.text,
    acceptNew: ['true, false or a function', (value) => typeof value === 'boolean' || isFunction(value)],
    token: ['a token of printable ASCII', (value) => isText(value) && /^[!-~]+$/.test(`${value}`)],
    ca: RULES.bytes,
    certificate: RULES.bytes,
    insecure: RULES.switch,
    folder: RULES.text,
    search: RULES.texts,
    timeout: RULES.seconds,
    limits: RULES.object,
    onProgress: RULES.function,
    onWarning: RULES.function,
  });
  return {
    ...options,
    address: addressOf(url),
    password: remembering(options.password),
    passphrase: remembering(options.passphrase),
    timeout: options.timeout ?? 60,
    limits: new Registry({ limits: options.limits }).limits,
    onWarning: options.onWarning ?? (() => {}),
  };
}
