import { splitName } from '../../base/names';
import { revisionOf } from '../../schema/link/module';
import { isSingleInYangJs, mayRepeat, NODE_KEYWORDS } from '../../syntax/grammar';
import { argumentOf, type Statement } from '../../syntax/statement';
import { datakeyOf } from './describe';
import type { Site } from './site';
import type { ExpressionUnit } from './unit';

const STEP = /(?:\[[^\]]*\]|\([^)]*\)|[^/])+/g;
const parentTables = new WeakMap<Statement, Map<Statement, Statement>>();

/** The statements from below `root` down to `statement`, if that is written in it. */
export function trailTo(root: Statement, statement: Statement): Statement[] | undefined {
  let parents = parentTables.get(root);
  if (!parents) {
    parents = new Map([[root, root]]);
    for (const parent of parents.keys()) for (const child of parent.children) parents.set(child, parent);
    parentTables.set(root, parents);
  }
  if (!parents.has(statement)) return undefined;
  const trail: Statement[] = [];
  for (let step = statement; step !== root; step = parents.get(step)!) trail.unshift(step);
  return trail;
}

/** The units whose text goes into the schema that a unit shows. */
function unitsAround(unit: ExpressionUnit): ExpressionUnit[] {
  const { workspace } = unit;
  return unit.compiled ? workspace.unitsIn(workspace.moduleSetFor([unit])) : [unit];
}

/** The unit that an `import`, `include` or `belongs-to` statement of a unit names. */
export function unitFor(unit: ExpressionUnit, linkage: Statement): ExpressionUnit | undefined {
  const { workspace } = unit;
  const main = unit.owner ?? unit;
  const keyword = linkage.keyword === 'include' ? 'submodule' : 'module';
  const revision = argumentOf(linkage, 'revision-date');
  const imports = (main.module?.imports ?? []).map((module) => workspace.unitOfModule(module));
  const named = [main, ...workspace.submodulesOf(main), ...imports].filter(
    ({ statement }) => statement.argument === linkage.argument,
  );
  return (
    named.find(({ statement }) => revisionOf(statement) === revision) ??
    named[0] ??
    workspace.heldAs(keyword, linkage.argument)
  );
}

/** The unit in whose text the statement of a site, or one near it, stands. */
export function authorOf(site: Site, statement = site.statement): ExpressionUnit | undefined {
  const { unit } = site;
  const wrote = (candidate: ExpressionUnit): unknown => trailTo(candidate.statement, statement);
  return wrote(unit) ? unit : unitsAround(unit).find(wrote);
}

/** Where a node was written, if that is elsewhere: in a grouping, an `augment` or a submodule. */
export function originOf(site: Site): Site | undefined {
  const author = NODE_KEYWORDS.has(site.kind) && authorOf(site);
  if (!author) return undefined;
  let origin: Site | undefined = author.root;
  for (const step of trailTo(author.statement, site.statement)!) {
    const below: Site[] = origin
      ? [...origin.children, ...origin.childrenOfKind('case').flatMap(({ nodes }) => nodes)]
      : [];
    origin = below.find(({ statement }) => statement === step);
  }
  return origin === site ? undefined : origin;
}

/** The module that a prefix, or a module's name, stands for in a unit. */
export function moduleFor(unit: ExpressionUnit, prefix: string): ExpressionUnit | undefined {
  const { statement, workspace } = unit;
  if (prefix === unit.moduleName || prefix === argumentOf(statement, 'prefix')) return unit;
  const linkage = statement.children.find(
    (child) =>
      /^(import|belongs-to)$/.test(child.keyword) && [argumentOf(child, 'prefix'), child.argument].includes(prefix),
  );
  if (linkage) return unitFor(unit, linkage);
  const others = [...unitsAround(unit), ...workspace.held].filter(({ root }) => root.kind === 'module');
  return (
    others.find(({ moduleName }) => moduleName === prefix) ??
    others.find((other) => argumentOf(other.statement, 'prefix') === prefix)
  );
}

/** The substatement with this keyword and argument. A prefix leads to the top of the module that it names. */
export function match(site: Site, kind: string, tag: string): Site | undefined {
  const named = (child: Site): boolean => child.statement.argument === tag || datakeyOf(child) === tag;
  const found = site.childrenOfKind(kind).find(named);
  const [prefix, name] = splitName(tag);
  if (found || !prefix) return found;
  const module = moduleFor(site.unit, prefix)?.root;
  return module?.childrenOfKind(kind).find(({ statement }) => statement.argument === name);
}

