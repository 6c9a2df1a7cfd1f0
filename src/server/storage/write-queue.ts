import type { Exchange } from '../http/exchange';
import type { Settings } from '../setup/settings';
import { unavailable } from './health';
import type { Holder } from './holds/own-holds';

export type QueueLimits = Pick<Settings, 'queueTimeout' | 'maxQueue' | 'maxQueueBytes'>;

/** What tells that a client has gone: its socket, or what stands for its session. */
interface Connection {
  readonly destroyed: boolean;
  once(event: 'close', listener: () => void): unknown;
  off(event: 'close', listener: () => void): unknown;
}

/** The request that a write answers. */
export interface Requester extends Pick<Exchange, 'bodySize' | 'user'> {
  readonly request: { readonly socket: Connection };
  /** The NETCONF session, whose own locks do not stop it. */
  readonly holder?: Holder | undefined;
}

/** Bounds the requests that wait for their turn to write: how many, how large, and for how long. */
export class WriteQueue {
  length = 0;
  /** The size of their bodies. */
  bytes = 0;

  constructor(private readonly limits: QueueLimits) {}

  /**
   * Counts a request as waiting until it calls `leave`.
   * @returns A signal that is aborted when it has waited too long, or when its client has gone.
   */
  join({ request: { socket }, bodySize }: Requester): { readonly signal: AbortSignal; leave(): void } {
    const { queueTimeout, maxQueue, maxQueueBytes } = this.limits;
    if (this.length >= maxQueue || (this.length > 0 && this.bytes + bodySize > maxQueueBytes)) {
      throw unavailable('Too many writes are waiting for their turn.');
    }
    const controller = new AbortController();
    const giveUp = (): void => controller.abort(unavailable('The client has gone.'));
    const expire = (): void => controller.abort(unavailable('The store is busy with other writes.'));
    const timer = setTimeout(expire, queueTimeout);
    if (socket.destroyed) giveUp();
    socket.once('close', giveUp);
    this.length++;
    this.bytes += bodySize;
    let hasLeft = false;
    const leave = (): void => {
      if (hasLeft) return;
      hasLeft = true;
      clearTimeout(timer);
      socket.off('close', giveUp);
      this.length--;
      this.bytes -= bodySize;
    };
    return { signal: controller.signal, leave };
  }
}
