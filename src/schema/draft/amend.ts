import { quote } from '../../base/wording';
import { grammar, mayRepeat } from '../../syntax/grammar';
import { childrenOf, type Statement } from '../../syntax/statement';
import { describeNode } from '../kinds';
import type { Module, Source, Written } from '../link/module';
import type { Report } from '../report';
import { type CompiledNode, NONE, Stage } from './compiled-node';

/** Properties that a node has even where it does not state them, so that a deviation can replace them. */
const IMPLICIT = new Set(['config', 'type']);

/** The substatements of a `refine` or a `deviate` that the node's kind can take. Reports the others. */
function propertiesFor(node: CompiledNode, { statement, source }: Written, report: Report): Statement[] {
  const takes = grammar.get(node.kind)!.substatements;
  const seen = new Set<string>();
  return statement.children.filter((property) => {
    const { keyword } = property;
    if (!grammar.has(keyword) || source.refused.has(property)) return false;
    const isRepeat = seen.has(keyword);
    seen.add(keyword);
    if (!takes['1.1'].has(keyword) || (isRepeat && !mayRepeat(node.kind, keyword))) {
      const message = `The ${describeNode(node)} cannot take ${isRepeat ? 'a second ' : ''}"${keyword}".`;
      report[/^(?:description|reference)/.test(keyword) ? 'warning' : 'error'](
        property,
        statement.keyword === 'refine' ? 'invalid-refine' : 'invalid-deviate',
        message,
      );
      return false;
    }
    if (!takes[source.version].has(keyword)) {
      report.warning(property, 'needs-yang-1.1', `"${keyword}" on a ${node.kind} needs "yang-version 1.1".`);
    }
    return true;
  });
}

function replace(
  node: CompiledNode,
  properties: readonly Statement[],
  source: Source,
  isReplaced: (keyword: string) => boolean,
): void {
  const keywords = new Set(properties.map(({ keyword }) => keyword).filter(isReplaced));
  if (keywords.size > 0) node.amended = node.amended!.filter(({ statement }) => !keywords.has(statement.keyword));
  for (const statement of properties) node.amended!.push({ statement, source });
}

/** RFC 7950 7.13.2: `must` and `if-feature` add to what the node has, and the rest replace it. */
export function applyRefine(node: CompiledNode, refine: Written, report: Report): void {
  node.amend(refine.statement);
  const isReplaced = (keyword: string): boolean => keyword !== 'must' && keyword !== 'if-feature';
  replace(node, propertiesFor(node, refine, report), refine.source, isReplaced);
}

/** Why a `deviate` may not do to a node what it does with one property, if it may not (RFC 7950 7.20.3.2). */
function objectionTo(
  node: CompiledNode,
  how: string | undefined,
  { keyword, argument }: Statement,
): string | undefined {
  const present = node.stated(keyword);
  if (how === 'add') {
    if (present.length === 0 || mayRepeat(node.kind, keyword)) return undefined;
    return `already has "${keyword}", which only "deviate replace" can change`;
  }
  if (how === 'replace')
    return present.length > 0 || IMPLICIT.has(keyword) ? undefined : `has no "${keyword}" to replace`;
  if (present.some(({ statement }) => statement.argument === argument)) return undefined;
  return `has no ${keyword} ${quote(argument)} to delete`;
}

function applyDeviate(node: CompiledNode, deviate: Written, report: Report): void {
  const how = deviate.statement.argument;
  for (let above = node.parent; above; above = above.parent) {
    // RFC 6095 2.13.3.
    if (above.isInstance)
      report.warning(
        deviate.statement,
        'invalid-deviate',
        'An instance of a complex type takes only "deviate not-supported".',
      );
  }
  const inForce = node.amend(deviate.statement);
  const properties = propertiesFor(node, deviate, report).filter((property) => {
    const { keyword, argument } = property;
    const objection = objectionTo(node, how, property);
    if (objection) report.warning(property, 'invalid-deviate', `The ${describeNode(node)} ${objection}.`);
    else if (how === 'delete') {
      const isSame = ({ statement }: Written): boolean =>
        statement.keyword === keyword && statement.argument === argument;
      inForce.splice(inForce.findIndex(isSame), 1);
    }
    // The default dialect does what was meant. In the strict one, the statement is at fault and has no effect.
    return !objection || !report.strict;
  });
  const isReplaced = (keyword: string): boolean => how !== 'add' || !mayRepeat(node.kind, keyword);
  if (how !== 'delete') replace(node, properties, deviate.source, isReplaced);
}

/**
 * Applies the `deviate` statements of one node. Those of one module keep their order. Between modules there is none,
 * so one that is allowed goes before one that is not yet allowed, and a deletion goes after a replacement.
 */
function applyDeviates(node: CompiledNode, deviates: readonly Written[], report: Report): void {
  const byModule = new Map<Module, Written[]>();
  for (const deviate of deviates.toReversed()) {
    const { module } = deviate.source;
    if (!byModule.get(module)?.push(deviate)) byModule.set(module, [deviate]);
  }
  const isAllowed = ({ statement }: Written): boolean =>
    statement.children.every((child) => !grammar.has(child.keyword) || !objectionTo(node, statement.argument, child));
  for (let stacks = [...byModule.values()].reverse(); stacks.length > 0; ) {
    const allowed = stacks.length > 1 ? stacks.filter((stack) => isAllowed(stack.at(-1)!)) : stacks;
    const next = allowed.find((stack) => stack.at(-1)!.statement.argument !== 'delete') ?? allowed[0] ?? stacks[0]!;
    applyDeviate(node, next.pop()!, report);
    stacks = stacks.filter((stack) => stack.length > 0);
  }
}

/** Applies the deviations that end at the children of a node, and gives the children that are not supported, with why. */
export function applyDeviations(parent: CompiledNode, report: Report): Map<CompiledNode, Statement> {
  const unsupported = new Map<CompiledNode, Statement>();
  for (const child of parent.members) {
    if (child.routes.length === 0) continue;
    const deviates = child.routes
      .filter(({ isAugment, depth }) => !isAugment && depth === child.depth)
      .flatMap(({ statement, source }) => {
        source.open(statement);
        return childrenOf(statement, 'deviate').flatMap((one) =>
          source.refused.has(one) ? [] : { statement: one, source },
        );
      });
    const removal = deviates.find(({ statement }) => statement.argument === 'not-supported');
    applyDeviates(
      child,
      deviates.filter(({ statement }) => statement.argument !== 'not-supported'),
      report,
    );
    if (!removal) continue;
    // An operation keeps its input and output, even when they are empty.
    if (child.kind !== 'input' && child.kind !== 'output') unsupported.set(child, removal.statement);
    else Object.assign(child, { members: NONE, amended: [], routes: NONE, stage: Stage.Augmented });
  }
  if (unsupported.size > 0) {
    parent.withdrawn = [...unsupported.keys()];
    parent.members = parent.members.filter((child) => !unsupported.has(child));
  }
  return unsupported;
}
