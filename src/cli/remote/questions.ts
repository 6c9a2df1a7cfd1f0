import { createInterface, type Interface } from 'node:readline';
import { printable } from '../../front/terminal';

/** Questions that take yes or no. The answers may come through a pipe, where they arrive all at once. */
export class Questions {
  private input: Interface | undefined;
  private lines: AsyncIterator<string> | undefined;

  /** Anything but a yes is a no, and so is the end of the input. */
  async ask(question: string): Promise<boolean> {
    process.stderr.write(printable(`${question} [y/N] `));
    this.input ??= createInterface({ input: process.stdin, terminal: false });
    this.lines ??= this.input[Symbol.asyncIterator]();
    const { value = '', done } = await this.lines.next();
    if (done || !process.stdin.isTTY) process.stderr.write('\n');
    // A prompt for a secret may come next, and must have the terminal to itself.
    if (process.stdin.isTTY) this.close();
    return /^y(es)?$/i.test(value.trim());
  }

  close(): void {
    this.input?.close();
    this.input = undefined;
    this.lines = undefined;
  }
}
