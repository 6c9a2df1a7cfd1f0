import type { Shape } from '../shape/shape';
import { PARENT, SHAPE } from '../shape/slots';
import type { Branch } from '../storage/branch';

interface Question {
  readonly parent: Branch;
  readonly shape: Shape;
  /** The answer where the conditions cannot be judged. */
  readonly unknown: boolean;
}

/** How many conditions may wait for each other on the call stack. */
const DEEPEST = 40;

const POSTPONED = Symbol();

/** An implied container is made anew each time it is seen, so the stored branch above it tells instances apart. */
function anchorOf(branch: Branch): Branch {
  return branch[SHAPE].nonPresence ? anchorOf(branch[PARENT]!) : branch;
}

/**
 * RFC 7950 7.21.5: a `when` that reads a conditional node needs that node's verdict first. Within one such chain each
 * verdict is found once, and a long chain is worked off from its far end.
 */
export class WhenVerdicts {
  private readonly open: Question[] = [];
  private known: Map<Shape, Map<Branch, boolean>> | undefined = undefined;
  private floor = 0;

  constructor(private readonly evaluate: (parent: Branch, shape: Shape, unknown: boolean) => boolean) {}

  hold(parent: Branch, shape: Shape, unknown: boolean): boolean {
    const question = { parent, shape, unknown };
    const { open } = this;
    if (open.length === 0) return this.settle(question);
    if (!this.known) this.note(open[0]!, open[0]!.unknown);
    const verdict = this.known!.get(shape)?.get(anchorOf(parent));
    if (verdict !== undefined) return verdict;
    // The RFC forbids conditions that depend on each other. Where a module has them, this answer ends the loop.
    this.note(question, unknown);
    if (open.push(question) - this.floor > DEEPEST) throw POSTPONED;
    return this.answerLast();
  }

  private settle(question: Question): boolean {
    const { open } = this;
    open.push(question);
    for (;;) {
      this.floor = open.length;
      try {
        const verdict = this.answerLast();
        if (open.length === 0) return verdict;
      } catch (error) {
        if (error === POSTPONED) continue;
        open.length = 0;
        throw error;
      } finally {
        if (open.length === 0) this.known = undefined;
      }
    }
  }

  private answerLast(): boolean {
    const question = this.open[this.open.length - 1]!;
    const verdict = this.evaluate(question.parent, question.shape, question.unknown);
    this.open.pop();
    if (this.open.length > 0) this.note(question, verdict);
    return verdict;
  }

  private note({ parent, shape }: Question, verdict: boolean): void {
    this.known ??= new Map();
    this.known.set(shape, (this.known.get(shape) ?? new Map<Branch, boolean>()).set(anchorOf(parent), verdict));
  }
}
