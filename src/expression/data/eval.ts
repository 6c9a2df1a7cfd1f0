import { YangError } from '../../base/error';
import { splitName } from '../../base/names';
import { faultsOf } from '../../codec/input/load';
import {
  castStatement,
  checkData,
  convertValue,
  createModel,
  type DataOptions,
  Store,
  validateData,
} from '../../model/index';
import { CompiledNode } from '../../schema/draft/compiled-node';
import type { SchemaNode } from '../../schema/nodes';
import { NODE_KEYWORDS } from '../../syntax/grammar';
import { makeStatement } from '../../syntax/statement';
import type { Type } from '../../types/type';
import {
  applyBehaviour,
  behaviourOf,
  convertCustom,
  errorAt,
  hasBehaviours,
  resolveBehaviours,
  transformOfSites,
} from '../sites/behaviour';
import { tagOf } from '../sites/describe';
import { authorOf } from '../sites/locate';
import type { Site } from '../sites/site';
import type { ExpressionUnit } from '../sites/unit';
import { providerOfSet, UnitProvider } from './provider';

const NO_FEATURES: ReadonlySet<string> = new Set();
const providers = new WeakMap<Site, Map<boolean, UnitProvider>>();

/** Whether any user's `resolve` or `transform` could apply in a unit. */
function mayHaveBehaviours(unit: ExpressionUnit): boolean {
  const units = [unit, ...unit.workspace.held.filter(({ boundSites }) => boundSites.size > 0)];
  return hasBehaviours(units.flatMap(({ boundSites }) => [...boundSites]).filter(({ kind }) => kind !== 'typedef'));
}

/** Compiles a unit if it is not, and runs the `resolve` of the users' extensions in it. */
export function compile(unit: ExpressionUnit): void {
  if (unit.root.behaviour && /^(extension|typedef)$/.test(unit.root.kind) && !unit.module) return;
  unit.workspace.compile(unit);
  if (mayHaveBehaviours(unit)) resolveBehaviours(unit.root);
}

export function ready({ unit }: Site): void {
  if (!unit.compiled) compile(unit);
}

function isWhole({ kind }: Site): boolean {
  return kind === 'module' || kind === 'submodule';
}

/** The module whose mandatory nodes the data must have, as opposed to those that it only imports. */
export function demandedBy(site: Site): string | undefined {
  return isWhole(site) ? site.unit.moduleName : undefined;
}

export function holdsData(site: Site): boolean {
  return isWhole(site) || site.kind === 'grouping' || NODE_KEYWORDS.has(site.kind) || site.isStructure;
}

/** The provider for one data statement, or for any number of modules. */
export function providerFor(site: Site, others: readonly Site[] = [], inside = site.kind === 'grouping'): UnitProvider {
  const { workspace } = site.unit;
  const all = [site, ...others];
  for (const one of all) {
    if (one.unit.workspace !== workspace) throw errorAt(one, 'Modules of different registries cannot share data.');
    if (!holdsData(one)) throw errorAt(one, `Found "${one.kind}". Expected a module, a grouping or a data node.`);
    ready(one);
  }
  const moduleSet = workspace.moduleSetFor(all.map(({ unit }) => unit));
  if (isWhole(site) || others.length > 0) return providerOfSet(workspace, moduleSet);
  if (site.kind !== 'grouping' && !site.node && !site.isStructure) {
    throw errorAt(site, `This "${site.kind}" has no place of its own in the schema tree. Locate it by its path.`);
  }
  if (site.unit.moduleName) return new UnitProvider(workspace, moduleSet, { site, inside });
  // A lone statement is often evaluated many times, and its module set never changes.
  const known = providers.get(site) ?? new Map<boolean, UnitProvider>();
  if (!known.has(inside))
    providers.set(site, known.set(inside, new UnitProvider(workspace, moduleSet, { site, inside })));
  return known.get(inside)!;
}

function typeOf(site: Site): Type | undefined {
  if (site.kind === 'typedef') {
    return site.unit.workspace.moduleOf(site.unit).allDefinitions.find(({ statement }) => statement === site.statement)
      ?.type;
  }
  const { parent } = site;
  if (parent?.kind === 'typedef') return typeOf(parent);
  if (parent?.kind === 'type') {
    const union = typeOf(parent);
    return union?.base === 'union' ? union.members[parent.childrenOfKind('type').indexOf(site)] : undefined;
  }
  const author = authorOf(site) ?? site.unit;
  return author.workspace.moduleOf(author).scopeOf(site.statement)?.source.types.get(site.statement);
}

