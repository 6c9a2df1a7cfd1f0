import { escapeAttribute, quote, type Shape, type XmlElement } from '#engine';
import { type Message, NAMESPACES, parseMessage } from '../../netconf/messages';
import { describeCrash } from '../setup/log';
import type { NetconfSettings } from '../setup/netconf-options';
import { atMost } from '../setup/waiting';
import type { Requester } from '../storage/write-queue';
import { type Asked, findOperation } from './operations/index';
import type { Service } from './operations/request';
import { requireRight } from './operations/rights';
import { printReport, type Report, RpcError, reportsOf } from './sessions/rpc-errors';
import type { Session } from './sessions/session';

const LONGEST_MESSAGE_ID = 4095;

/** Where a server counts what its sessions do. */
export interface NetconfMetrics {
  watchNetconf(counts: () => { readonly sessions: number; readonly subscriptions: number }): void;
  countRpc(operation: string, outcome: string, seconds: number): void;
}

/** RFC 6241 4.2: a reply has every attribute of its request, and so needs the prefixes that those have. */
function printReply(rpc: XmlElement | undefined, content: string): string {
  const attributes = new Map([['xmlns', NAMESPACES.base as string]]);
  for (const [prefix, namespace] of rpc?.scope.declared ?? []) if (prefix) attributes.set(`xmlns:${prefix}`, namespace);
  for (const { prefix, name, value } of rpc?.attributes ?? [])
    attributes.set(prefix ? `${prefix}:${name}` : name, value);
  const printed = [...attributes].map(([name, value]) => ` ${name}="${escapeAttribute(value)}"`);
  return `<?xml version="1.0" encoding="UTF-8"?><rpc-reply${printed.join('')}>${content}</rpc-reply>`;
}

/** The one child of an `<rpc>` (RFC 6241 4.1). */
function operationIn(rpc: XmlElement): XmlElement {
  const refusal = (tag: RpcError['tag'], message: string, info: RpcError['info'] = {}): RpcError =>
    new RpcError(tag, message, info, 'rpc');
  if (rpc.name !== 'rpc' || rpc.namespace !== NAMESPACES.base)
    throw refusal('malformed-message', `Found ${quote(rpc.name)}. Expected "rpc" in the namespace ${NAMESPACES.base}.`);
  const id = rpc.attributes.find(
    ({ name, namespace }) => name === 'message-id' && [rpc.namespace, ''].includes(namespace),
  );
  const aboutId = { 'bad-attribute': 'message-id', 'bad-element': 'rpc' };
  if (!id) throw refusal('missing-attribute', 'The <rpc> has no "message-id".', aboutId);
  if (id.value.length > LONGEST_MESSAGE_ID)
    throw refusal('bad-attribute', `A "message-id" may have ${LONGEST_MESSAGE_ID} characters.`, aboutId);
  const [operation, second] = rpc.children;
  if (operation && !second) return operation;
  throw refusal('malformed-message', `Found ${rpc.children.length} elements in the <rpc>. Expected one operation.`);
}

/** A write of a session waits in the queue of HTTP, and leaves it if the session ends. */
function requesterOf(session: Session, bodySize: number): Requester {
  const { signal, user } = session;
  const socket: Requester['request']['socket'] = {
    get destroyed() {
      return signal.aborted;
    },
    once: (_, listener) => signal.addEventListener('abort', listener),
    off: (_, listener) => signal.removeEventListener('abort', listener),
  };
  return { request: { socket }, bodySize, user, holder: session };
}

/** Answers the requests of one session, one at a time and in their order (RFC 6241 4.5). */
export class Conversation {
  /** The request that is being answered. */
  underWay: Promise<void> | undefined = undefined;
  /** Once it is set, no more requests are begun. */
  isClosing = false;

  constructor(
    private readonly service: Service,
    readonly session: Session,
    private readonly options: NetconfSettings,
    private readonly metrics: NetconfMetrics | undefined,
  ) {}

  /** It resolves when the session has ended, and never rejects. */
  async run(): Promise<void> {
    const { service, session, options } = this;
    await session.greet(service.catalogue.capabilities, this.root.shapes.schema.limits, options.loginTimeout);
    if (session.hasEnded) return;
    service.subscriptions.sessionStarted(session);
    try {
      for (;;) {
        const bytes = await session.receive(options.messageTimeout);
        if (this.isClosing) return;
        if (!bytes) return session.finish({ reason: 'dropped' });
        await (this.underWay = this.answer(bytes));
      }
    } catch (error) {
      // RFC 6242 4.2: once the framing is in doubt, the session cannot go on.
      if ((error as { code?: string }).code === 'connection-lost') return session.finish({ reason: 'dropped' });
      session.count('in-bad-rpcs');
      const [report] = this.refuse(error, undefined);
      session.finish({ reason: 'other', detail: `${report?.message}` });
    }
  }

  private get root(): Shape {
    return this.service.served.unsynced.shape;
  }

  private async answer(bytes: Buffer): Promise<void> {
    const { service, session, root } = this;
    const start = performance.now();
    const afterwards: (() => void)[] = [];
    let message: Message | undefined;
    let element: XmlElement | undefined;
    let asked: Asked | undefined;
    let outcome = 'ok';
    try {
      message = parseMessage(bytes, root.shapes.schema.limits);
      element = operationIn(message.root);
      session.count('in-rpcs');
      asked = findOperation(root, element);
      await this.authorize(asked);
      await requireRight(service.served, session.user, asked, element);
      if (session.hasEnded) return;
      const requester = requesterOf(session, bytes.length);
      const afterReply = (action: () => void): void => void afterwards.push(action);
      const content = await asked.run({ ...service, session, message, element, root, requester, afterReply });
      session.send(printReply(message.root, content ?? '<ok/>'));
    } catch (error) {
      if (!element) session.count('in-bad-rpcs');
      afterwards.length = 0;
      outcome = this.refuse(error, message)[0]?.tag ?? 'operation-failed';
    }
    const milliseconds = performance.now() - start;
    // No label takes a client's own text, so no client can add series without end.
    const kind = asked?.call && (asked.call.path.length > 1 ? 'action' : 'rpc');
    this.metrics?.countRpc(kind ?? asked?.name ?? 'other', outcome, milliseconds / 1000);
    const subject = `NETCONF session ${session.id} ${asked?.name ?? quote(element?.name ?? '')}`;
    service.sessions.settings.log(`${subject} ${outcome} ${milliseconds.toFixed(1)}ms`);
    for (const action of afterwards) action();
  }

  private refuse(error: unknown, message: Message | undefined): Report[] {
    const { session, service } = this;
    const reports = reportsOf(error, this.root, message, service.sessions.settings.log);
    session.count('out-rpc-errors');
    session.send(printReply(message?.root, reports.map((report) => printReport(report, session.hasBase11)).join('')));
    return reports;
  }

  /** Every operation passes here before it runs. */
  private async authorize({ name }: Asked): Promise<void> {
    const { authorize } = this.options;
    const { user, id } = this.session;
    if (!authorize || name === 'close-session') return;
    let verdict: unknown;
    const ask = async (): Promise<void> => {
      verdict = await authorize({ user, sessionId: id, operation: name });
    };
    await atMost(this.service.sessions.settings.bindingTimeout, ask()).catch((cause) => {
      throw new Error(`The authorize hook failed: ${describeCrash(cause)}`);
    });
    if (verdict !== true) throw new RpcError('access-denied', 'The request is not allowed.');
  }
}
