import type { Evaluate, Node, Run } from './run';

export type Predicates = readonly Evaluate<boolean>[];

/** Keeps, of the nodes from `start` on, those that pass each predicate in turn. Positions count from `start`. */
export function applyPredicates(predicates: Predicates, nodes: Node[], start: number, run: Run): void {
  const { position, size } = run;
  for (const passes of predicates) {
    const end = nodes.length;
    let kept = start;
    run.size = end - start;
    for (let i = start; i < end; i++) {
      run.position = i - start + 1;
      if (passes(nodes[i]!, run)) nodes[kept++] = nodes[i]!;
    }
    if (kept < end) nodes.length = kept;
  }
  run.position = position;
  run.size = size;
}
