import type { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';

/** With this many requests waiting, a connection is not read. What one read has brought is parsed all the same. */
const MOST_WAITING = 32;
/** More requests than one read can bring, so only a connection that something else keeps reading gets here. */
const FAR_TOO_MANY = 8192;

/** The requests of one connection that wait for the replies before them to leave. */
class Pipeline {
  private waiting = 0;

  constructor(private readonly socket: Socket) {
    // Node resumes the socket at the end of every request that it parses.
    socket.on('resume', () => this.waiting >= MOST_WAITING && socket.pause());
  }

  add(response: ServerResponse, start: () => void): void {
    const { socket } = this;
    if (++this.waiting === MOST_WAITING) socket.pause();
    else if (this.waiting > FAR_TOO_MANY) socket.destroy();
    response.once('socket', () => {
      if (this.waiting-- === MOST_WAITING) socket.resume();
      // Node is still handing the socket over, and other connections must get their turns too.
      setImmediate(() => socket.destroyed || start());
    });
  }
}

const pipelines = new WeakMap<Socket, Pipeline>();

/**
 * Calls `start` once the earlier replies of the request's connection have left, or never if that closes first. Node
 * would have all the requests that a client pipelines answered at once, into memory, whether or not the client reads.
 */
export function inTurn({ socket }: IncomingMessage, response: ServerResponse, start: () => void): void {
  // A response gets the socket when its turn comes. One that an adapter has made up may never get any.
  if (response.socket !== null || !(socket instanceof Socket)) return void start();
  const pipeline = pipelines.get(socket) ?? new Pipeline(socket);
  pipelines.set(socket, pipeline);
  pipeline.add(response, start);
}
