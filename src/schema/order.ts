/**
 * `items` and all that they depend on, each after its dependencies. It does not recurse, so chains may be of any
 * length. `onCycle` is told of each dependency that closes a circle.
 */
export function inDependencyOrder<T>(
  items: Iterable<T>,
  dependenciesOf: (item: T) => readonly T[],
  onCycle?: (item: T, dependency: T) => void,
): T[] {
  const ordered: T[] = [];
  const finished = new Map<T, boolean>();
  const stack: { item: T; dependencies: readonly T[]; next: number }[] = [];
  const finish = (item: T): void => {
    finished.set(item, true);
    ordered.push(item);
  };
  const enter = (item: T): void => {
    const dependencies = dependenciesOf(item);
    if (dependencies.length === 0) finish(item);
    else {
      finished.set(item, false);
      stack.push({ item, dependencies, next: 0 });
    }
  };
  const starts = [...items];
  for (let i = 0; i < starts.length; i++) {
    if (!finished.has(starts[i]!)) enter(starts[i]!);
    while (stack.length > 0) {
      const top = stack[stack.length - 1]!;
      if (top.next === top.dependencies.length) {
        finish(stack.pop()!.item);
        continue;
      }
      const dependency = top.dependencies[top.next++]!;
      if (!finished.has(dependency)) enter(dependency);
      else if (!finished.get(dependency)) onCycle?.(top.item, dependency);
    }
  }
  return ordered;
}
