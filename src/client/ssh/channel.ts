import net from 'node:net';
import type { Duplex } from 'node:stream';
import type * as Ssh2 from 'ssh2';
import { requirePeer } from '../../front/peers';
import { cannotConnect, timedOut } from '../setup/failures';
import type { Settings } from '../setup/options';
import type { HostKeys } from './known-hosts';
import { Login, type Untimed } from './login';

const KEEP_ALIVE_MILLISECONDS = 15_000;

const HOST_KEY_ALGORITHMS: readonly Ssh2.ServerHostKeyAlgorithm[] = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'rsa-sha2-512',
  'rsa-sha2-256',
  'ssh-rsa',
];

function algorithmsPreferring(types: readonly string[]): Ssh2.ServerHostKeyAlgorithm[] {
  // RFC 8332 3: these algorithms sign with a key of the type "ssh-rsa".
  const rank = (algorithm: string): number => (types.includes(algorithm.replace(/^rsa-sha2.*/, 'ssh-rsa')) ? 0 : 1);
  return [...HOST_KEY_ALGORITHMS].sort((a, b) => rank(a) - rank(b));
}

/** The subsystem `netconf` (RFC 6242 3), and the connection that carries it. */
export interface Connection {
  readonly channel: Duplex;
  readonly socket: net.Socket;
}

export function openChannel(settings: Settings, hostKeys: HostKeys): Promise<Connection> {
  const ssh2 = requirePeer<typeof Ssh2>('ssh2', '1');
  const { host, port } = settings.address;
  return new Promise((resolve, reject) => {
    let timer: NodeJS.Timeout | undefined;
    let isSettled = false;
    let isLoggedIn = false;
    const stopTimer = (): void => clearTimeout(timer);
    const startTimer = (): void => {
      if (!isSettled) timer = setTimeout(() => fail(timedOut(settings, 'the login')), settings.timeout * 1000);
    };
    const fail = (error: unknown): void => {
      isSettled = true;
      stopTimer();
      socket.destroy();
      reject(error);
    };
    const untimed: Untimed = (action) => {
      stopTimer();
      return action().finally(startTimer);
    };
    const login = new Login(ssh2, settings, untimed, fail);
    const client = new ssh2.Client();
    const socket = net.connect({ host, port, noDelay: true, keepAlive: true });
    socket.setKeepAlive(true, KEEP_ALIVE_MILLISECONDS);
    // A device hangs up after too many attempts to log in.
    const lose = (cause: Error): void =>
      fail(login.hasBegun && !isLoggedIn ? login.refusal() : cannotConnect(settings, cause));
    client.on('error', (error) => error.level === 'agent' || lose(error));
    client.on('close', () => lose(new Error('it closed the connection')));
    client.on('ready', () => {
      isLoggedIn = true;
      client.subsys('netconf', (error, channel) => {
        if (error) return fail(cannotConnect(settings, error, 'Is NETCONF turned on for this port and this user?'));
        isSettled = true;
        stopTimer();
        // What nobody reads would fill the window of the channel, and stop it.
        channel.stderr.resume();
        resolve({ channel, socket });
      });
    });
    startTimer();
    client.connect({
      sock: socket,
      username: login.username,
      readyTimeout: 0,
      algorithms: { serverHostKey: algorithmsPreferring(hostKeys.knownTypes) },
      hostVerifier: (key: Buffer, accept: Ssh2.VerifyCallback) =>
        void untimed(() => hostKeys.verify(key))
          .then(() => accept(true))
          .catch(fail),
      authHandler: (offered, _isPartial, attempt) => void login.next(offered).then(attempt).catch(fail),
    });
  });
}
