import type { Shape } from '../tree/shape/shape';
import { sameData } from '../tree/storage/before';

/** One call of a binding. */
interface Call {
  readonly input: unknown;
  result: unknown;
  /** Each makes one of the binding's own writes again. */
  readonly writes: (() => void)[];
}

/** What the bindings of one write did, so that the write can be made again without calling them again. */
export class Recording {
  /** The writes of the binding that is running now. */
  writes: (() => void)[] | undefined = undefined;
  isReplaying = false;
  /** The entries that each list had when the write first rearranged it. */
  readonly seen = new Map<Shape, Set<unknown>>();
  private readonly calls = new Map<string, Call[]>();
  /** For each name, the calls that this replay has not met yet, the next one last. */
  private unused = new Map<string, Call[]>();

  replay(): void {
    this.isReplaying = true;
    this.unused = new Map([...this.calls].map(([name, calls]) => [name, calls.toReversed()]));
  }

  /** Gives what `binding` gives for `input`. Once it has been called, its writes are made again in its place. */
  call(name: string, input: unknown, binding: () => unknown): unknown {
    const unused = this.unused.get(name) ?? [];
    const index = unused.findLastIndex((call) => sameData(call.input, input));
    if (index >= 0) {
      const { writes, result } = unused.splice(index, 1)[0]!;
      for (const write of writes) write();
      return result;
    }
    const call: Call = { input, result: undefined, writes: [] };
    const outer = this.writes;
    this.writes = call.writes;
    try {
      call.result = binding();
    } finally {
      this.writes = outer;
    }
    if (this.calls.get(name)?.push(call) === undefined) this.calls.set(name, [call]);
    return call.result;
  }
}
