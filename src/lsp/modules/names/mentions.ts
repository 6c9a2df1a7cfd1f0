// Which names each kind of statement has in it.
import { DEFINITION_KEYWORDS, NODE_KEYWORDS } from '#engine';
import type { Written } from '../text/written';
import { type Lazy, type Mention, Mentions, spansOf } from './mention';
import { isAugment, type Nodes } from './nodes';
import { hasType, walkXPath } from './xpath';

const REFERENCE = /^[A-Za-z_][\w.-]*(?::[\w.-]*)?$/;
/** The argument of an extension that looks like a path or a name with a prefix, and not like prose or a URI. */
const PREFIXED = /(?<=^|[/[])[A-Za-z_][\w.-]*:[A-Za-z_]/g;
/** Each step of a path is resolved by a call to the one before, so the stack bounds their number. */
const MOST_STEPS = 1000;
const KIND_NAMED_BY = new Map(Object.entries({ type: 'typedef', uses: 'grouping', base: 'identity' }));

export const isDefining = ({ keyword }: Written): boolean =>
  DEFINITION_KEYWORDS.has(keyword) ||
  NODE_KEYWORDS.has(keyword) ||
  /^(module|submodule|prefix)$|:structure$/.test(keyword);

/** Schema node identifiers (RFC 7950 6.5). `key` and `unique` have several, with blanks between them. */
function addSchemaPaths(mentions: Mentions, text: string): void {
  const { nodes, statement } = mentions;
  const start: Lazy = () => nodes.startOf(statement);
  const isList = /^(key|unique)$/.test(statement.keyword);
  let from = start;
  for (const { 0: step, index } of text.matchAll(/[^\s/]+/g)) {
    from = mentions.node(step, index, isList && text[index - 1] !== '/' ? start : from, false);
  }
}

/** A default names a case, an identity or an instance, as its node or its type decides. */
function addDefault(mentions: Mentions, text: string, holder: Written): void {
  const { nodes } = mentions;
  const amends = /^(refine|deviate)$/.test(holder.keyword);
  const places: Lazy = () => (amends ? nodes.placesIn(holder) : [{ statement: holder, namespace: undefined }]);
  const has = (builtIn: string): boolean =>
    hasType(mentions, [{ statement: holder, namespace: undefined }, ...places()], builtIn);
  if (text.startsWith('/') && has('instance-identifier')) walkXPath(mentions, text, places);
  else if (!REFERENCE.test(text)) return;
  else if (places().some(({ statement }) => statement.keyword === 'choice')) mentions.node(text, 0, places, false);
  else if (has('identityref')) mentions.definition('identity', text, 0);
}

function addArgument(mentions: Mentions, text: string): void {
  const { statement, nodes } = mentions;
  const { keyword, parent = statement } = statement;
  const kind = KIND_NAMED_BY.get(keyword);
  if (kind) mentions.definition(kind, text, 0);
  else if (isDefining(statement)) mentions.add({ name: text, index: 0, targets: () => [statement] });
  else if (/^(import|include|belongs-to)$/.test(keyword)) {
    mentions.add({ name: text, index: 0, targets: () => nodes.scopes.linkedBy(statement) });
  } else if (keyword === 'if-feature') {
    for (const { 0: word, index } of text.matchAll(/[^\s()]+/g)) {
      if (word === text || !/^(not|and|or)$/.test(word)) mentions.definition('feature', word, index);
    }
  } else if (isAugment(statement) || /^(deviation|refine|key|unique)$/.test(keyword)) addSchemaPaths(mentions, text);
  else if (/^(must|when|path)$/.test(keyword))
    walkXPath(mentions, text, () => nodes.dataNodesAt(nodes.placesIn(parent)));
  else if (keyword === 'default') addDefault(mentions, text, parent);
  else if (keyword.includes(':'))
    for (const { 0: start, index } of text.matchAll(PREFIXED)) mentions.prefixed(start, index);
}

/** @param argument What to read in place of the statement's own. */
export function mentionsIn(statement: Written, nodes: Nodes, argument = statement.argument): Mention[] {
  const mentions = new Mentions(statement, nodes);
  if (statement.keyword.includes(':')) mentions.definition('extension', statement.keyword, 0);
  if (argument !== undefined && argument.split('/', MOST_STEPS).length < MOST_STEPS) addArgument(mentions, argument);
  return mentions.found;
}

/** The name that the cursor is in, or just after. */
export function mentionAt(top: Written | undefined, offset: number, nodes: Nodes): Mention | undefined {
  const statement = top?.at(offset);
  // Finding a span takes a pass over the argument, which may have thousands of names if its quote is not closed.
  const typed = statement?.argumentBefore(offset)?.length ?? 0;
  const isNear = ({ isInKeyword, index, name }: Mention): boolean =>
    isInKeyword || (index <= typed && typed <= index + name.length + 1);
  return (statement ? mentionsIn(statement, nodes) : [])
    .filter(isNear)
    .find((mention) => spansOf(mention).some(({ start, end }) => start <= offset && offset <= end));
}

/** Every mention of what a statement defines, in the whole project, that statement's own included. */
export function mentionsOf(target: Written, nodes: Nodes): Mention[] {
  const { name } = target;
  const tops =
    target.keyword === 'prefix'
      ? [target.top]
      : nodes.scopes.texts.mentioning(name).flatMap(({ parsed }) => parsed.top ?? []);
  return [...new Set([target.top, ...tops])]
    .flatMap((top) => top.flatten())
    .filter(({ keyword, argument }) => keyword.includes(name) || argument?.includes(name))
    .flatMap((statement) => mentionsIn(statement, nodes))
    .filter((mention) => mention.name === name && mention.targets().includes(target));
}
