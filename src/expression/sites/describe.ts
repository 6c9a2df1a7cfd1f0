import { mayRepeat, NODE_KEYWORDS } from '../../syntax/grammar';
import { isModule } from '../../syntax/rewrite';
import type { Statement } from '../../syntax/statement';
import { isAnchored, isJavaScript, patternRegExp } from '../../types/pattern/index';
import type { Site } from './site';

/** The argument of a statement, as the JavaScript value that it stands for. */
export type Tag = string | number | boolean | readonly string[] | RegExp | undefined;

function typedArgument({ keyword, argument }: Statement): Tag {
  if (argument === undefined) return undefined;
  switch (keyword) {
    case 'config':
    case 'mandatory':
    case 'require-instance':
      return argument === 'true';
    case 'modifier':
      return argument === 'invert-match';
    case 'min-elements':
    case 'max-elements':
    case 'fraction-digits':
      return argument === 'unbounded' ? argument : Number(argument);
    case 'key':
    case 'unique':
      return argument.trim().split(/\s+/);
    default:
      return argument;
  }
}

export function tagOf(site: Site): Tag {
  if (site.assigned) return site.assigned.tag as Tag;
  const { statement, unit } = site;
  if (site.kind !== 'pattern') return typedArgument(statement);
  const posix = !unit.workspace.strict && unit.statement.children.some(({ keyword }) => /:regexp-posix$/.test(keyword));
  const text = statement.argument ?? '';
  const informal =
    unit.statement.keyword !== 'submodule' && !unit.statement.children.some(({ keyword }) => keyword === 'namespace');
  const hasAnchors = informal
    ? isAnchored(text)
    : !unit.workspace.strict && isJavaScript(text, unit.limits ?? unit.workspace.limits);
  const regexp = patternRegExp(text, posix || hasAnchors);
  // Where the flag changes nothing, the tag prints as it does in yang-js.
  return /^[\w |()[\]{},*+?:$-]*$/.test(regexp.source.slice(1)) ? new RegExp(regexp.source) : regexp;
}

/** Whether yang-js counts it among `nodes`, which it does not do for a case. */
export function isNode({ kind }: Site): boolean {
  return kind === 'module' || (kind !== 'case' && NODE_KEYWORDS.has(kind));
}

/** Whether it is in another namespace than its parent, as a node that another module added is. */
export function isForeign(site: Site): boolean {
  const above = site.parent?.node;
  return above !== undefined && site.node !== undefined && site.node.module.name !== above.module.name;
}

export function datakeyOf(site: Site): string {
  const name = site.statement.argument ?? site.kind;
  if (site.parent && isModule(site.parent.statement)) return `${site.unit.moduleName}:${name}`;
  return isForeign(site) ? `${site.node!.module.name}:${name}` : name;
}

export function datapathOf(site: Site): string {
  if (site.kind === 'module') return '';
  const step = isNode(site) ? datakeyOf(site) : `${site.kind}(${datakeyOf(site)})`;
  return site.parent ? `${datapathOf(site.parent)}/${step}` : step;
}

export function uriOf({ kind, parent, statement: { argument } }: Site): string {
  const step = argument !== undefined && (!parent || mayRepeat(parent.kind, kind)) ? `${kind}(${argument})` : kind;
  return parent ? `${uriOf(parent)}/${step}` : step;
}

type Json = Record<string, unknown>;

/** `{ keyword: argument }`, or `{ keyword: { argument: substatements } }` where there are several or they have any. */
export function jsonOf(sites: readonly Site[]): Json {
  const byKind = new Map<string, Site[]>();
  for (const site of sites) {
    if (!byKind.get(site.kind)?.push(site)) byKind.set(site.kind, [site]);
  }
  const bodyOf = (site: Site): Json => jsonOf(site.children);
  const jsonOfGroup = (group: readonly Site[]): unknown => {
    const first = group[0]!;
    // An object can hold only one of two statements with the same argument, such as two augments of one target.
    if (new Set(group.map(({ statement }) => statement.argument)).size < group.length) {
      return group.map((site) => jsonOfGroup([site]));
    }
    if (first.statement.argument === undefined) return bodyOf(first);
    if (group.length === 1 && first.children.length === 0) {
      const tag = tagOf(first);
      return typeof tag === 'object' ? String(tag) : tag;
    }
    return Object.fromEntries(group.map((site) => [site.statement.argument, bodyOf(site)]));
  };
  return Object.fromEntries([...byKind].map(([kind, group]) => [kind, jsonOfGroup(group)]));
}
