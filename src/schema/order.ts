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
  const enter = (item: T): void => {
    finished.set(item, false);
    stack.push({ item, dependencies: dependenciesOf(item), next: 0 });
  };
  for (const start of items) {
    if (!finished.has(start)) enter(start);
    while (stack.length > 0) {
      const top = stack[stack.length - 1]!;
      const dependency = top.dependencies[top.next++];
      if (dependency === undefined) {
        finished.set(top.item, true);
        ordered.push(top.item);
        stack.pop();
      } else if (!finished.has(dependency)) enter(dependency);
      else if (!finished.get(dependency)) onCycle?.(top.item, dependency);
    }
  }
  return ordered;
}
