// What can be told of a module's tree from its statements alone, without building the tree.
import { splitName } from '../../base/names';
import { NODE_KEYWORDS } from '../../syntax/grammar';
import type { Statement } from '../../syntax/statement';
import type { Definition, Module, Source } from '../link/module';

/** The other modules that the nodes of a module depend on. */
export interface Reach {
  /** Those that the paths of its leafrefs lead through. */
  readonly referred: ReadonlySet<Module>;
  /** The names of those whose identities are its defaults. */
  readonly identityModules: ReadonlySet<string>;
  /** Whether it has an instance of a complex type, which may hold the nodes of any type that extends that one. */
  readonly hasInstances: boolean;
}

const HOLDS_NODES = new Set([...NODE_KEYWORDS, 'uses', 'augment']);
const FOLLOWED = new Set([...HOLDS_NODES, 'type', 'refine', 'deviation', 'deviate']);

const reaches = new WeakMap<Module, Reach>();

export function modulesNamedIn(path: Statement, source: Source): Module[] {
  const prefixes = path.argument?.includes(':') ? (path.argument.match(/[\w.-]+:?/g) ?? []) : [];
  return prefixes.flatMap((word) => (word.endsWith(':') && source.moduleOf(word.slice(0, -1))) || []);
}

/** The reach of some statements, and of the groupings and typedefs that they use at any distance. */
export function reachOfBodies(bodies: readonly { readonly statement: Statement; readonly source: Source }[]): Reach {
  const reach = { referred: new Set<Module>(), identityModules: new Set<string>(), hasInstances: false };
  const pending = new Set(bodies);
  const visit = (statement: Statement, source: Source): void => {
    source.open(statement);
    const { children } = statement;
    for (let i = 0; i < children.length; i++) {
      const child = children[i]!;
      const { keyword } = child;
      if (keyword === 'description' || (source.refused.size > 0 && source.refused.has(child))) continue;
      if (FOLLOWED.has(keyword)) {
        const target = keyword === 'type' || keyword === 'uses' ? source.targets.get(child) : undefined;
        if (target) pending.add(target);
        if (child.children.length > 0 || source.module.isLate) visit(child, source);
      } else if (keyword === 'path') {
        if (source.xpaths.has(child)) for (const module of modulesNamedIn(child, source)) reach.referred.add(module);
      } else if (keyword === 'default') {
        const [prefix, name] = splitName(child.argument ?? '');
        const module = prefix === '' ? source.module : (source.imports.get(prefix) ?? source.module);
        if (module.definitions.get('identity', name)) reach.identityModules.add(module.name);
      } else if (source.meanings.size > 0 && source.meanings.get(child)?.startsWith('instance')) {
        reach.hasInstances = true;
        visit(child, source);
      }
    }
  };
  for (const { statement, source } of pending) visit(statement, source);
  return reach;
}

export function reachOf(module: Module): Reach {
  const reach =
    reaches.get(module) ?? reachOfBodies(module.sources.map((source) => ({ statement: source.statement, source })));
  reaches.set(module, reach);
  return reach;
}

/** How many nodes and uses of groupings the modules expand to. A grouping that uses itself counts once. */
export function expandedSizeOf(modules: Iterable<Module>, loaded: readonly Module[]): number {
  for (const module of loaded) module.openAll();
  const sizes = new Map<Definition | undefined, number>();
  const sizeOf = ({ children }: Statement, source: Source): number => {
    let size = 0;
    for (const child of children) {
      if (!HOLDS_NODES.has(child.keyword)) continue;
      if (child.keyword === 'uses') size += sizes.get(source.targets.get(child)) ?? 0;
      size += sizeOf(child, source) + (child.keyword === 'uses' || NODE_KEYWORDS.has(child.keyword) ? 1 : 0);
    }
    return size;
  };
  for (const grouping of loaded.flatMap((module) => module.definitionsOf('grouping'))) {
    sizes.set(grouping, sizeOf(grouping.statement, grouping.source));
  }
  return [...modules]
    .flatMap(({ sources }) => sources)
    .reduce((sum, source) => sum + sizeOf(source.statement, source), 0);
}

const namesInPathsByModule = new WeakMap<Module, ReadonlySet<string>>();

/** The words in the paths of a module's leafrefs, whether or not they are used. */
export function namesInPathsOf(module: Module): ReadonlySet<string> {
  const names =
    namesInPathsByModule.get(module) ??
    new Set(
      module.sources
        .flatMap(({ xpaths }) => [...xpaths.keys()])
        .flatMap(({ keyword, argument }) => (keyword === 'path' && argument!.match(/[\w.-]+/g)) || []),
    );
  namesInPathsByModule.set(module, names);
  return names;
}
