// The format is that of sshd(8), under "SSH_KNOWN_HOSTS FILE FORMAT".

import { createHash, createHmac } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { YangError } from 'yang-ts';
import { theOption } from '#engine';
import { onDisk } from '../../front/files';
import type { Settings } from '../setup/options';

interface Line {
  readonly marker: string | undefined;
  readonly hosts: string;
  readonly type: string;
  readonly key: Buffer;
  /** Its file and its number. */
  readonly place: string;
}

function defaultFiles(): string[] {
  const own = ['known_hosts', 'known_hosts2'].map((name) => path.join(os.homedir(), '.ssh', name));
  return [...own, '/etc/ssh/ssh_known_hosts'];
}

const textOf = (file: string): string =>
  fs.existsSync(file) ? onDisk('read', file, () => fs.readFileSync(file, 'utf8')) : '';

function linesOf(file: string): Line[] {
  return textOf(file)
    .split('\n')
    .flatMap((text, index) => {
      const [, marker, hosts, type, key] = /^\s*(?:(@\S+)\s+)?([^#@\s]\S*)\s+(\S+)\s+(\S+)/.exec(text) ?? [];
      if (!hosts || !type || !key) return [];
      return { marker, hosts, type, key: Buffer.from(key, 'base64'), place: `${file}:${index + 1}` };
    });
}

/** A regular expression would be refused for a very long pattern, and could take for ever on one with many stars. */
function fitsPattern(pattern: string, host: string): boolean {
  const name = host.toLowerCase();
  // For each length, whether that much of the name fits the pattern so far.
  let fits = Array.from({ length: name.length + 1 }, (_, length) => length === 0);
  for (const mark of pattern.toLowerCase().split('')) {
    const [before, shortest] = [fits, fits.indexOf(true)];
    if (shortest < 0) return false;
    fits = before.map((_, length) =>
      mark === '*' ? length >= shortest : before[length - 1] === true && (mark === '?' || mark === name[length - 1]),
    );
  }
  return fits[name.length]!;
}

function isAbout({ hosts }: Line, name: string): boolean {
  const [, salt, hash] = /^\|1\|([^|]+)\|([^|]+)$/.exec(hosts) ?? [];
  if (salt) return createHmac('sha1', Buffer.from(salt, 'base64')).update(name).digest('base64') === hash;
  const fitting = hosts.split(',').filter((pattern) => fitsPattern(pattern.replace(/^!/, ''), name));
  return fitting.length > 0 && !fitting.some((pattern) => pattern.startsWith('!'));
}

const fingerprintOf = (key: Buffer): string =>
  `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;

/** RFC 4253 6.6: a key starts with the name of its type, after the length of that name. */
const typeOf = (key: Buffer): string => key.toString('latin1', 4, 4 + key.readUInt32BE(0));

/** Decides whether a key is that of the device. */
export class HostKeys {
  private readonly files: readonly string[];
  private readonly name: string;
  private readonly lines: readonly Line[];
  private readonly trusted: readonly Line[];
  private accepted: Buffer | undefined;

  constructor(private readonly settings: Settings) {
    const { host, port } = settings.address;
    this.files = [settings.knownHosts ?? defaultFiles()].flat();
    this.name = port === 22 ? host : `[${host}]:${port}`;
    const all = settings.insecure ? [] : this.files.flatMap(linesOf);
    this.lines = all.filter((line) => isAbout(line, this.name) || isAbout(line, host));
    const plain = this.lines.filter(({ marker }) => !marker);
    const withPort = plain.filter((line) => isAbout(line, this.name));
    // As in OpenSSH, a host with no line for this port is looked up without it.
    this.trusted = withPort.length > 0 ? withPort : plain;
  }

  /** The types of key that can be checked. A device with several keys is asked for one of these first. */
  get knownTypes(): string[] {
    const { hostKey } = this.settings;
    return hostKey === undefined ? this.trusted.map(({ type }) => type) : hostKey.trim().split(/\s+/, 1);
  }

  /** Throws unless the key is to be trusted. */
  async verify(key: Buffer): Promise<void> {
    if (this.settings.insecure || this.accepted?.equals(key)) return;
    const { hostKey, acceptNew, address } = this.settings;
    const fingerprint = fingerprintOf(key);
    const refuse = (code: 'unknown-host-key' | 'wrong-host-key', fault: string, hint?: string): YangError =>
      new YangError({ code, message: `The ${typeOf(key)} key of ${address.name}, ${fingerprint}, ${fault}.`, hint });
    const revoked = this.lines.find((line) => line.marker === '@revoked' && line.key.equals(key));
    if (revoked) throw refuse('wrong-host-key', `is revoked at ${revoked.place}`);
    if (hostKey !== undefined) {
      const words = hostKey.split(/\s+/);
      if (!words.includes(fingerprint) && !words.includes(key.toString('base64')))
        throw refuse('wrong-host-key', 'is not the one that was given');
    } else if (!this.trusted.some((line) => line.key.equals(key))) {
      const others = this.trusted.filter((line) => isAbout(line, this.name));
      const other = others.find(({ type }) => type === typeOf(key)) ?? others[0];
      const warning =
        'Someone may stand between you and the device. If its key was changed on purpose, remove that line.';
      if (other) throw refuse('wrong-host-key', `is not the one at ${other.place}`, warning);
      const hint = `If that is the device's key, add ${theOption('hostKey', fingerprint)}. To trust and record it, add ${theOption('acceptNew', true)}.`;
      if (!(typeof acceptNew === 'function' ? await acceptNew(fingerprint) : acceptNew))
        throw refuse('unknown-host-key', `is not in ${this.files[0] ?? 'any file of known hosts'}`, hint);
      this.record(key);
    }
    this.accepted = key;
  }

  private record(key: Buffer): void {
    const [file] = this.files;
    if (file === undefined) return;
    const start = /[^\n]$/.test(textOf(file)) ? '\n' : '';
    onDisk('write', file, () => {
      fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
      fs.appendFileSync(file, `${start}${this.name} ${typeOf(key)} ${key.toString('base64')}\n`);
    });
  }
}
