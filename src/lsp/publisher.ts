import type { Document } from './document';

/** How long typing must pause before a text is checked. */
const PAUSE_MS = 120;

/** Checks the open texts after a change, the changed one first, and one at a time so that requests get in between. */
export class Publisher {
  private due = new Set<string>();
  private timer: NodeJS.Timeout | undefined = undefined;

  constructor(
    private readonly open: ReadonlyMap<string, Document>,
    private readonly publish: (document: Document) => void,
  ) {}

  schedule(files: Iterable<string>): void {
    this.due = new Set([...files, ...this.due]);
    this.wait(PAUSE_MS);
  }

  private wait(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.next(), milliseconds);
  }

  private next(): void {
    const [file] = this.due;
    if (file === undefined) return;
    this.due.delete(file);
    const document = this.open.get(file);
    if (document) this.publish(document);
    this.wait(0);
  }
}
