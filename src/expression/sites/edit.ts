import { schemaError, type YangError } from '../../base/error';
import { splitName } from '../../base/names';
import { mayRepeat, NODE_KEYWORDS } from '../../syntax/grammar';
import { rewrite, withChildren } from '../../syntax/rewrite';
import { childrenOf, makeStatement, type Statement } from '../../syntax/statement';
import { uriOf } from './describe';
import { authorOf, trailTo } from './locate';
import type { Site } from './site';
import type { ExpressionUnit } from './unit';

export interface MergeOptions {
  /** Takes the place of a substatement that has the same name, or that may occur only once. */
  readonly replace?: boolean;
}

/** A statement that an edit changes, and the unit whose text holds it. */
interface Target {
  readonly unit: ExpressionUnit;
  readonly statement: Statement;
}

function refusal(site: Site, message: string): YangError {
  const error = schemaError({ code: 'not-editable', message, at: site.statement });
  return Object.assign(error, { uri: uriOf(site) });
}

/** Where a statement is written, unless that is in a grouping that the site only uses. */
function ownText(site: Site, statement = site.statement): Target | undefined {
  const unit = authorOf(site, statement);
  if (!unit) return undefined;
  const above = [unit.statement, ...trailTo(unit.statement, statement)!].slice(0, -1);
  const written = above.findLast(({ keyword }) => keyword === 'grouping');
  let shown = site.parent;
  while (shown && shown.kind !== 'grouping') shown = shown.parent;
  return written === shown?.statement ? { unit, statement } : undefined;
}

/** The nearest `uses` that brought a node and that can be changed, and the node's path from there. */
function carrierOf(site: Site): (Target & { readonly path: string }) | undefined {
  const steps: string[] = [];
  for (let node = site.node; node; node = node.parent) {
    steps.unshift(node.name);
    for (const statement of node.broughtBy) {
      const text = statement.keyword === 'uses' && ownText(site, statement);
      if (text) return { ...text, path: steps.join('/') };
    }
  }
  return undefined;
}

function sameName(a: Statement, b: Statement): boolean {
  return a.keyword === b.keyword && splitName(a.argument ?? '')[1] === splitName(b.argument ?? '')[1];
}

function merged(parent: Statement, added: readonly Statement[], { replace }: MergeOptions): Statement[] {
  const children = [...parent.children];
  for (const statement of added) {
    const once = !mayRepeat(parent.keyword, statement.keyword);
    const clashes = (child: Statement): boolean =>
      once ? child.keyword === statement.keyword : sameName(child, statement);
    const index = replace || statement.keyword === 'argument' ? children.findIndex(clashes) : -1;
    children[index < 0 ? children.length : index] = statement;
  }
  return children;
}

function change({ unit, statement }: Target, children: readonly Statement[]): void {
  unit.workspace.replace(unit, rewrite(unit.statement, statement, children));
}

/** An unwritten `input`, a shorthand case and an enum that was given its value are written out to be extended. */
function writeOut(site: Site, holder: Target, added: readonly Statement[], options: MergeOptions): void {
  const { kind, statement } = site;
  const { children } = holder.statement;
  const written = children.find(
    ({ keyword, argument }) =>
      (kind === 'case' ? NODE_KEYWORDS.has(keyword) : keyword === kind) && argument === statement.argument,
  );
  const outline = withChildren(statement, !written ? [] : kind === 'case' ? [written] : written.children);
  const whole = withChildren(outline, merged(outline, added, options));
  change(holder, written ? children.map((child) => (child === written ? whole : child)) : [...children, whole]);
}

/** A node from a grouping is changed for this one use, through a `refine` or an `augment` on the `uses`. */
function amendUse(site: Site, added: readonly Statement[], options: MergeOptions): void {
  const uses = carrierOf(site);
  if (!uses) throw refusal(site, `This "${site.kind}" is written in a grouping. Change it there, or extend its node.`);
  const { statement, path } = uses;
  const nodes = added.filter(({ keyword }) => NODE_KEYWORDS.has(keyword) || keyword === 'uses');
  const others = added.filter((one) => !nodes.includes(one));
  let children = [...statement.children];
  if (others.length > 0) {
    const earlier = childrenOf(statement, 'refine').find(({ argument }) => argument === path);
    const body = merged(makeStatement(site.kind, undefined, earlier?.children), others, options);
    children = [...children.filter((child) => child !== earlier), makeStatement('refine', path, body, statement)];
  }
  if (nodes.length > 0) children.push(makeStatement('augment', path, nodes, statement));
  change(uses, children);
}

/** Adds substatements, all of them or none. */
export function addTo(site: Site, added: readonly Statement[], options: MergeOptions): void {
  const own = ownText(site);
  const holder = site.parent && !authorOf(site) && ownText(site.parent);
  if (own) change(own, merged(own.statement, added, options));
  else if (holder) writeOut(site, holder, added, options);
  else amendUse(site, added, options);
}

/** Takes out the substatements that have the keywords and arguments of these, all of them or none. */
export function removeFrom(site: Site, unwanted: readonly Statement[]): void {
  const matches = (child: Statement): boolean =>
    unwanted.some((one) => (mayRepeat(site.kind, one.keyword) ? sameName(child, one) : child.keyword === one.keyword));
  const own = ownText(site);
  const written = own?.statement.children ?? [];
  const brought = site.children.find(
    ({ statement }) => matches(statement) && !written.some((one) => one.argument === statement.argument),
  );
  if (brought) {
    throw refusal(brought, `This "${brought.kind}" is not written in ${uriOf(site)}. Remove it where it is written.`);
  }
  if (own && written.some(matches))
    change(
      own,
      written.filter((child) => !matches(child)),
    );
}
