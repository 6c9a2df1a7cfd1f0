import { type Data, Registry, YangError } from 'yang-ts';
import type { Filter } from './followers';

export const SN = 'ietf-subscribed-notifications';
export const YP = 'ietf-yang-push';

/** A request that is refused. `reason` is an error identity of RFC 8639 or RFC 8641. */
export class Refusal extends Error {
  constructor(
    readonly tag: string,
    message: string,
    readonly reason?: string,
    readonly info?: Data,
  ) {
    super(message);
  }
}

export interface Periodic {
  readonly periodMs: number;
  readonly anchor: number | undefined;
}

export interface OnChange {
  readonly dampeningMs: number;
  readonly syncOnStart: boolean;
  readonly excluded: readonly string[];
}

export interface Terms {
  readonly filter: Filter;
  readonly trigger: Periodic | OnChange;
  readonly stopTime: number | undefined;
}

/** Whether each datastore has state. */
const DATASTORES = new Map([
  ['ietf-datastores:running', false],
  ['ietf-datastores:intended', false],
  ['ietf-datastores:operational', true],
]);

/** The members that we know of and do not offer, each with the identity that says so. */
const UNSUPPORTED = new Map([
  ['datastore-subtree-filter', `${SN}:filter-unsupported`],
  ['selection-filter-ref', `${SN}:filter-unsupported`],
  ['dscp', `${SN}:dscp-unavailable`],
  ['replay-start-time', `${SN}:replay-unsupported`],
]);

const ID = 'leaf id { type uint32; mandatory true; }';
const TIME = String.raw`type string { pattern '\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+\-]\d\d:\d\d)'; }`;
const trigger = (onChange: string): string => `
  leaf datastore { type string; mandatory true; }
  leaf datastore-xpath-filter { type string; }
  choice trigger {
    container periodic { presence on; leaf period { type uint32; mandatory true; } leaf anchor-time { ${TIME} } }
    container on-change { presence on; leaf dampening-period { type uint32; } ${onChange} }
  }`;

/** The part of the published inputs that we take, under the same names, so that users need not load those modules. */
const SOURCES = {
  [SN]: `module ${SN} { yang-version 1.1; namespace urn:sn; prefix sn;
    container establish-subscription { presence on; leaf stop-time { ${TIME} } leaf encoding { type string; } }
    container modify-subscription { presence on; ${ID} leaf stop-time { ${TIME} } }
    container delete-subscription { presence on; ${ID} } }`,
  [YP]: `module ${YP} { yang-version 1.1; namespace urn:yp; prefix yp; import ${SN} { prefix sn; }
    container resync-subscription { presence on; ${ID} }
    augment /sn:modify-subscription { when 'true()'; ${trigger('')} }
    augment /sn:establish-subscription { when 'true()'; ${trigger(`
      leaf sync-on-start { type boolean; }
      leaf-list excluded-change { type enumeration { enum create; enum delete; enum insert; enum move; enum replace; } }`)} } }`,
};

let inputs: Registry | undefined;

/** Checks the input of an rpc, given by its qualified name. */
export function checkInput(rpc: string, input: Data): void {
  for (const member of Object.keys(input)) {
    const reason = UNSUPPORTED.get(member.replace(/^.*:/, ''));
    if (reason) throw new Refusal('invalid-value', `"${member}" is not supported.`, reason);
  }
  if (!inputs) {
    inputs = new Registry({ sources: SOURCES, strict: true });
    for (const name of [SN, YP]) inputs.import(name);
  }
  try {
    inputs.decode(JSON.stringify({ [rpc]: input }));
  } catch (error) {
    if (error instanceof RangeError) throw new Refusal('malformed-message', 'The input is nested too deeply.');
    if (!(error instanceof YangError)) throw error;
    throw new Refusal(error.tag ?? 'invalid-value', `${error.path ?? rpc}: ${error.reason}`);
  }
}

function timeOf(text: string | undefined): number | undefined {
  const time = text === undefined ? undefined : Date.parse(text);
  if (Number.isNaN(time)) throw new Refusal('invalid-value', `Found "${text}". Expected a date and time that exist.`);
  return time;
}

function triggerOf(input: Data, minPeriod: number, old: Terms['trigger'] | undefined): Terms['trigger'] {
  const [periodic, onChange] = [input[`${YP}:periodic`], input[`${YP}:on-change`]];
  if (periodic?.period < minPeriod) {
    const message = `Found the period ${periodic.period}. Expected ${minPeriod} centiseconds or more.`;
    throw new Refusal('invalid-value', message, `${YP}:period-unsupported`, { 'period-hint': minPeriod });
  }
  if (periodic) return { periodMs: periodic.period * 10, anchor: timeOf(periodic['anchor-time']) };
  if (onChange) {
    const kept = old && 'excluded' in old ? old : undefined;
    return {
      dampeningMs: (onChange['dampening-period'] ?? 0) * 10,
      syncOnStart: onChange['sync-on-start'] ?? kept?.syncOnStart ?? true,
      excluded: onChange['excluded-change'] ?? kept?.excluded ?? [],
    };
  }
  if (old) return old;
  throw new Refusal('missing-element', `Expected "${YP}:periodic" or "${YP}:on-change".`);
}

/** The terms that a checked input asks for. What it leaves out stays as in `old`. */
export function termsOf(input: Data, minPeriod: number, old?: Terms): Terms {
  const { encoding = 'encode-json', [`${YP}:datastore`]: datastore } = input;
  if (encoding !== 'encode-json' && encoding !== `${SN}:encode-json`)
    throw new Refusal('invalid-value', 'The only encoding is "encode-json".', `${SN}:encoding-unsupported`);
  const state = DATASTORES.get(datastore);
  if (state === undefined) {
    const message = `Found the datastore "${datastore}". Expected one of ${[...DATASTORES.keys()].join(', ')}.`;
    throw new Refusal('invalid-value', message, `${YP}:datastore-not-subscribable`);
  }
  const stopTime = timeOf(input['stop-time']);
  if (stopTime !== undefined && stopTime <= Date.now())
    throw new Refusal('invalid-value', 'The "stop-time" has passed.');
  return {
    filter: { xpath: input[`${YP}:datastore-xpath-filter`] ?? old?.filter.xpath ?? '/', state },
    trigger: triggerOf(input, minPeriod, old?.trigger),
    stopTime: stopTime ?? old?.stopTime,
  };
}
