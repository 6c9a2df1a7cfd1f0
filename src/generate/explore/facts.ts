import type { ModuleInfo, Mount, SchemaNode } from '../../schema/nodes';
import { argumentOf, childrenOf, type Statement } from '../../syntax/statement';
import type { CatalogModule, Fact } from '../catalog/catalog';
import { holderOf, memberName } from '../shared/members';

/** A fact for each text, in the order of the labels. */
export function factsOf(texts: Record<string, string | readonly string[] | false | undefined>): Fact[] {
  const facts: Fact[] = [];
  for (const label in texts) {
    const given = texts[label];
    if (typeof given === 'string') facts.push([label, given]);
    else if (given) for (const text of given) facts.push([label, text]);
  }
  return facts;
}

function stepsTo(node: SchemaNode | undefined): SchemaNode[] {
  return node ? [...stepsTo(holderOf(node)), node] : [];
}

/** The way from a node to another, with `..` for each step up. */
function wayBetween(from: SchemaNode, to: SchemaNode): string {
  const [up, down] = [stepsTo(from), stepsTo(to)];
  const shared = up.filter((step, depth) => step === down[depth]).length;
  return [...up.slice(shared).map(() => '..'), ...down.slice(shared).map(memberName)].join('/');
}

/** A relative path stays relative, so that it is the same in each use of a grouping. */
export function targetsOf(leaf: SchemaNode): string[] {
  return leaf.references.flatMap(({ type, target }) => {
    if (!target) return [];
    const isAbsolute = type.path.argument?.trimStart().startsWith('/');
    return isAbsolute ? `/${stepsTo(target).map(memberName).join('/')}` : wayBetween(leaf, target);
  });
}

function conditionOf({ statement }: { readonly statement: Statement }): string {
  return (statement.argument ?? '').trim();
}

/** The constraints of a node, and what else its statements say beside its type and description. */
export function nodeFacts(node: SchemaNode): Fact[] {
  const { statement, amendments, broughtBy, minElements, maxElements } = node;
  const last = (keyword: string): string | undefined =>
    [statement, ...amendments].map((each) => argumentOf(each, keyword)).findLast(Boolean);
  const features = [statement, ...amendments, ...broughtBy].flatMap((each) => childrenOf(each, 'if-feature'));
  const constraints = factsOf({
    Default: node.defaultCase?.name ?? node.defaults.map(({ text }) => text),
    Units: node.units,
    Presence: node.presence && last('presence'),
    Keys: node.keys.length > 0 && node.keys.map(({ name }) => name).join(' '),
    Unique: node.uniques.map((leaves) => leaves.map((leaf) => wayBetween(node, leaf)).join(' ')),
    'Min elements': minElements > 0 && String(minElements),
    'Max elements': maxElements < Infinity && String(maxElements),
    'Ordered by': node.orderedByUser && 'user',
    When: node.whens.filter(({ context }) => context === 'self').map(conditionOf),
    'When, at parent': node.whens.filter(({ context }) => context === 'parent').map(conditionOf),
  });
  const musts = node.musts.flatMap((must) => factsOf({ Must: conditionOf(must), 'Error message': must.errorMessage }));
  const notes = factsOf({
    'If feature': [...new Set(features.map(({ argument = '' }) => argument))],
    Recursion: node.unfold && 'Its grouping uses itself here, so the content repeats.',
    Reference: last('reference'),
  });
  return [...constraints, ...musts, ...notes];
}

export function mountFacts({ mountPoint }: SchemaNode, mounts: readonly Mount[]): Fact[] {
  const [first] = mounts;
  return factsOf({
    'Mount point': mountPoint,
    'Mounted schema': first && (first.inline ? 'inline, so each instance may have its own' : 'shared by all instances'),
    'Parent reference': first?.parentReferences.map(({ text }) => text.trim()),
  });
}

export function describeModule({ name, revision, namespace, prefix, statement }: ModuleInfo): CatalogModule {
  return {
    name,
    description: argumentOf(statement, 'description') ?? '',
    facts: factsOf({
      Revision: revision,
      Namespace: namespace,
      Prefix: prefix,
      Organization: argumentOf(statement, 'organization'),
    }),
  };
}
