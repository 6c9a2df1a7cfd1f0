import type { Outline } from './json-form';

/** Gives the module or submodule that an `import`, `include` or `belongs-to` names. */
type Follow = (linkage: Outline) => Outline | undefined;

const NODE = /^(container|leaf|leaf-list|list|choice|case|anydata|anyxml|action|notification|rpc)$/;

const all = (parent: Outline, keyword: string): Outline[] =>
  parent.children.filter((child) => child.keyword === keyword);
const nodeNames = ({ children }: Outline): string[] =>
  children.filter(({ keyword }) => NODE.test(keyword)).map(labelOf);
const labelOf = ({ keyword, argument }: Outline): string => argument ?? keyword;

/**
 * `toJSON` shows the nodes that `uses`, `augment` and `include` brought, beside those statements.
 * This leaves the copies out, since compiling brings them again.
 */
export function unexpand(top: Outline, follow: Follow): Outline {
  const partsOf = (module: Outline): Outline[] => [
    module,
    ...all(module, 'include').flatMap((each) => follow(each) ?? []),
  ];
  const prefixOf = (statement: Outline): string | undefined => all(statement, 'prefix')[0]?.argument;

  /** `scopes` runs from the statement that holds the `uses` out to its module. */
  const brought = (scopes: readonly Outline[], seen: Set<Outline>): string[] =>
    all(scopes[0]!, 'uses').flatMap(({ argument = '' }) => {
      const [name, prefix] = argument.split(':').reverse();
      const linkage = prefix && all(scopes.at(-1)!, 'import').find((each) => prefixOf(each) === prefix);
      const imported = linkage && follow(linkage);
      const chains = imported ? [] : scopes.map((_, index) => scopes.slice(index));
      for (const chain of [...chains, ...partsOf(imported || scopes.at(-1)!).map((part) => [part])]) {
        const grouping = all(chain[0]!, 'grouping').find((each) => each.argument === name);
        if (!grouping || seen.has(grouping)) continue;
        seen.add(grouping);
        return [...nodeNames(grouping), ...brought([grouping, ...chain], seen)];
      }
      return [];
    });

  const added = new Map<string, string[]>();
  const add = (path: string, scopes: readonly Outline[]): void => {
    added.set(path, [...(added.get(path) ?? []), ...nodeNames(scopes[0]!), ...brought(scopes, new Set())]);
  };
  for (const part of partsOf(top)) {
    if (part !== top) add('', [part]);
    const own = prefixOf(all(part, 'belongs-to')[0] ?? part);
    for (const augment of all(part, 'augment')) add(labelOf(augment).replaceAll(`/${own}:`, '/'), [augment, part]);
  }

  const prune = (scopes: readonly Outline[], path: string): Outline => {
    const copies = new Set([...brought(scopes, new Set()), ...(added.get(path) ?? [])]);
    const kept = scopes[0]!.children.filter((child) => !NODE.test(child.keyword) || !copies.has(labelOf(child)));
    const stepOf = (child: Outline): string => (NODE.test(child.keyword) || !child.argument ? labelOf(child) : '-');
    return { ...scopes[0]!, children: kept.map((child) => prune([child, ...scopes], `${path}/${stepOf(child)}`)) };
  };
  return prune([top], '');
}
