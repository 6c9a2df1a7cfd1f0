import type net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Registry, YangError } from 'yang-ts';
import { quote, raiseRpcErrors, type Schema, schemaOf } from '#engine';
import { CAPABILITIES, type CapabilityName, hasCapability } from '../../netconf/capabilities';
import { MessageStream } from '../../netconf/message-stream';
import { type Message, NAMESPACES, parseMessage } from '../../netconf/messages';
import { timedOut, tooBig } from '../setup/failures';
import type { Settings } from '../setup/options';
import { openChannel } from '../ssh/channel';
import type { HostKeys } from '../ssh/known-hosts';
import { HELLO_PAUSE, isNetconfd } from './netconfd';

/** One NETCONF session. It sends one request at a time, and ends at the first fault that is not an `<rpc-error>`. */
export class Session {
  capabilities: readonly string[] = [];
  id = 0;
  hello = '';
  /** Turns the prefixes in the path of an error into names of modules. */
  schema: Schema = schemaOf(new Registry());
  isOpen = true;
  private lastId = 0;
  private queue: Promise<unknown> = Promise.resolve();
  /** A device may send notifications before its reply to the subscription. */
  private readonly early: Message[] = [];
  private wantsNotifications = false;

  private constructor(
    private readonly settings: Settings,
    private readonly hostKeys: HostKeys,
    private readonly stream: MessageStream,
    private readonly socket: net.Socket,
  ) {
    socket.on('close', () => this.cut());
    // A session that nobody waits on does not keep the process alive. The timer of a request does.
    socket.unref();
  }

  static async open(settings: Settings, hostKeys: HostKeys): Promise<Session> {
    const { channel, socket } = await openChannel(settings, hostKeys);
    const stream = new MessageStream(channel, settings.limits.inputSize);
    const session = new Session(settings, hostKeys, stream, socket);
    const own = { capabilities: [CAPABILITIES.base10, CAPABILITIES.base11] };
    const hello = await session.timed('its <hello>', () => stream.exchangeHellos(own, settings.limits));
    if (isNetconfd(hello)) await sleep(HELLO_PAUSE);
    return Object.assign(session, { capabilities: hello.capabilities, id: hello.sessionId, hello: hello.message.text });
  }

  /** Logs in to the same device again. */
  async another(): Promise<Session> {
    return Object.assign(await Session.open(this.settings, this.hostKeys), { schema: this.schema });
  }

  has(...anyOf: CapabilityName[]): boolean {
    return anyOf.some((name) => hasCapability(this.capabilities, name));
  }

  /** The parameters of a capability (RFC 6241 8.1). */
  parametersOf(name: CapabilityName): URLSearchParams {
    return new URLSearchParams(this.capabilities.find((uri) => hasCapability([uri], name))?.split('?')[1]);
  }

  /** Sends the content of an `<rpc>`, and gives the reply or throws its errors. */
  async request(operation: string): Promise<Message> {
    const exchange = this.queue.then(() => this.exchange(operation));
    this.queue = exchange.catch(() => {});
    const reply = await exchange;
    // Junos also puts errors inside the element that holds the results of an operation.
    const reports = reply.root.children
      .flatMap((child) => (child.name.endsWith('-results') ? child.children : [child]))
      .filter(({ name }) => name === 'rpc-error');
    for (const warning of raiseRpcErrors(reports, this.schema)) this.settings.onWarning(warning);
    return reply;
  }

  async subscribe(operation: string): Promise<void> {
    this.wantsNotifications = true;
    await this.request(operation);
  }

  /** Waits for as long as it takes, since events may be rare. TCP's keep-alives tell of a device that has gone. */
  async nextNotification(): Promise<Message> {
    this.socket.ref();
    try {
      return this.early.shift() ?? (await this.receive());
    } finally {
      this.socket.unref();
    }
  }

  /** Ends the session in good order if it can, and else cuts it. */
  async close(): Promise<void> {
    if (this.isOpen) await this.request('<close-session/>').catch(() => {});
    this.cut();
  }

  cut(): void {
    this.isOpen = false;
    this.stream.close();
    this.socket.destroy();
  }

  private lost(): YangError {
    const message = `The connection to ${this.settings.address.name} is closed.`;
    return new YangError({ code: 'connection-lost', message });
  }

  private async receive(): Promise<Message> {
    const bytes = await this.stream.receive().catch((error: unknown) => {
      throw error instanceof YangError && error.code === 'too-big' ? tooBig(this.settings) : error;
    });
    if (!bytes) throw this.lost();
    return parseMessage(bytes, this.settings.limits);
  }

  private exchange(operation: string): Promise<Message> {
    const id = `${++this.lastId}`;
    return this.timed(`its reply to <${/<([^\s/>]+)/.exec(operation)?.[1]}>`, async () => {
      if (!this.isOpen) throw this.lost();
      const rpc = `<rpc xmlns="${NAMESPACES.base}" message-id="${id}">${operation}</rpc>`;
      await this.stream.send(`<?xml version="1.0" encoding="UTF-8"?>${rpc}`);
      let message = await this.receive();
      for (let kept = 0; message.root.name === 'notification'; message = await this.receive()) {
        kept += this.wantsNotifications ? message.text.length : 0;
        if (kept > this.settings.limits.inputSize) throw tooBig(this.settings);
        if (this.wantsNotifications) this.early.push(message);
      }
      // RFC 6241 4.3: the reply to a request that could not be parsed has no id.
      const answered = message.root.attributes.find(({ name }) => name === 'message-id')?.value ?? id;
      if (message.root.name === 'rpc-reply' && answered === id) return message;
      const found = `Found <${message.root.name}> with the id ${quote(answered)}.`;
      throw new YangError({ code: 'bad-reply', message: `${found} Expected the <rpc-reply> with the id "${id}".` });
    });
  }

  private async timed<T>(what: string, action: () => Promise<T>): Promise<T> {
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      this.cut();
    }, this.settings.timeout * 1000);
    try {
      return await action();
    } catch (error) {
      this.cut();
      throw isLate ? timedOut(this.settings, what) : error;
    } finally {
      clearTimeout(timer);
    }
  }
}
