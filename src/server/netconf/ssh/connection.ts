import type { Socket } from 'node:net';
import type { Connection, ServerChannel, Session as SshSession } from 'ssh2';
import type { Log } from '../../setup/log';
import type { User } from '../../setup/user';
import type { Logins } from '../../users/logins';
import type { Transport } from '../sessions/transport';
import type { HostKey } from './host-key';
import { takeLogin } from './login';
import { loadSsh2 } from './ssh2';

const MOST_CHANNELS = 10;
/** How long a client that was told to go has to hang up. */
const LINGER_MILLISECONDS = 1000;
/** ssh2 answers pings and other requests whether or not the client reads, and keeps the answers. */
const MOST_UNSENT_BYTES = 16 * 2 ** 20;

/** What the connections of one listener share. */
export interface Reception {
  readonly hostKey: HostKey;
  readonly logins: Logins;
  readonly loginTimeout: number;
  readonly keepAlive: number;
  readonly log: Log;
  hasRoom(): boolean;
  serve(transport: Transport): void;
}

/** One SSH connection. It offers the subsystem `netconf` (RFC 6242 3), and no shell, command or forwarding. */
export class SshConnection {
  /** Each open channel, with what tells its session, if it has one, that it was closed. */
  private readonly channels = new Map<SshSession, (() => void) | undefined>();
  private readonly address: string;
  private client: Connection | undefined;
  private user: User | undefined;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly socket: Socket,
    private readonly reception: Reception,
  ) {
    this.address = socket.remoteAddress?.replace(/^::ffff:(?=[\d.]+$)/, '') ?? '';
    // A small packet may unpack to any size, so there is no compression.
    const config = {
      hostKeys: [reception.hostKey.privateKey],
      algorithms: { compress: ['none' as const] },
      keepaliveInterval: reception.keepAlive,
    };
    // With a server for each socket, it is known which socket a client has.
    new (loadSsh2().Server)(config, (client) => this.greet(client)).injectSocket(socket.setNoDelay());
    socket.on('data', () => socket.writableLength > MOST_UNSENT_BYTES && socket.destroy());
    socket.once('end', () => this.hangUp());
    socket.once('close', () => {
      for (const channel of this.channels.keys()) this.forget(channel);
      clearTimeout(this.idleTimer);
    });
    this.watchIdleness();
  }

  get hasSession(): boolean {
    return [...this.channels.values()].some(Boolean);
  }

  hangUp(): void {
    const { socket } = this;
    if (socket.writable && this.client) this.client.end();
    else socket.end();
    for (const channel of this.channels.keys()) this.forget(channel);
    setTimeout(() => socket.destroy(), LINGER_MILLISECONDS).unref();
  }

  private log(line: string): void {
    this.reception.log(`NETCONF ${this.address}: ${line}`);
  }

  /** A connection may not stay without a session, before its first or after its last. */
  private watchIdleness(): void {
    clearTimeout(this.idleTimer);
    if (!this.hasSession) this.idleTimer = setTimeout(() => this.socket.destroy(), this.reception.loginTimeout).unref();
  }

  private greet(client: Connection): void {
    this.client = client;
    client.on('error', (error) => {
      this.log(`the connection failed: ${error.message}`);
      this.socket.destroy();
    });
    const admit = (user: User): void => {
      this.user = user;
    };
    takeLogin(client, this.reception.logins, (line) => this.log(line), admit);
    client.on('session', (accept, reject) => (this.channels.size < MOST_CHANNELS ? this.offer(accept()) : reject()));
  }

  private offer(channel: SshSession): void {
    const { channels, reception, user } = this;
    channels.set(channel, undefined);
    channel.once('close', () => this.forget(channel));
    channel.on('subsystem', (accept, reject, { name }) => {
      if (name !== 'netconf' || !user || channels.get(channel)) return reject?.();
      if (!reception.hasRoom()) {
        this.log('refused a session, since too many are open');
        return reject?.();
      }
      const stream = accept();
      // ssh2 would cut a message into empty packets for ever.
      if (!(stream as { outgoing?: { packetSize?: number } }).outgoing?.packetSize) return void this.socket.destroy();
      const lost = new Promise<void>((resolve) => channels.set(channel, resolve));
      this.watchIdleness();
      reception.serve(this.transportOf(stream, user, lost, () => this.forgetSession(channel)));
    });
  }

  private transportOf(stream: ServerChannel, user: User, lost: Promise<void>, onEnd: () => void): Transport {
    const { socket, address } = this;
    // Each channel of the connection may wait for room.
    socket.setMaxListeners(0);
    const isOpen = (): boolean => socket.writable && !socket.readableEnded;
    return {
      stream,
      user,
      address,
      lost,
      // ssh2 only waits for the window that the client grants, which says nothing of whether it reads.
      write(piece, done) {
        if (isOpen()) stream.write(piece, () => (socket.writableNeedDrain ? socket.once('drain', done) : done()));
      },
      end() {
        onEnd();
        if (!isOpen()) return;
        stream.exit(0);
        stream.end();
      },
      abort() {
        onEnd();
        if (isOpen()) stream.close();
      },
    };
  }

  private forgetSession(channel: SshSession): void {
    if (!this.channels.get(channel)) return;
    this.channels.set(channel, undefined);
    this.watchIdleness();
  }

  private forget(channel: SshSession): void {
    this.channels.get(channel)?.();
    this.forgetSession(channel);
    this.channels.delete(channel);
  }
}
