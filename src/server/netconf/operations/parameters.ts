import { listNames, quote, type XmlElement } from '#engine';
import { NAMESPACES } from '../../../netconf/messages';
import { badElement } from '../sessions/rpc-errors';

export type DatastoreName = 'running' | 'candidate';

const LARGEST_NUMBER = 2 ** 32 - 1;
/** The places of a configuration that need a capability which the server lacks. */
const LACKING = ['startup', 'url'];

/** Clients often leave the namespace of a parameter out, and RFC 5277 itself gives its filter that of NETCONF. */
function belongsTo(operation: XmlElement, { name, namespace }: XmlElement): boolean {
  if (name === 'with-defaults' && namespace === NAMESPACES.withDefaults) return true;
  return [operation.namespace, NAMESPACES.base, ''].includes(namespace);
}

/** The parameters of an operation of the protocol. Each method throws an `RpcError` for one that does not fit. */
export class Parameters<Name extends string> {
  private readonly given = new Map<string, XmlElement>();

  constructor(
    private readonly operation: XmlElement,
    names: readonly Name[],
  ) {
    for (const child of operation.children) {
      const { name } = child;
      if (!belongsTo(operation, child) || !names.some((known) => known === name))
        throw badElement('unknown-element', child, `<${operation.name}> has no parameter ${quote(name)}.`);
      if (this.given.has(name)) throw badElement('bad-element', child, `${quote(name)} is given more than once.`);
      this.given.set(name, child);
    }
  }

  optional(name: Name): XmlElement | undefined {
    return this.given.get(name);
  }

  required(name: Name): XmlElement {
    const element = this.given.get(name);
    if (element) return element;
    throw badElement('missing-element', { name }, `<${this.operation.name}> needs the parameter ${quote(name)}.`);
  }

  text(name: Name): string | undefined {
    const element = this.given.get(name);
    if (element?.children.length) throw badElement('bad-element', element, `${quote(name)} takes text, not elements.`);
    return element?.text;
  }

  word<Word extends string>(name: Name, words: readonly Word[]): Word | undefined {
    const text = this.text(name)?.trim();
    const word = words.find((each) => each === text);
    if (text === undefined || word) return word;
    const message = `Found ${quote(text)} for ${quote(name)}. Expected one of ${listNames(words)}.`;
    throw badElement('invalid-value', { name }, message);
  }

  positiveNumber(name: Name): number | undefined {
    const text = this.text(name)?.trim();
    if (text === undefined) return undefined;
    if (/^\+?\d+$/.test(text) && Number(text) >= 1 && Number(text) <= LARGEST_NUMBER) return Number(text);
    const message = `Found ${quote(text)} for ${quote(name)}. Expected an integer in 1..${LARGEST_NUMBER}.`;
    throw badElement('invalid-value', { name }, message);
  }

  /** The datastore that a `source` or a `target` names. */
  datastore(name: Name): DatastoreName {
    return this.place(name, []).name === 'running' ? 'running' : 'candidate';
  }

  /** As `datastore`, for a `source` that may also hold the `<config>` itself. */
  datastoreOrConfig(name: Name): DatastoreName | XmlElement {
    const place = this.place(name, ['config']);
    return place.name === 'config' ? place : this.datastore(name);
  }

  private place(name: Name, others: readonly string[]): XmlElement {
    const parameter = this.required(name);
    const [place, second] = parameter.children;
    const allowed = ['running', 'candidate', ...others];
    const expected = `${quote(name)} takes one of ${listNames(allowed)}.`;
    if (!place) throw badElement('missing-element', parameter, expected);
    if (second) throw badElement('bad-element', second, expected);
    if (allowed.includes(place.name) && belongsTo(this.operation, place)) return place;
    if (!LACKING.includes(place.name)) throw badElement('unknown-element', place, expected);
    throw badElement('operation-not-supported', place, `The server lacks the capability :${place.name}. ${expected}`);
  }
}
