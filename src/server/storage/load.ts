import { type Registry, type Store, YangError } from 'yang-ts';
import { cursorOf, Replica } from '#engine';
import { messageOf } from './databases/database';
import { Document } from './document';
import { type Contents, damaged } from './format';

const MOST_FAULTS_SHOWN = 10;
/** Stored data is read without limits. Many small writes can add up to more than one input may hold. */
const UNBOUNDED = { inputSize: Infinity, inputNodes: Infinity, dataDepth: Infinity };

interface Loaded {
  readonly store: Store;
  /** The snapshot that the data has under these modules. */
  readonly text: string;
}

/** The stored data as RFC 7951 text. It needs no modules. */
export function replay({ snapshot, log }: Contents, location: string): string {
  let part = 'The snapshot';
  try {
    const document = new Document(snapshot);
    for (const { version, patch, keys } of log) {
      part = `Version ${version} of the log`;
      document.apply(JSON.parse(patch), JSON.parse(keys));
    }
    return document.finish();
  } catch (error) {
    throw damaged(location, `${part} cannot be read. ${messageOf(error)}`);
  }
}

function listOf({ errors }: YangError): string {
  // Lines and columns would point into a text that the user never sees.
  const faults = errors.slice(0, MOST_FAULTS_SHOWN).map(({ path, reason }) => `\n  ${path ?? '/'}: ${reason}`);
  if (errors.length > faults.length) faults.push(`\n  There are ${errors.length - faults.length} more faults.`);
  return faults.join('');
}

/** A migration that drops unknown nodes would lose data which only a forgotten option has made unknown. */
function forgottenOption({ errors }: YangError): string {
  const unknown = errors.filter(({ code }) => code === 'unknown-member');
  if (unknown.some(({ path }) => path === '/ietf-netconf-acm:nacm'))
    return 'It has access rules, which need --nacm, or "nacm" in the options. Add that before you migrate anything.';
  if (unknown.some(({ reason }) => reason.includes('No schema is mounted')))
    return 'It has mounted data, which needs -x FILE, or mounts in the registry. Add that before you migrate anything.';
  return '';
}

/** Checks RFC 7951 text whole against the modules. A refusal lists the faults after `opening`. */
export function fit(registry: Registry, stored: string, opening: string): Loaded {
  try {
    const store = registry.decode(stored, { format: 'json', force: true, at: '/', limits: UNBOUNDED });
    // The default dialect keeps members that no module has, and it is encoding that refuses them.
    return { store, text: new Replica(cursorOf(store).datastore).encode() };
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    const advice = forgottenOption(error);
    const message = (advice ? `${opening} ${advice}` : opening) + listOf(error);
    throw new YangError({ code: 'store-misfit', message, cause: error.errors[0] });
  }
}

function decode(registry: Registry, stored: string, version: number, location: string): Loaded {
  const opening =
    version === 0
      ? `${location} is empty, and the modules do not allow that. Give data to start from, with --data or as "data" in the options.`
      : `The data in ${location} does not fit the modules, and was left as it is. To move it to them, run "yang store migrate".`;
  return fit(registry, stored, opening);
}

/** The stored data, checked whole against the modules. */
export function load(registry: Registry, contents: Contents, location: string): Loaded {
  // Decoding finds the faults of a snapshot itself, so one without a log is not parsed twice.
  const stored = contents.log.length === 0 ? contents.snapshot : replay(contents, location);
  return decode(registry, stored, contents.head.version, location);
}

/** Refuses modules that do not allow a store without data. */
export function checkEmpty(registry: Registry, location: string): void {
  decode(registry, '{}', 0, location);
}

/** The data from before a commit that waits to be confirmed. */
export function loadRollback(registry: Registry, stored: string, location: string): Store {
  const opening = `The data in ${location} from before an unconfirmed commit does not fit the modules. To move it to them, run "yang store migrate".`;
  return fit(registry, stored, opening).store;
}
