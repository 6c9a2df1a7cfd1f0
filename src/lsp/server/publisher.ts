import type { Document } from '../document';

/** How long typing must pause before a slow check, or that of a text which was not edited. */
const PAUSE_MS = 250;

/**
 * Checks the open texts after a change: the changed one at once, and the others at a pause, one at a time so that
 * requests get in between.
 */
export class Publisher {
  private due = new Set<string>();
  /** The files whose quick check takes longer than a pause. */
  private readonly slow = new Set<string>();
  private timer: NodeJS.Timeout | undefined = undefined;

  /** @param publish Tells whether it has said all, which it need not while the user types. */
  constructor(
    private readonly open: ReadonlyMap<string, Document>,
    private readonly publish: (document: Document, isTyping: boolean) => boolean,
  ) {}

  schedule(files: Iterable<string>): void {
    this.due = new Set([...files, ...this.due]);
    const [first = ''] = this.due;
    this.wait(this.slow.has(first) ? PAUSE_MS : 0, true);
  }

  private wait(milliseconds: number, isTyping: boolean): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.next(isTyping), milliseconds);
  }

  private next(isTyping: boolean): void {
    const [file] = this.due;
    if (file === undefined) return;
    const document = this.open.get(file);
    const start = performance.now();
    if (!document || this.publish(document, isTyping)) this.due.delete(file);
    if (isTyping && performance.now() - start > PAUSE_MS) this.slow.add(file);
    else if (isTyping) this.slow.delete(file);
    this.wait(isTyping ? PAUSE_MS : 0, false);
  }
}
