import { type ConnectOptions, connect, type Device, type Secret } from 'yang-ts/client';
import { DEFAULT_LIMITS } from '#engine';
import { readBytes } from '../../front/files';
import { limitsOf } from '../../front/limit-flag';
import { printable } from '../../front/terminal';
import { UsageError } from '../../front/usage';
import { statOf } from '../../node/disk';
import type { Invocation } from '../shared/invocation';
import { askSecret } from '../shared/prompt';
import type { Questions } from './questions';

/** The URL among the operands. No error repeats it, since it may hold a password. */
export function urlIn(operand: string | undefined): URL {
  const url = operand && URL.canParse(operand) ? new URL(operand) : undefined;
  if (url?.password) throw new UsageError('The URL holds a password. Give that at the prompt, or in YANG_PASSWORD.');
  if (url?.hostname && /^(netconf|https?):$/.test(url.protocol)) return url;
  throw new UsageError('Expected a URL first, such as netconf://admin@router:830 or https://admin@router/restconf.');
}

export function secondsIn(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new UsageError(`Found "${text}" for ${flag}. Expected a whole number of seconds.`);
}

const secretIn = (variable: string): Secret | undefined =>
  process.env[variable] || (process.stdin.isTTY ? (prompt) => askSecret(printable(prompt)) : undefined);

const contentOf = (file: string | undefined): Uint8Array | undefined =>
  file === undefined ? undefined : readBytes(file, DEFAULT_LIMITS.inputSize);

/** Connects as the flags and the environment say. */
export async function openDevice(
  { flags, report }: Invocation,
  url: URL,
  folder: string | undefined,
  questions: Questions,
): Promise<Device> {
  const missing = flags.path?.find((each) => !statOf(each)?.isDirectory());
  if (missing) throw new UsageError(`Found "${missing}" for -p. Expected a folder.`);
  const ask = (fingerprint: string): Promise<boolean> =>
    questions.ask(`The host ${url.host} is not known. Its key is ${fingerprint}. Trust and record it?`);
  const options: ConnectOptions = {
    privateKey: contentOf(flags.identity),
    passphrase: secretIn('YANG_PASSPHRASE'),
    password: secretIn('YANG_PASSWORD'),
    token: process.env.YANG_TOKEN || undefined,
    knownHosts: flags['known-hosts'],
    hostKey: flags.fingerprint,
    acceptNew: flags['accept-new'] || (process.stdin.isTTY && !flags.yes ? ask : false),
    ca: contentOf(flags.ca),
    certificate: contentOf(flags.certificate),
    insecure: flags.insecure,
    folder,
    search: flags.path,
    timeout: secondsIn('--timeout', flags.timeout),
    limits: limitsOf(flags.limit),
    onProgress: (done, total, module) => report.progress(done, total, module),
    onWarning: (warning) => report.add(warning, 'warning'),
  };
  try {
    return await connect(url.href, options);
  } finally {
    report.clearProgress();
  }
}
