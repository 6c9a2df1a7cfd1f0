import { encodeTree } from '../../codec/encode';
import { STORED } from '../../codec/output/output-rules';
import { PlainWriter } from '../../codec/output/plain-writer';
import type { YangPatch } from '../../codec/patch/patch';
import { parseResourcePath } from '../../codec/resource-path';
import { annotator } from '../../model/nodes/errors';
import type { Data } from '../../model/nodes/options';
import { cursorOfView } from '../../model/views/view';
import type { Session } from '../datastore';
import { applyPatch } from '../edit/patch';
import type { Transactions } from '../transactions';
import { check } from './commit';
import { pendingPatch } from './persist';

/** The option of a notification whose binding has run on another replica. */
export const RELAYED = 'yang:relayed';

/** What it takes to keep a store in step with a database that others write too. It runs no binding that writes. */
export class Replica {
  readonly relayed = { [RELAYED]: true };

  constructor(private readonly session: Session) {}

  get transactions(): Transactions {
    return this.session.transactions;
  }

  get hasPending(): boolean {
    return this.session.tree.journal.length > 0;
  }

  /** What is stored, as RFC 7951 text, with nothing from getters. */
  encode(): string {
    const { session } = this;
    return encodeTree(session.tree, STORED, { format: 'json', space: 0, annotator: annotator(session, 'encode') });
  }

  /** The RFC 7951 form of the data that a notification's listener got. */
  plain(message: Data): Data {
    return new PlainWriter(this.session.tree, STORED, true).branch(cursorOfView(message)!.branch!);
  }

  /** The names of the keys at each step of a RESTCONF path. */
  keysAlong(path: string): string[][] {
    return parseResourcePath(this.session.root.shape, path).map(({ shape }) =>
      shape.layout.keys.map(({ name }) => name),
    );
  }

  /** Takes over a commit that was made elsewhere, or throws and changes nothing. Call it within `aside`. */
  adopt(patch: YangPatch): void {
    const { session } = this;
    session.quietly(() => {
      try {
        this.apply(patch);
        check(session);
      } catch (error) {
        session.rewind(0);
        throw error;
      }
      session.tree.settle();
    });
  }

  /** Runs `action` without the pending writes, and then makes them again. No turn may be open if there are any. */
  aside<Result>(action: () => Result): Result {
    return this.hasPending ? this.session.quietly(() => this.withoutPending(action)) : action();
  }

  private withoutPending<Result>(action: () => Result): Result {
    let pending: YangPatch | undefined;
    this.orDiscard(() => {
      pending = pendingPatch(this.session);
      this.session.rewind(0);
    });
    try {
      return action();
    } finally {
      if (pending) this.orDiscard(() => this.apply(pending!));
    }
  }

  /** Undoes the pending writes, and fails the commits that wait for them. */
  discard(error: unknown): void {
    const { session } = this;
    session.undoing(0, () => session.rewind(0));
    session.replay.reverted(session.replay.serial, error);
    session.replay.waiting.clear();
  }

  private apply(patch: YangPatch): void {
    applyPatch(this.session.root, patch, '', { force: true, suppress: true }, true);
    this.session.checkDeferred(0);
  }

  private orDiscard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard(error);
      this.session.events.report(error);
    }
  }
}
