import { once } from 'node:events';
import { createServer, isIPv6 } from 'node:net';
import { type Data, YangError } from 'yang-ts';
import { theOption } from '../../base/advice';
import { type NetconfOptions, type NetconfSettings, netconfSettingsOf } from '../setup/netconf-options';
import { badOption, type ServerOptions, serverClosed } from '../setup/options';
import type { Settings } from '../setup/settings';
import type { ServedStore } from '../storage/served-store';
import type { Logins } from '../users/logins';
import { Conversation, type NetconfMetrics } from './conversation';
import { Catalogue } from './monitoring/catalogue';
import { Subscriptions } from './monitoring/subscriptions';
import { SharedCandidate } from './operations/candidate';
import type { Service } from './operations/request';
import { Sessions } from './sessions/sessions';
import type { Transport } from './sessions/transport';
import { openHostKey, usualHostKeyFile } from './ssh/host-key';
import { bind, listenSsh, type SshListener } from './ssh/listener';
import { loadSsh2 } from './ssh/ssh2';

/** Where a server takes NETCONF sessions, and how its clients can know it. */
export interface NetconfAddress {
  readonly url: string;
  readonly port: number;
  /** The public host key, as in a line of `known_hosts` after the host. */
  readonly publicKey: string;
  /** That of the host key, as OpenSSH shows it. */
  readonly fingerprint: string;
}

/** Refuses what cannot work or would be unsafe. It needs no store, and so can be asked before that is opened. */
export function admitNetconf(options: NetconfOptions, server: ServerOptions, logins: Logins): NetconfSettings {
  const settings = netconfSettingsOf(options);
  if (!logins.takesKeys && !logins.takesPasswords) {
    const hint = [
      'Set YANG_SERVE_USER and YANG_SERVE_PASSWORD.',
      `For keys, add ${theOption('authorizedKeys')}.`,
      `For several users, add ${theOption('users')}.`,
    ].join(' ');
    throw new YangError({ code: 'needs-credentials', message: 'NETCONF needs a key or a password to log in.', hint });
  }
  if (server.authorize && !settings.authorize) {
    throw badOption(
      'The "authorize" hook judges HTTP requests only, so NETCONF needs a hook of its own: the option "authorize" of listenNetconf, or the export "authorizeNetconf" of a file of bindings.',
    );
  }
  loadSsh2();
  return settings;
}

/** Rejects as `listen` would if the port is not free. Only the system can tell, so it takes the port for a moment. */
export async function tryListeningNetconf({ host, port }: NetconfSettings): Promise<void> {
  const server = createServer((socket) => socket.destroy());
  await bind(server, host, port);
  await once(server.close(), 'close');
}

/** The entries of the list `datastore` of RFC 6022. */
function datastoresOf({ holds }: ServedStore): Data[] {
  return (['running', 'candidate'] as const).map((name) => {
    const lock = holds.lockOf(name);
    const info = lock && { 'locked-by-session': lock.session, 'locked-time': lock.since.toISOString() };
    return info ? { name, locks: { 'global-lock': info } } : { name };
  });
}

/** The NETCONF side of a server. Its listeners share their sessions. */
export class NetconfServer {
  private readonly service: Service;
  private readonly listeners: SshListener[] = [];
  private readonly conversations = new Set<Conversation>();
  private isClosing = false;

  constructor(
    served: ServedStore,
    private readonly settings: Settings,
    private readonly logins: Logins,
    private readonly metrics: NetconfMetrics | undefined,
  ) {
    const sessions = new Sessions(settings, (session, termination) => {
      subscriptions.sessionEnded(session, termination);
      void served.holds.tend();
    });
    const catalogue = new Catalogue(served.registry, sessions, () => served.read(() => datastoresOf(served)));
    const subscriptions: Subscriptions = new Subscriptions(served, catalogue.own);
    this.service = { served, sessions, catalogue, subscriptions, candidate: new SharedCandidate(served) };
    metrics?.watchNetconf(() => ({ sessions: sessions.open.size, subscriptions: subscriptions.size }));
  }

  async listen(options: NetconfSettings): Promise<NetconfAddress> {
    const { served, sessions } = this.service;
    const { host, loginTimeout, maxSessions } = options;
    const { log, keepAlive } = this.settings;
    const hostKey = openHostKey(options.hostKey ?? usualHostKeyFile(served.location), log);
    const listener = await listenSsh(host, options.port, {
      hostKey,
      logins: this.logins,
      loginTimeout,
      keepAlive,
      log,
      hasRoom: () => !this.isClosing && sessions.open.size < maxSessions,
      serve: (transport) => void this.serve(transport, options),
    });
    if (this.isClosing) {
      await listener.close();
      throw serverClosed();
    }
    this.listeners.push(listener);
    const { port } = listener;
    const { publicKey, fingerprint } = hostKey;
    return { url: `netconf://${isIPv6(host) ? `[${host}]` : host}:${port}`, port, publicKey, fingerprint };
  }

  /** Takes no more sessions or requests, and resolves when those under way have been answered. */
  async drain(): Promise<void> {
    this.isClosing = true;
    for (const listener of this.listeners) listener.stop();
    for (const conversation of this.conversations) conversation.isClosing = true;
    await Promise.allSettled([...this.conversations].map(({ underWay }) => underWay));
  }

  /** Ends the sessions and their connections. */
  async close(): Promise<void> {
    const { sessions, subscriptions } = this.service;
    for (const session of sessions.open.values()) session.finish({ reason: 'other', detail: 'The server stops.' });
    subscriptions.close();
    await Promise.all(this.listeners.map((listener) => listener.close()));
  }

  private async serve(transport: Transport, options: NetconfSettings): Promise<void> {
    const { service, conversations } = this;
    const conversation = new Conversation(service, service.sessions.start(transport), options, this.metrics);
    conversations.add(conversation);
    await conversation.run();
    conversations.delete(conversation);
  }
}
