import type { ReadRules } from '../registry/sources/finder';
import { readStatement } from '../registry/sources/finder';
import { copyOf } from '../syntax/rewrite';
import type { Statement } from '../syntax/statement';
import { compile } from './data/eval';
import { copyBindings } from './sites/bind';
import { addTo, type MergeOptions, removeFrom } from './sites/edit';
import { locate } from './sites/locate';
import type { Site } from './sites/site';
import { expressionOf, siteOf } from './view';
import type { Yang } from './yang';

/** Text, a parser's tree or an expression, as statements that belong to no schema yet. */
function statementOf(source: unknown, rules: ReadRules): Statement {
  const site = siteOf(source);
  return site ? copyOf(site.statement) : readStatement(source, rules);
}

function announce(site: Site, changed: readonly unknown[]): void {
  const { root } = site.unit;
  site.listeners?.emit('change', site.view, changed);
  if (site !== root) root.listeners?.emit('change', root.view, [site.view]);
}

/** Adds substatements with their bindings, tells the listeners, and gives the new expressions. */
export function extend(site: Site, sources: readonly unknown[], options: MergeOptions): Yang[] {
  const { workspace } = site.unit;
  const statements = sources.map((source) => statementOf(source, workspace));
  workspace.attempt(() => {
    addTo(site, statements, options);
    if (site.unit.compiled) compile(site.unit);
  });
  const added = statements.flatMap(({ keyword, argument }, index) => {
    const kin = site.childrenOfKind(keyword);
    // A node that is added to a choice lands in a case of its own.
    const child =
      kin.findLast(({ statement }) => statement.argument === argument) ?? locate(site, `${argument}/${argument}`);
    const source = siteOf(sources[index]);
    if (child && source) copyBindings(source, child);
    return child ? [expressionOf(child)] : [];
  });
  announce(site, added);
  return added;
}

/** Takes substatements out, and tells the listeners. */
export function reduce(site: Site, sources: readonly unknown[]): void {
  removeFrom(
    site,
    sources.map((source) => statementOf(source, { strict: false, limits: site.unit.workspace.limits })),
  );
  announce(site, sources);
}
