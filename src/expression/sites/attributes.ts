import type { SchemaNode } from '../../schema/nodes';
import { grammar, NODE_KEYWORDS } from '../../syntax/grammar';
import { withChildren } from '../../syntax/rewrite';
import { argumentOf, childOf, makeStatement, type Statement } from '../../syntax/statement';

/** RFC 7950 9.6.4.2 and 9.7.4.2: a member without a number takes one more than the highest so far. */
function numberMembers(members: readonly Statement[]): Statement[] {
  let highest: number | undefined;
  return members.map((member) => {
    if (member.keyword !== 'enum' && member.keyword !== 'bit') return member;
    const keyword = member.keyword === 'enum' ? 'value' : 'position';
    const stated = argumentOf(member, keyword);
    const number = stated === undefined ? (highest ?? -1) + 1 : Number(stated);
    highest = Math.max(highest ?? number, number);
    if (stated !== undefined) return member;
    return withChildren(member, [...member.children, makeStatement(keyword, String(number), [], member)]);
  });
}

/** The arguments in force for the keywords that inheritance, `refine` and deviations can change. */
function argumentsInForce(node: SchemaNode): [keyword: string, values: readonly unknown[]][] {
  const stated = (keyword: string, value: unknown, usual: unknown): [string, unknown[]] => [
    keyword,
    value !== usual || childOf(node.statement, keyword) ? [value] : [],
  ];
  let top = node;
  while (top.parent && !/^(input|output|notification)$/.test(top.kind)) top = top.parent;
  const hasConfig = ![top.kind, node.kind].some((kind) => /^(rpc|action|input|output|notification|case)$/.test(kind));
  return [
    hasConfig ? stated('config', node.config, true) : ['config', []],
    stated('mandatory', node.mandatory, false),
    stated('min-elements', node.minElements, 0),
    stated('max-elements', node.maxElements === Infinity ? 'unbounded' : node.maxElements, 'unbounded'),
    ['default', node.defaultCase ? [node.defaultCase.name] : node.defaults.map(({ text }) => text)],
    ['units', node.units === undefined ? [] : [node.units]],
  ];
}

/** The substatements that define no node, as they apply to `node`, and with what YANG leaves implicit filled in. */
export function effectiveAttributes(statement: Statement, node: SchemaNode | undefined): Statement[] {
  let attributes = statement.children.filter(({ keyword }) => !NODE_KEYWORDS.has(keyword));
  if (statement.keyword === 'type' && /^(enumeration|bits)$/.test(statement.argument!))
    return numberMembers(attributes);
  if (!node) return attributes;
  const replace = (keyword: string, inForce: readonly Statement[]): void => {
    const kept = attributes.filter((child) => child.keyword !== keyword || inForce.includes(child));
    attributes = [...new Set([...kept, ...inForce])];
  };
  for (const { keyword, argument, children } of node.amendments) {
    for (const child of keyword === 'deviate' && argument === 'delete' ? [] : children) {
      if (/^(description|reference|type|presence)$/.test(child.keyword)) replace(child.keyword, [child]);
      else if (!grammar.has(child.keyword) || child.keyword === 'if-feature') attributes.push(child);
    }
  }
  for (const [keyword, values] of argumentsInForce(node)) {
    const written = (text: string): Statement =>
      attributes.find((child) => child.keyword === keyword && child.argument === text) ??
      makeStatement(keyword, text, [], statement);
    replace(keyword, values.map(String).map(written));
  }
  // An instance-list has the key of its complex type.
  if (node.keys.length > 0 && !childOf(statement, 'key')) {
    attributes.push(makeStatement('key', node.keys.map(({ name }) => name).join(' '), [], statement));
  }
  replace(
    'must',
    node.musts.map((must) => must.statement),
  );
  return attributes;
}
