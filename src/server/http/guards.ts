import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { YangError } from 'yang-ts';
import { theOption } from '../../base/advice';
import { badOption, type GuardOptions } from '../setup/options';
import type { User } from '../setup/user';
import type { Logins } from '../users/logins';
import { HttpError } from './exchange';

const HOST = /^(?:\[([\da-f:.]+)\]|([\w.-]+?)\.?)(?::\d*)?$/;
const NEEDS_CREDENTIALS = [
  'Set YANG_SERVE_TOKEN, or YANG_SERVE_USER and YANG_SERVE_PASSWORD.',
  `To give each user a login, add ${theOption('users')}.`,
  `To judge each request yourself, add ${theOption('authorize')}.`,
  `To let anyone in, add ${theOption('insecure', true)}.`,
].join(' ');

const denied = (message: string): HttpError => new HttpError(403, message, 'access-denied');

function isLoopback(address: string): boolean {
  return address === '::1' || /^(::ffff:)?127(\.\d{1,3}){3}$/.test(address);
}

function nameIn(host: string): string | undefined {
  const match = HOST.exec(host.toLowerCase());
  return match?.[1] ?? match?.[2];
}

function originOf(text: string): string {
  const origin = URL.canParse(text) ? new URL(text).origin : 'null';
  if (origin !== 'null') return origin;
  throw badOption(`Found the origin "${text}". Expected one such as https://app.example.`);
}

/** Decides who may talk to the server. Each check throws an `HttpError`. */
export class Guards {
  private readonly hosts: Set<string | undefined>;
  private readonly origins: ReadonlySet<string>;
  private readonly servesAnyAddress: boolean;
  private isExposed = false;

  constructor(
    options: GuardOptions,
    private readonly logins: Logins,
  ) {
    const { authorize, allowedHosts = [], allowedOrigins = [] } = options;
    if (authorize !== undefined && typeof authorize !== 'function')
      throw badOption('The option "authorize" must be a function.');
    if (!Array.isArray(allowedHosts) || !Array.isArray(allowedOrigins))
      throw badOption('The options "allowedHosts" and "allowedOrigins" must be arrays.');
    const unfit = allowedHosts.find((host) => !nameIn(String(host)));
    if (unfit !== undefined) throw badOption(`Found the host "${unfit}". Expected a name such as api.example.`);
    this.hosts = new Set(['localhost', ...allowedHosts.map(nameIn)]);
    this.origins = new Set(allowedOrigins.map(originOf));
    this.servesAnyAddress = this.asksForLogin || Boolean(authorize) || options.insecure === true;
  }

  get allowsOrigins(): boolean {
    return this.origins.size > 0;
  }

  /** Refuses to listen where anyone could connect unchecked. @param address What `host` resolves to. */
  admitListener(host: string, address: string): void {
    if (!isLoopback(address)) {
      if (!this.servesAnyAddress) {
        const message = `Listening on ${host}, which is not loopback, needs credentials.`;
        throw new YangError({ code: 'needs-credentials', message, hint: NEEDS_CREDENTIALS });
      }
      this.isExposed = true;
    }
    this.hosts.add(host.toLowerCase());
  }

  /** Checks the address, the `Host` and the `Origin`. It gives the origin if that is a foreign one that is allowed. */
  checkSource({ headers, socket }: IncomingMessage): string | undefined {
    // A Unix socket has no address, and nor has one that is closed.
    const isLocal = socket.localAddress ? isLoopback(socket.localAddress) : !socket.destroyed;
    if (!isLocal && !this.servesAnyAddress)
      throw denied('Without credentials configured, this server answers only on loopback.');
    const { host = '', origin } = headers;
    if (!this.knows(nameIn(host), this.isExposed || !isLocal))
      throw denied('The Host header names another server. To allow it, use --allow-host or allowedHosts.');
    if (origin === undefined) {
      const isEmbedded = headers['sec-fetch-site']?.endsWith('-site') && headers['sec-fetch-dest'] !== 'document';
      if (!isEmbedded) return undefined;
    } else if (this.origins.has(origin)) return origin;
    else if (/^https?:\/\/(.*)$/.exec(origin)?.[1] === host.toLowerCase()) return undefined;
    throw denied('The request comes from a page of another origin. To allow it, use --allow-origin or allowedOrigins.');
  }

  /** Whether each request must show credentials. */
  get asksForLogin(): boolean {
    return this.logins.takesTokens || this.logins.takesPasswords;
  }

  /** The user whose credentials the request has. */
  async identify({ headers }: IncomingMessage): Promise<User> {
    const { logins } = this;
    const [, scheme = '', given = ''] = /^(\w+) +(\S+)$/.exec(headers.authorization ?? '') ?? [];
    const basic = /^basic$/i.test(scheme) && /^([^:]*):(.*)$/s.exec(Buffer.from(given, 'base64').toString());
    const [, name = '', password = ''] = basic || [];
    const user = basic
      ? await logins.byPassword(name, password)
      : /^bearer$/i.test(scheme) && (await logins.byToken(given));
    if (user) return user;
    const challenges = [
      logins.takesPasswords && 'Basic realm="yang", charset="UTF-8"',
      logins.takesTokens && 'Bearer realm="yang"',
    ];
    throw new HttpError(401, 'The credentials are missing or wrong.', 'access-denied', {
      'www-authenticate': challenges.filter(Boolean).join(', '),
    });
  }

  /** DNS rebinding needs a name that the attacker owns, so an address is safe. */
  private knows(name: string | undefined, isExposed: boolean): boolean {
    if (name === undefined) return false;
    if (this.hosts.has(name) || isLoopback(name)) return true;
    return isExposed && (isIP(name) !== 0 || name === hostname().toLowerCase());
  }
}
