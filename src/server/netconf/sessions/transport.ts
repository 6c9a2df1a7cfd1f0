import type { Duplex } from 'node:stream';
import type { User } from '../../setup/user';

/** What carries the messages of one session, for a user who has logged in. */
export interface Transport {
  readonly stream: Duplex;
  readonly user: User;
  /** That of the client. */
  readonly address: string;
  /** Resolves if the client closes it, or goes away. */
  readonly lost: Promise<void>;
  /** Calls `done` once there is room for more. */
  write(piece: string | Buffer, done: () => void): void;
  /** Closes it after what has been written. */
  end(): void;
  /** Closes it at once. */
  abort(): void;
}
