import http from 'node:http';
import https from 'node:https';
import { YangError } from 'yang-ts';
import { readText, theOption } from '#engine';
import { cannotConnect, timedOut, tooBig } from '../setup/failures';
import { reveal, type Settings } from '../setup/options';

const LOOPBACK = /^(localhost|127(\.\d+){3}|::1)$/;
const ACCEPT = 'application/yang-data+json, application/yang-data+xml;q=0.9, */*;q=0.1';

export interface HttpRequest {
  readonly method?: string;
  readonly path: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | undefined;
}

export interface HttpReply {
  readonly status: number;
  readonly etag: string | undefined;
  readonly text: string;
}

const bytesOf = (pem: string | Uint8Array | undefined): Buffer | undefined => (pem ? Buffer.from(pem) : undefined);

/** Requests to one device. It follows no redirect and no link to another host, so credentials go nowhere else. */
export class HttpClient {
  private authorization: string | undefined;
  private passphrase: string | undefined;
  private isClosed = false;

  constructor(private readonly settings: Settings) {}

  async prepare(): Promise<void> {
    const { token, password, privateKey, passphrase, address } = this.settings;
    if (token) this.authorize(`Bearer ${token}`);
    else if (typeof password === 'string' && address.user) await this.usePassword();
    if (bytesOf(privateKey)?.includes('ENCRYPTED'))
      this.passphrase = await reveal(passphrase, 'Passphrase for the key: ');
  }

  close(): void {
    this.isClosed = true;
  }

  async request(request: HttpRequest): Promise<HttpReply> {
    const reply = await this.exchange(request, (response) => this.read(response));
    if (reply.status !== 401) return reply;
    if (!this.authorization && (await this.usePassword())) return this.request(request);
    const { name, user } = this.settings.address;
    const message = `${name} ${this.authorization ? 'refused the credentials' : 'asks for credentials'}.`;
    const hint = this.authorization ? undefined : `Give a token, or a password${user ? '' : ' and a user in the URL'}.`;
    throw new YangError({ code: 'login-failed', tag: 'access-denied', message, hint });
  }

  /** Gives a response that stays open, or the whole reply if it is a refusal. */
  stream(request: HttpRequest): Promise<http.IncomingMessage | HttpReply> {
    return this.exchange(request, async (response) => (response.statusCode === 200 ? response : this.read(response)));
  }

  private authorize(header: string): void {
    const { address, insecure } = this.settings;
    if (address.protocol === 'http:' && !insecure && !LOOPBACK.test(address.host)) {
      const message = `Over plain HTTP, anyone on the way to ${address.name} could read the credentials.`;
      const hint = `Use https. To send them all the same, add ${theOption('insecure', true)}.`;
      throw new YangError({ code: 'login-failed', message, hint });
    }
    this.authorization = header;
  }

  private async usePassword(): Promise<boolean> {
    const { user, host } = this.settings.address;
    const password = user && (await reveal(this.settings.password, `Password for ${user}@${host}: `));
    if (password !== undefined) this.authorize(`Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`);
    return password !== undefined;
  }

  private async read(response: http.IncomingMessage): Promise<HttpReply> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response) {
      size += chunk.length;
      if (size > this.settings.limits.inputSize) throw tooBig(this.settings);
      chunks.push(chunk);
    }
    return { status: response.statusCode ?? 0, etag: response.headers.etag, text: readText(Buffer.concat(chunks)) };
  }

  private async exchange<T>(request: HttpRequest, take: (response: http.IncomingMessage) => Promise<T>): Promise<T> {
    const { settings, authorization, passphrase } = this;
    const { protocol, host, port, name } = settings.address;
    const { method = 'GET', path, body } = request;
    const lost = (cause?: unknown): YangError =>
      new YangError({ code: 'connection-lost', message: `The connection to ${name} is closed.`, cause });
    if (this.isClosed) throw lost();
    const limit = new AbortController();
    const timer = setTimeout(() => limit.abort(), settings.timeout * 1000);
    const headers = { accept: ACCEPT, ...(authorization && { authorization }), ...request.headers };
    const [ca, cert, key] = [settings.ca, settings.certificate, settings.privateKey].map(bytesOf);
    const tls = { ca, cert, key: cert && key, passphrase, rejectUnauthorized: !settings.insecure };
    // A connection that is kept may be closed just as a write is sent, and then nobody knows whether that was made.
    const options = { host, port, method, path, headers, signal: limit.signal, agent: false, ...tls };
    let isConnected = false;
    try {
      const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
        const outgoing = (protocol === 'https:' ? https : http).request(options, resolve).on('error', reject);
        const event = protocol === 'https:' ? 'secureConnect' : 'connect';
        outgoing.on('socket', (socket) => socket.once(event, () => (isConnected = true))).end(body);
      });
      return await take(response);
    } catch (error) {
      if (limit.signal.aborted) throw timedOut(settings, `its reply to ${method} ${path}`);
      if (error instanceof YangError || !(error instanceof Error)) throw error;
      if (isConnected) throw lost(error);
      const hint = `If you have the device's certificate or that of its issuer, add ${theOption('ca')}.`;
      throw cannotConnect(settings, error, /certificate/i.test(error.message) ? hint : undefined);
    } finally {
      clearTimeout(timer);
    }
  }
}
