import { type Position, YangError } from './error';
import type { ErrorCode } from './error-codes';
import { Lines } from './lines';

type Member = string | number | undefined;

/** Where an object or an array starts or, with a member, where that does. */
export type PositionFinder = (owner: unknown, member?: Member) => Position | undefined;

/** A piece that was cut from a text before it was read: its offset in what was left, and its length. */
export type Gap = readonly [offset: number, length: number];

/** Where the objects and arrays of a document, and their members, start in its text. */
export class Offsets extends Lines {
  /** Owners, members and offsets by turns. A map for each owner would take several times the memory of the data. */
  private notes: unknown[] | undefined = undefined;
  gaps: readonly Gap[] = [];

  override position(offset: number): Position {
    return super.position(this.gaps.reduce((sum, [at, length]) => (at <= offset ? sum + length : sum), offset));
  }

  /** Until this is called, `note` keeps nothing. */
  startNoting(): void {
    this.notes = [];
  }

  /** Without a member, it notes where `owner` itself starts. */
  note(owner: object, member: Member, offset: number): void {
    this.notes?.push(owner, member, offset);
  }

  /** Looks up what was noted about these owners. */
  finderFor(owners: readonly unknown[]): PositionFinder {
    const { notes = [] } = this;
    const found = new Map(owners.map((owner) => [owner, new Map<unknown, number>()]));
    for (let at = 0; at < notes.length; at += 3) found.get(notes[at])?.set(notes[at + 1], notes[at + 2] as number);
    return (owner, member) => {
      const offset = found.get(owner)?.get(member);
      return offset === undefined ? undefined : this.position(offset);
    };
  }

  malformed(offset: number, code: ErrorCode, message: string): YangError {
    return new YangError({ code, tag: 'malformed-message', at: this.position(offset), message });
  }
}
