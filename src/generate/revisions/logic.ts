/** A formula over named facts, such as features or the comparisons in an XPath expression. */
export type Formula = (isTrue: (fact: string) => boolean) => boolean;

/** The search can take exponential time, so it gives up after this many tries. */
const MOST_TRIES = 20_000;

export function all(formulas: readonly Formula[]): Formula {
  return (isTrue) => formulas.every((formula) => formula(isTrue));
}

/** Whether `conclusion` is shown to hold whenever `premise` does. It tries only the facts that the two ask about. */
export function implies(premise: Formula, conclusion: Formula): boolean {
  // Each try takes new facts as false. The next one turns the last false fact to true, and forgets those after it.
  const facts = new Map<string, boolean>();
  const isTrue = (fact: string): boolean => facts.get(fact) ?? (facts.set(fact, false) && false);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    if (premise(isTrue) && !conclusion(isTrue)) return false;
    const asked = [...facts.keys()];
    while (facts.get(asked.at(-1)!)) facts.delete(asked.pop()!);
    if (asked.length === 0) return true;
    facts.set(asked.at(-1)!, true);
  }
  return false;
}

/** The conditions of one node or definition, and those of what is around it. */
export interface Conditions {
  readonly own: Formula;
  readonly around: Formula;
}

/** Whether `to` holds wherever `from` did. What is around them has a verdict of its own, so it is taken to hold. */
export function covers(from: Conditions, to: Conditions): boolean {
  return implies(all([from.own, from.around, to.around]), to.own);
}
