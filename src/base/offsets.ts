import { type Position, YangError } from './error';
import { Lines } from './lines';

/** Where the objects and arrays of a document, and their members, start in its text. */
export class Offsets extends Lines {
  private readonly members = new Map<object, Map<string | number | undefined, number>>();

  constructor(text: string, file: string | undefined) {
    super(text, file, /\r\n?|\n/g);
  }

  /** Without a member, it notes where `owner` itself starts. */
  note(owner: object, member: string | number | undefined, offset: number): void {
    this.members.set(owner, (this.members.get(owner) ?? new Map()).set(member, offset));
  }

  find(owner: unknown, member?: string | number): Position | undefined {
    const offset = this.members.get(owner as object)?.get(member);
    return offset === undefined ? undefined : this.position(offset);
  }

  malformed(offset: number, code: string, message: string): YangError {
    return new YangError({ code, tag: 'malformed-message', at: this.position(offset), message });
  }
}
