// The `<edit-config>` rpc around an edit (RFC 6241 7.2), and the `<edit-data>` that has its form (RFC 8526 3.1.2).

import type { Position } from '../../base/error';
import { YangError } from '../../base/error';
import { listNames, quote, spellingHint } from '../../base/wording';
import type { XmlElement } from '../../syntax/xml';
import { hasMembers } from '../../tree/input';
import { NETCONF_NAMESPACE } from './names';

/** RFC 6241 7.2. The first is the default. */
export const DEFAULT_OPERATIONS = ['merge', 'replace', 'none'] as const;

export type DefaultOperation = (typeof DEFAULT_OPERATIONS)[number];

/** The parameters of the rpc, each with its values if they are few. */
const PARAMETERS = new Map<string, readonly string[] | undefined>([
  ['target', undefined],
  ['datastore', undefined],
  ['default-operation', DEFAULT_OPERATIONS],
  ['test-option', ['test-then-set', 'set', 'test-only']],
  ['error-option', ['stop-on-error', 'continue-on-error', 'rollback-on-error']],
  ['config', undefined],
]);

const RPCS = [
  { name: 'edit-config', module: 'ietf-netconf', namespace: NETCONF_NAMESPACE },
  { name: 'edit-data', module: 'ietf-netconf-nmda', namespace: 'urn:ietf:params:xml:ns:yang:ietf-netconf-nmda' },
];

/** What an rpc asks for. */
export interface Envelope<Config> {
  readonly config: Config;
  readonly defaultOperation?: DefaultOperation | undefined;
  readonly isTestOnly?: boolean;
}

interface Parameter<Content> {
  readonly name: string;
  readonly text: unknown;
  readonly content: Content;
  readonly at?: Position | undefined;
}

function readParameters<Content>(parameters: readonly Parameter<Content>[], rpcAt?: Position): Envelope<Content> {
  const given = new Map<string, Parameter<Content>>();
  for (const parameter of parameters) {
    const { name, text, at } = parameter;
    const words = PARAMETERS.get(name);
    const code = 'bad-edit-config';
    if (name === 'url')
      throw new YangError({
        code,
        tag: 'operation-not-supported',
        at,
        message: 'The edit is at a URL. Expected "config".',
      });
    if (!PARAMETERS.has(name)) {
      const hint = spellingHint(name, PARAMETERS.keys());
      throw new YangError({
        code,
        tag: 'unknown-element',
        at,
        message: `An edit has no parameter ${quote(name)}.`,
        hint,
      });
    }
    if (given.has(name))
      throw new YangError({ code, tag: 'bad-element', at, message: `${quote(name)} is given more than once.` });
    if (words && !words.some((word) => word === text)) {
      const message = `Found ${quote(text)} for ${quote(name)}. Expected one of ${listNames(words)}.`;
      throw new YangError({ code, tag: 'invalid-value', at, message });
    }
    given.set(name, parameter);
  }
  const config = given.get('config');
  if (!config)
    throw new YangError({
      code: 'bad-edit-config',
      tag: 'missing-element',
      at: rpcAt,
      message: 'The edit has no "config".',
    });
  return {
    config: config.content,
    defaultOperation: DEFAULT_OPERATIONS.find((word) => word === given.get('default-operation')?.text),
    isTestOnly: given.get('test-option')?.text === 'test-only',
  };
}

/** The element of the rpc, if a document is one, with or without `<rpc>` around it. */
export function editRpcIn({ children: [only, other] }: XmlElement): XmlElement | undefined {
  if (!only || other) return undefined;
  // Hand-written requests often leave the namespace out.
  const is = (name: string, namespace: string): boolean =>
    only.name === name && [namespace, ''].includes(only.namespace);
  if (is('rpc', NETCONF_NAMESPACE)) return editRpcIn(only);
  return RPCS.some(({ name, namespace }) => is(name, namespace)) ? only : undefined;
}

export function openXmlRpc(rpc: XmlElement, position: (offset: number) => Position): Envelope<XmlElement> {
  // Other modules may add parameters, which say nothing of the data.
  const own = rpc.children.filter(({ namespace }) => namespace === rpc.namespace || namespace === '');
  const parameters = own.map((child) => ({
    name: child.name,
    text: child.text.trim(),
    content: child,
    at: position(child.offset),
  }));
  return readParameters(parameters, position(rpc.offset));
}

/** The input of the rpc, if data in its JSON form is one. */
export function editInputIn(data: unknown): Record<string, unknown> | undefined {
  const inputs = hasMembers(data) ? RPCS.map(({ module, name }) => data[`${module}:${name}`]) : [];
  return inputs.find(hasMembers);
}

export function openJsonRpc(input: Record<string, unknown>): Envelope<unknown> {
  const own = Object.entries(input).filter(([name]) => !name.includes(':'));
  return readParameters(own.map(([name, content]) => ({ name, text: content, content })));
}
