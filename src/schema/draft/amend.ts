import { quote } from '../../base/wording';
import { grammar, mayRepeat } from '../../syntax/grammar';
import { childrenOf, type Statement } from '../../syntax/statement';
import { describeNode } from '../kinds';
import type { Module, Source, Written } from '../link/module';
import type { Report } from '../report';
import { type CompiledNode, NONE } from './compiled-node';
import { findTarget } from './targets';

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

function withdraw(nodes: ReadonlySet<CompiledNode>): void {
  // An operation keeps its input and output, even when they are empty.
  const goes = (node: CompiledNode): boolean => nodes.has(node) && node.kind !== 'input' && node.kind !== 'output';
  for (const node of nodes) if (!goes(node)) [node.children, node.amended] = [NONE, []];
  for (const parent of new Set([...nodes].map((node) => node.parent!))) {
    parent.withdrawn = parent.children.filter(goes);
    parent.children = parent.children.filter((child) => !goes(child));
  }
}

/** RFC 7950 7.20.3.2. */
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
  const properties = propertiesFor(node, deviate, report);
  const isSingle = (keyword: string): boolean => !mayRepeat(node.kind, keyword);
  for (const property of properties) {
    const { keyword, argument } = property;
    const index = inForce.findIndex(
      ({ statement }) => statement.keyword === keyword && (how !== 'delete' || statement.argument === argument),
    );
    const complain = (problem: string): void =>
      report.warning(property, 'invalid-deviate', `The ${describeNode(node)} ${problem}.`);
    if (how === 'add') {
      if (index >= 0 && isSingle(keyword))
        complain(`already has "${keyword}", which only "deviate replace" can change`);
    } else if (how === 'replace') {
      if (index < 0 && !IMPLICIT.has(keyword)) complain(`has no "${keyword}" to replace`);
    } else if (index < 0) complain(`has no ${keyword} ${quote(argument)} to delete`);
    else inForce.splice(index, 1);
  }
  if (how !== 'delete') replace(node, properties, deviate.source, how === 'add' ? isSingle : () => true);
}

/** Applies the deviations of the implemented modules. Targets are found first, so that removals hide none. */
export function applyDeviations(root: CompiledNode, modules: readonly Module[], report: Report): void {
  const pending: [CompiledNode, Written][] = [];
  for (const source of modules.flatMap((module) => module.sources)) {
    for (const statement of childrenOf(source.statement, 'deviation')) {
      if (source.refused.has(statement)) continue;
      const target = findTarget(statement.argument!, { statement, source }, root.children, source.module, report);
      for (const deviate of childrenOf(statement, 'deviate')) {
        if (target && !source.refused.has(deviate)) pending.push([target, { statement: deviate, source }]);
      }
    }
  }
  const unsupported = new Set<CompiledNode>();
  for (const [target, deviate] of pending) {
    if (deviate.statement.argument === 'not-supported') unsupported.add(target);
    else applyDeviate(target, deviate, report);
  }
  withdraw(unsupported);
}
