import type { AuthContext, AuthenticationType, Connection, PublicKeyAuthContext } from 'ssh2';
import { quoted } from '../../http/exchange';
import { describeCrash, type Log } from '../../setup/log';
import type { User } from '../../setup/user';
import type { Logins } from '../../users/logins';
import { loadSsh2 } from './ssh2';

/** An agent offers each of its keys in turn, so a key that is refused costs less than a wrong password. */
const PATIENCE = 30;
const COST_OF_PASSWORD = 10;

function isSigned({ key, blob, signature, hashAlgo }: PublicKeyAuthContext): boolean {
  const parsed = loadSsh2().utils.parseKey(`${key.algo} ${key.data.toString('base64')}`);
  // `verify` gives an error in place of false for a signature that it cannot read.
  return !(parsed instanceof Error) && !!blob && !!signature && parsed.verify(blob, signature, hashAlgo) === true;
}

async function userOf(context: AuthContext, logins: Logins): Promise<User | undefined> {
  if (context.method === 'password')
    return typeof context.password === 'string' ? logins.byPassword(context.username, context.password) : undefined;
  if (context.method !== 'publickey' || (context.signature && !isSigned(context))) return undefined;
  return logins.byKey(context.username, context.key.data);
}

/**
 * RFC 4253 10 lets a client ask for the service of logins again, as paramiko, and so ncclient, does before each attempt.
 * ssh2 hangs up on that, and has no option for it. Without this, a password could not follow a key that was refused.
 */
function allowRepeatedServiceRequests(client: Connection): void {
  interface Protocol {
    _handlers?: { SERVICE_REQUEST?: (protocol: Protocol, service: string) => void };
    serviceAccept(service: string): void;
  }
  const handlers = (client as { _protocol?: Protocol })._protocol?._handlers;
  const usual = handlers?.SERVICE_REQUEST;
  if (!handlers || !usual) return;
  client.once('authentication', () => {
    handlers.SERVICE_REQUEST = (protocol, service) =>
      service === 'ssh-userauth' ? protocol.serviceAccept(service) : usual(protocol, service);
  });
  client.once('ready', () => {
    handlers.SERVICE_REQUEST = usual;
  });
}

/** Answers the attempts of a client to log in (RFC 4252), and hangs up on one that fails too often. */
export function takeLogin(client: Connection, logins: Logins, log: Log, admit: (user: User) => void): void {
  const methods: AuthenticationType[] = [];
  if (logins.takesKeys) methods.push('publickey');
  if (logins.takesPasswords) methods.push('password');
  let spent = 0;
  allowRepeatedServiceRequests(client);
  client.on('authentication', async (context) => {
    const { method, username } = context;
    if (spent >= PATIENCE) return;
    spent += method === 'password' ? COST_OF_PASSWORD : 1;
    const user = await userOf(context, logins).catch((error) => void log(`error: ${describeCrash(error)}`));
    // Without a signature, the client only asks whether its key would do (RFC 4252 7).
    const isQuestion = context.method === 'publickey' && !context.signature;
    if (user && !isQuestion) admit(user);
    if (!user && methods.includes(method)) log(`refused the ${method} of ${quoted(username)}`);
    try {
      if (user) context.accept();
      else context.reject(methods);
      if (spent >= PATIENCE && (!user || isQuestion)) client.end();
    } catch {
      // The client has gone meanwhile, and ssh2 throws at any use of its connection.
    }
  });
}
