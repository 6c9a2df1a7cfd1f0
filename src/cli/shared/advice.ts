import type { Speller } from '../../base/advice';

type Spelling = readonly [flag: string, arguments: (value: string | undefined) => string];

const KINDS: Readonly<Record<string, string>> = { all: 'data', notification: 'notif' };

/** For each option of the library that a message may name: the flag that a command must have, and what to type. */
const SPELLINGS: Readonly<Record<string, Spelling>> = {
  acceptNew: ['accept-new', () => '--accept-new'],
  at: ['at', (path = 'PATH') => `--at ${path}`],
  authorizedKeys: ['authorized-keys', () => '--authorized-keys FILE'],
  bindingTimeout: ['binding-timeout', () => '--binding-timeout SECONDS'],
  ca: ['ca', () => '--ca FILE'],
  check: ['no-check', () => '--no-check'],
  content: ['type', (kind = 'KIND') => `-t ${KINDS[kind] ?? kind}`],
  datastore: ['operational', () => '-O FILE'],
  defaultOperation: ['default-operation', (operation = 'OPERATION') => `--default-operation ${operation}`],
  defaults: ['defaults', (mode = 'MODE') => `-d ${mode}`],
  deleteUnread: ['delete-unread', () => '--delete-unread'],
  discardCandidate: ['discard-candidate', () => '--discard-candidate'],
  features: ['features', (features = 'MODULE:A,B') => `-F ${features}`],
  format: ['format', (format = 'FORMAT') => `-f ${format}`],
  hostKey: ['fingerprint', (key = 'SHA256:...') => `--fingerprint ${key}`],
  insecure: ['insecure', () => '--insecure'],
  ignore: ['ignore', () => '--ignore'],
  lenientModules: ['lenient-modules', () => '--lenient-modules'],
  mount: ['ext-data', () => '-x FILE'],
  operation: ['operation', (path = 'PATH') => `--operation ${path}`],
  partial: ['type', () => '-t get'],
  privateKey: ['identity', () => '-i FILE'],
  search: ['path', () => '-p DIR'],
  strict: ['lenient', () => '--lenient'],
  structure: ['structure', (name = 'MODULE:NAME') => `--structure ${name}`],
  timeout: ['timeout', () => '--timeout SECONDS'],
  unknown: ['unknown', (treatment = 'drop') => `--unknown ${treatment}`],
  users: ['users', () => '--users FILE'],
};

/** The words of a command that has these flags. */
export function spellerFor(flags: readonly string[]): Speller {
  return (name, value, opens) => {
    if (name === 'import') return `"${value}" to the modules on the command line`;
    const spelling = Object.hasOwn(SPELLINGS, name) ? SPELLINGS[name] : undefined;
    if (!spelling || !flags.includes(spelling[0])) return undefined;
    const typed = spelling[1](value);
    return opens ? `The flag ${typed.replace(/ .*/, '')}` : `"${typed}"`;
  };
}
