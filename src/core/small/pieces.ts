// JSON is gathered as short strings in place of bytes, which gives the same text more slowly.

export class Snippet {
  constructor(readonly text: string) {}
}

export const printableExcept = (): undefined => undefined;

/** Its `length` counts pieces. The last character of each text is one, since a comma there may be taken back. */
export class Utf8Writer {
  private readonly pieces: string[] = [];

  get length(): number {
    return this.pieces.length;
  }

  set length(length: number) {
    this.pieces.length = length;
  }

  settle(): void {}

  byte(code: number): void {
    this.pieces.push(String.fromCharCode(code));
  }

  snippet({ text }: Snippet): void {
    this.pieces.push(text);
  }

  digits(value: number): void {
    this.text(`${value}`);
  }

  text(text: string): void {
    this.pieces.push(text.slice(0, -1), text.slice(-1));
  }

  ascii(text: string): void {
    this.text(text);
  }

  /** The caller then quotes the text itself. */
  quoted(): boolean {
    return false;
  }

  toString(): string {
    return this.pieces.join('');
  }
}
