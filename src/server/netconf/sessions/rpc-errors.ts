import { type ErrorTag, YangError } from 'yang-ts';
import { type DataPath, Prefixed, type ProtocolData, printContent, type Shape, type XmlElement } from '#engine';
import { type Message, NAMESPACES } from '../../../netconf/messages';
import { HttpError } from '../../http/exchange';
import { abridged, failureOf, faultsToTell, placeOf } from '../../http/failures';
import { expressiblePath, isOperationStep, prefixedPath } from '../../resources/error-path';
import type { Log } from '../../setup/log';
import { infoOf } from './error-info';

type ErrorType = 'rpc' | 'protocol' | 'application';

/** A refusal that is about the protocol, not about data. Its message is fit to send. */
export class RpcError extends Error {
  path: Prefixed | undefined = undefined;

  /** @param info The children of `<error-info>` that RFC 6241 appendix A asks for. */
  constructor(
    readonly tag: ErrorTag,
    message: string,
    readonly info: Readonly<Record<string, string>> = {},
    readonly type: ErrorType = 'protocol',
    readonly appTag?: string,
  ) {
    super(message);
  }
}

/** The refusal of an element, with its name as `<bad-element>`. */
export function badElement(tag: ErrorTag, { name }: Pick<XmlElement, 'name'>, message: string): RpcError {
  return new RpcError(tag, message, { 'bad-element': name });
}

/** One `<rpc-error>` (RFC 6241 4.3). */
export interface Report {
  readonly type: ErrorType;
  readonly tag: ErrorTag;
  readonly appTag?: string | undefined;
  readonly path?: Prefixed | undefined;
  readonly message: string;
  /** As XML. */
  readonly info?: string;
}

const element = (name: string, data: ProtocolData): string => printContent({ [name]: data });

/** RFC 6241 4.3: a path starts at the `<rpc>` if it leads to a parameter, and else at the top of the datastore. */
function errorPath(root: Shape, path: DataPath): Prefixed | undefined {
  if (path.length === 0) return undefined;
  const inData = prefixedPath(root, path);
  const depth = path.findIndex(({ shape }) => isOperationStep(shape));
  if (depth < 0) return inData;
  // No module that is used here has a name, and so a prefix, of this kind.
  const [base, yang] = ['nc', 'yang'].map((wanted) => {
    let prefix = wanted;
    while (inData.namespaces.has(prefix)) prefix += '_';
    return prefix;
  }) as [string, string];
  const namespaces = new Map(inData.namespaces).set(base, NAMESPACES.base);
  if (depth > 0) namespaces.set(yang, NAMESPACES.yang);
  const start = `/${base}:rpc${depth > 0 ? `/${yang}:action` : ''}`;
  return new Prefixed(inData.withModules, start + inData.withPrefixes, namespaces);
}

function reportOfFault(fault: YangError, root: Shape, request: Message | undefined): Report {
  const { tag = fault.code === 'too-costly' ? 'resource-denied' : 'invalid-value', appTag } = fault;
  const path = expressiblePath(root, fault);
  const isOfProtocol = fault.code === 'locked' || fault.code === 'not-held';
  return {
    type: tag === 'malformed-message' || !request ? 'rpc' : isOfProtocol ? 'protocol' : 'application',
    tag,
    appTag,
    path: errorPath(root, path),
    // RFC 7950 7.5.4.1: the module's own text is passed on as it is.
    message: fault.errorMessage ?? abridged([placeOf(fault), fault.reason, fault.hint].filter(Boolean).join(' ')),
    info: infoOf(fault, root, path, request),
  };
}

/** What a client may be told of a failure. As over HTTP, a crash is logged, and the client learns nothing of it. */
export function reportsOf(thrown: unknown, root: Shape, request: Message | undefined, log: Log): Report[] {
  if (thrown instanceof AggregateError) return thrown.errors.flatMap((each) => reportsOf(each, root, request, log));
  if (thrown instanceof RpcError) {
    const { type, tag, appTag, path, message, info } = thrown;
    return [{ type, tag, appTag, path, message: abridged(message), info: printContent(info) }];
  }
  const { error } = failureOf(thrown, log);
  if (error instanceof YangError) return faultsToTell(error).map((fault) => reportOfFault(fault, root, request));
  const tag = (error instanceof HttpError && error.tag) || 'operation-failed';
  return [{ type: 'application', tag, message: abridged(error.message) }];
}

export function printReport({ type, tag, appTag, path, message, info }: Report, hasBase11: boolean): string {
  const head = printContent({
    'error-type': type,
    // RFC 6241 appendix A: this tag is new in base 1.1, and must not be sent to an older client.
    'error-tag': tag === 'malformed-message' && !hasBase11 ? 'operation-failed' : tag,
    'error-severity': 'error',
    'error-app-tag': appTag,
    'error-path': path,
  });
  const text = element('error-message', message).replace('>', ' xml:lang="en">');
  return `<rpc-error>${head}${text}${info ? `<error-info>${info}</error-info>` : ''}</rpc-error>`;
}