/** The sites whose definitions are visible from this one, nearest first. */
export function* scopesOf(site: Site): Iterable<Site> {
  for (let scope: Site | undefined = site; scope; scope = scope.parent) {
    yield scope;
    const origin = originOf(scope);
    for (let above = origin?.parent; above; above = above.parent) yield above;
  }
  const owner = site.unit.owner;
  if (owner) yield owner.root;
}

export function lookup(site: Site, kind: string, tag: string): Site | undefined {
  for (const scope of scopesOf(site)) {
    const found = match(scope, kind, tag);
    if (found) return found;
  }
  return site.unit.workspace.heldAs(kind, tag)?.root;
}

function nodeNamed(site: Site, name: string, module: string | undefined, skipping = false): Site | undefined {
  const named = site.reachableNodes.filter((child) => (child.statement.argument ?? child.kind) === name);
  const wanted = module ?? site.node?.module.name;
  const found = named.find(({ node }) => !node || node.module.name === wanted) ?? (module ? undefined : named[0]);
  if (found && !(skipping && found.kind === 'case')) return found;
  // As in a data path, choices and cases may be left out.
  for (const child of site.reachableNodes) {
    const inner = (child.kind === 'choice' || child.kind === 'case') && nodeNamed(child, name, module, true);
    if (inner) return inner;
  }
  return undefined;
}

/** The keyword and argument in `kind(tag)`, `{grouping}`, `[feature]` or `<kind:tag>`. */
function selectorOf(step: string): [kind: string, tag: string] | undefined {
  if (/^\{.+\}$/.test(step)) return ['grouping', step.slice(1, -1)];
  if (/^\[.+\]$/.test(step)) return ['feature', step.slice(1, -1)];
  const parts = /^([^([]+)\((.*)\)$/.exec(step) ?? /^<([^:]+):([^=]*).*>$/.exec(step);
  return parts ? [parts[1]!, parts[2]!] : undefined;
}

/** A `yang-data` or `structure` of a module, whatever prefix its keyword has there. */
function structureNamed(site: Site, name: string, keyword?: string): Site | undefined {
  const fits = ({ kind, statement }: Site): boolean =>
    statement.argument === name && (!keyword || splitName(kind)[1] === keyword);
  return site.parent ? undefined : site.attributes.find((child) => fits(child) && child.isStructure);
}

function follow(site: Site, step: string, from: ExpressionUnit): Site | undefined {
  if (step === '.') return site;
  if (step === '..') return site.parent;
  const [, prefix, local = step] = /^([\w.-]+):(.+)$/.exec(step) ?? [];
  const module = prefix === undefined ? undefined : moduleFor(from, prefix);
  const start = module && !site.parent ? module.root : site;
  const select = (scope: Site, [kind, tag]: [string, string]): Site | undefined =>
    tag ? match(scope, kind, tag) : scope.childrenOfKind(kind)[0];
  const selector = selectorOf(local);
  if (selector) {
    const extension = prefix === undefined ? undefined : select(site, [`${prefix}:${selector[0]}`, selector[1]]);
    const found = extension ?? (prefix === undefined || module ? select(start, selector) : undefined);
    return found ?? (prefix === undefined || module ? structureNamed(start, selector[1], selector[0]) : undefined);
  }
  if (prefix !== undefined && !module) return undefined;
  const name = local.replace(/\[.*$/, '');
  const found = nodeNamed(start, name, module?.moduleName);
  if (found) return found;
  const structure = structureNamed(start, name);
  if (structure) return structure;
  const isSingle = isSingleInYangJs(site.kind, name) || !mayRepeat(site.kind, name);
  if (isSingle && site.childrenOfKind(name).length > 0) return site.childrenOfKind(name)[0];
  return !site.parent && NODE_KEYWORDS.has(site.kind) && site.statement.argument === name ? site : undefined;
}

export function locate(site: Site, path: string | readonly string[]): Site | undefined {
  const text = typeof path === 'string' ? path.trim() : path.join('/');
  let found: Site | undefined = text.startsWith('/') ? site.unit.root : site;
  for (const [step] of text.matchAll(STEP)) found &&= follow(found, step.trim(), site.unit);
  return found;
}
