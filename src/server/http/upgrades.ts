import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { splitTarget } from './http-exchange';

type Upgrade = (request: IncomingMessage, socket: Duplex, head: Buffer) => void;

/** From Node 22.21 and 24.9, a server asks this before it treats a request as an upgrade. */
interface ChoosingServer extends Server {
  shouldUpgradeCallback?: (request: IncomingMessage) => boolean;
}

/** Gives a request back to its server without the offer. Node 26 reads the body first, but never needs this. */
function replayPlainly(server: Server, request: IncomingMessage, socket: Duplex, head: Buffer): void {
  const { method, url, httpVersion, rawHeaders } = request;
  const fields = rawHeaders.flatMap((name, index) =>
    index % 2 === 1 || /^upgrade$/i.test(name) ? [] : `${name}: ${rawHeaders[index + 1]}\r\n`,
  );
  const start = `${method} ${url} HTTP/${httpVersion}\r\n${fields.join('')}\r\n`;
  socket.unshift(Buffer.concat([Buffer.from(start, 'latin1'), head]));
  server.emit('encrypted' in socket ? 'secureConnection' : 'connection', socket);
}

/**
 * The paths at which one HTTP server takes upgrades. Once it has a listener for them, Node hands over every request
 * that offers one, as those of `curl --http2` and of Java's client do. The others must still be served plainly.
 */
class Upgrades {
  private readonly byPath = new Map<string, Upgrade>();

  constructor(private readonly server: ChoosingServer) {
    const usual = server.shouldUpgradeCallback;
    if (!usual) return;
    server.shouldUpgradeCallback = (request) =>
      this.takerOf(request) !== undefined || (!this.isAlone && usual.call(server, request));
  }

  add(path: string, upgrade: Upgrade): () => void {
    const { byPath, server, listener } = this;
    if (byPath.size === 0) server.on('upgrade', listener);
    byPath.set(path, upgrade);
    return () => {
      if (byPath.get(path) === upgrade) byPath.delete(path);
      if (byPath.size === 0) server.off('upgrade', listener);
    };
  }

  /** Whether the host program has no listener of its own, which would answer for the other paths. */
  private get isAlone(): boolean {
    return this.byPath.size > 0 && this.server.listenerCount('upgrade') === 1;
  }

  private takerOf(request: IncomingMessage): Upgrade | undefined {
    return this.byPath.get(splitTarget(request)[0]);
  }

  private readonly listener: Upgrade = (request, socket, head) => {
    const upgrade = this.takerOf(request);
    if (upgrade) upgrade(request, socket, head);
    else if (this.isAlone) replayPlainly(this.server, request, socket, head);
  };
}

const known = new WeakMap<Server, Upgrades>();

/** Has `upgrade` take the upgrades at one path, until the function that this gives is called. */
export function takeUpgrades(server: Server, path: string, upgrade: Upgrade): () => void {
  const upgrades = known.get(server) ?? new Upgrades(server);
  known.set(server, upgrades);
  return upgrades.add(path, upgrade);
}
