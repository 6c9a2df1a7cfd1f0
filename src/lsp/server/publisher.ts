import type { Document } from '../document';

/** How long typing must pause before a slow check, or that of a text which was not edited. */
const PAUSE_MS = 120;
/** A check that takes longer than this would be felt between two keys. */
const SLOW_MS = 250;

/** Checks the open texts after a change, the changed one first, and one at a time so that requests get in between. */
export class Publisher {
  private due = new Set<string>();
  private readonly slow = new Set<string>();
  private timer: NodeJS.Timeout | undefined = undefined;

  constructor(
    private readonly open: ReadonlyMap<string, Document>,
    private readonly publish: (document: Document) => void,
  ) {}

  schedule(files: Iterable<string>): void {
    this.due = new Set([...files, ...this.due]);
    const [first = ''] = this.due;
    if (this.slow.has(first)) this.wait(PAUSE_MS, 0);
    else this.wait(0, PAUSE_MS);
  }

  private wait(beforeNext: number, beforeOthers: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.next(beforeOthers), beforeNext);
  }

  private next(beforeOthers: number): void {
    const [file] = this.due;
    if (file === undefined) return;
    this.due.delete(file);
    const document = this.open.get(file);
    const start = performance.now();
    if (document) this.publish(document);
    if (performance.now() - start > SLOW_MS) this.slow.add(file);
    else this.slow.delete(file);
    this.wait(beforeOthers, 0);
  }
}