/** One value through a `type`, a `typedef` or the type of a leaf. */
export function convert(site: Site, value: unknown): unknown {
  if (site.kind === 'typedef' && site.behaviour && !site.parent) return convertCustom(site, value);
  ready(site);
  const leaf = site.kind === 'type' ? site.parent : site;
  if (leaf?.node?.type) {
    const provider = providerFor(leaf);
    return convertValue(provider, provider.resolve(NO_FEATURES).top[0]!, value);
  }
  const type = /^type(def)?$/.test(site.kind) ? typeOf(site) : undefined;
  if (!type) throw errorAt(site, `Found "${site.kind}". Expected a type, a typedef or a leaf to convert with.`);
  const { unit } = site;
  const module = unit.workspace.moduleOf(unit);
  const statement = makeStatement('leaf', splitName(site.statement.argument!)[1]);
  const node: SchemaNode = Object.assign(new CompiledNode('leaf', statement, module.sources[0]!, module, undefined), {
    type,
  });
  return convertValue(new UnitProvider(unit.workspace, unit.workspace.moduleSetFor([unit])), node, value);
}

/** What a statement that defines no data does to a value. */
function applyAttribute(site: Site, data: unknown, ctx: unknown, options: unknown): unknown {
  if (site.kind === 'type' || site.kind === 'typedef') return data === undefined ? data : convert(site, data);
  const behaviour = behaviourOf(site);
  if (behaviour) return applyBehaviour(site, behaviour, data, ctx, options);
  return site.kind === 'default' ? (data ?? tagOf(site)) : data;
}

/** yang-js takes the options second or third, and a Store second. */
function optionsAmong(second: unknown, third: unknown): DataOptions | undefined {
  const isPlain =
    typeof second === 'object' && second !== null && [null, Object.prototype].includes(Object.getPrototypeOf(second));
  return (third ?? (isPlain ? second : undefined)) as DataOptions | undefined;
}

/** What `eval` does unless a user's `construct` takes its place. */
export function evalSite(site: Site, data: unknown, second: unknown, third: unknown): unknown {
  ready(site);
  if (!holdsData(site)) return applyAttribute(site, data, second, third);
  if (site.kind === 'grouping' && data === undefined) return undefined;
  const options = optionsAmong(second, third);
  const provider = providerFor(site).forDocument(data, options);
  const isNode = NODE_KEYWORDS.has(site.kind);
  const transform = !isNode && mayHaveBehaviours(site.unit) ? transformOfSites([site]) : undefined;
  const given = transform ? transform(data ?? {}, second, options) : (data ?? {});
  if (!isWhole(site)) return castStatement(provider, given, options);
  const model = createModel(provider, site.unit.moduleName, given, options);
  if (second instanceof Store) second.add(model);
  return model;
}

/** Evaluates the content of a node, which for a leaf or a list is its value. */
export function apply(site: Site, data: unknown, second: unknown, third: unknown): unknown {
  ready(site);
  if (!holdsData(site)) return applyAttribute(site, data, second, third);
  const options = optionsAmong(second, third);
  const hasMembers = site.kind === 'list' ? !Array.isArray(data) : !/^(leaf|any|rpc|action)/.test(site.kind);
  if (!hasMembers) return validate(site, data, { force: false, ...options });
  return data === undefined || data === null ? data : castStatement(providerFor(site, [], true), data, options);
}

export function validate(site: Site, data: unknown, given: DataOptions | undefined): unknown {
  ready(site);
  if (!holdsData(site)) return applyAttribute(site, data, undefined, given);
  const options = { force: true, ...given };
  const provider = providerFor(site).forDocument(data, options);
  const { node } = site;
  if (!node || node.kind === 'choice' || node.kind === 'case')
    return validateData(provider, data ?? {}, options, demandedBy(site));
  const names = typeof data === 'object' && data !== null ? Object.keys(data) : [];
  const hasChildOfItsName = site.nodes.some((child) => child.node?.name === node.name) || node.kind.startsWith('any');
  if (names.length === 1 && splitName(names[0]!)[1] === node.name && !hasChildOfItsName)
    return validateData(provider, data, options);
  const isEntry = node.kind === 'list' && names.length > 0 && !Array.isArray(data);
  const member = node.module.name ? `${node.module.name}:${node.name}` : node.name;
  const [content] = Object.values(
    validateData(provider, data === undefined ? {} : { [member]: isEntry ? [data] : data }, options),
  );
  if (isEntry) return (content as unknown[])[0];
  return content === undefined && node.kind === 'container' && data ? {} : content;
}

export function check(site: Site, data: unknown, options: DataOptions | undefined): YangError[] {
  ready(site);
  if (holdsData(site))
    return faultsOf(() =>
      checkData(providerFor(site).forDocument(data, options), data ?? {}, options ?? {}, demandedBy(site)),
    );
  try {
    applyAttribute(site, data, undefined, options);
    return [];
  } catch (error) {
    if (error instanceof YangError) return [...error.errors];
    throw error;
  }
}
