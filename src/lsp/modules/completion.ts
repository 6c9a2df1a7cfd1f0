import path from 'node:path';
import type { CompletionItem, CompletionItemKind } from 'vscode-languageserver';
import { builtInTypeNames, DEFINITION_KEYWORDS, splitName } from '#engine';
import { descriptionOf } from './hover';
import { keywordsIn, wordsAfter } from './keywords';
import type { Offer } from './names/mention';
import { isDefining, mentionsIn } from './names/mentions';
import type { Nodes } from './names/nodes';
import { moduleNameOf, type Scopes } from './names/scopes';
import type { ModuleText } from './text/module-text';
import type { Written } from './text/written';

/** The protocol's numbers. */
const KINDS = { node: 5, definition: 7, module: 9, word: 14 } as const;
const NAME_CHARACTER = /[\w.:-]/;
/** Stands for the rest of the name that is being typed, so that there is always one to ask about. */
const REST = '_';

function kindOf({ statement, label }: Offer): CompletionItemKind {
  if (!statement) return label.endsWith(':') ? KINDS.module : KINDS.word;
  return DEFINITION_KEYWORDS.has(statement.keyword) ? KINDS.definition : KINDS.node;
}

const plain = (labels: readonly string[]): Offer[] => labels.map((label) => ({ label }));

function keywordOffers(
  holder: Written | undefined,
  current: Written | undefined,
  typed: string,
  scopes: Scopes,
): Offer[] {
  const [typedPrefix] = splitName(typed);
  const prefixes = typedPrefix ? [typedPrefix] : holder ? scopes.prefixesAt(holder).map(({ name }) => name) : [];
  const extensions = prefixes.flatMap((prefix) =>
    (holder ? scopes.visible('extension', prefix, holder) : []).map((statement) => ({
      label: `${prefix}:${statement.name}`,
      statement,
    })),
  );
  return [...plain(typedPrefix ? [] : keywordsIn(holder, current, scopes)), ...extensions];
}

/** The values of an enumeration or a boolean, for a `default`. */
function valuesOf(holder: Written, scopes: Scopes): string[] {
  return scopes
    .typesOf(holder)
    .flatMap((type) => (type.name === 'boolean' ? ['true', 'false'] : type.all('enum').map(({ name }) => name)));
}

/** The words that an argument may be, apart from the names of definitions and nodes. */
function wordsFor(statement: Written, scopes: Scopes): string[] {
  const { keyword, parent = statement, top } = statement;
  if (keyword === 'type') return builtInTypeNames();
  if (keyword === 'default') return valuesOf(parent, scopes);
  const linked = (): readonly Written[] =>
    /^(import|include|belongs-to)$/.test(parent.keyword) ? scopes.linkedBy(parent) : [];
  if (keyword === 'prefix') return linked().flatMap((module) => module.child('prefix')?.name ?? []);
  if (keyword === 'revision-date') return linked().flatMap((module) => module.child('revision')?.name ?? []);
  if (keyword === 'include') {
    const owner = moduleNameOf(top);
    const others = scopes.texts.mentioning('belongs-to', owner).flatMap(({ parsed }) => parsed.top ?? []);
    return others.filter((other) => other !== top && other.child('belongs-to')?.name === owner).map(({ name }) => name);
  }
  if (keyword !== 'import' && keyword !== 'belongs-to') return wordsAfter(keyword);
  const files = [...scopes.texts.files, ...scopes.texts.bundled].filter((file) => file !== top.file);
  return files.map((file) => path.basename(file).replace(/(@.*)?\.(yang|yin)$/i, ''));
}

/** @param before The argument as far as the cursor. */
function argumentOffers(statement: Written, before: string, typed: string, nodes: Nodes): Offer[] {
  const argument = before + REST;
  const last = isDefining(statement) ? undefined : mentionsIn(statement, nodes, argument).at(-1);
  const isTyped = last && !last.isInKeyword && last.index + last.name.length === argument.length;
  const names = (isTyped && last.offers?.()) || [];
  if (typed.includes(':')) return names;
  const prefixes = names.flatMap(({ label }) => /^[^:]+:/.exec(label) ?? []);
  return [...names, ...plain(before === typed ? wordsFor(statement, nodes.scopes) : []), ...plain(prefixes)];
}

/** Whether only blanks lie between a keyword and the cursor, and no argument starts there. */
function awaitsArgument(statement: Written, offset: number): boolean {
  const { document, keywordSpan, pieces } = statement;
  return /^\s+$/.test(document.text.slice(keywordSpan.end, offset)) && (pieces[0]?.start ?? Infinity) > offset;
}

function offersAt(top: Written | undefined, offset: number, typed: string, nodes: Nodes): Offer[] {
  const statement = top?.flatten().findLast(({ start }) => start <= offset);
  if (!top || !statement) return keywordOffers(undefined, undefined, typed, nodes.scopes);
  if (offset <= statement.keywordSpan.end) return keywordOffers(statement.parent, statement, typed, nodes.scopes);
  const before = awaitsArgument(statement, offset) ? '' : statement.argumentBefore(offset);
  if (before !== undefined) return argumentOffers(statement, before, typed, nodes);
  if (offset <= statement.headEnd || offset < (statement.blockStart ?? statement.end)) return [];
  let holder: Written | undefined = statement;
  while (holder && !holder.holds(offset)) holder = holder.parent;
  return holder ? keywordOffers(holder, undefined, typed, nodes.scopes) : [];
}

export function completionAt({ document, parsed }: ModuleText, offset: number, nodes: Nodes): CompletionItem[] {
  const { text } = document;
  const isInComment = parsed.comments.some(
    ({ start, end }) => start < offset && offset < end + Number(text[start + 1] === '/'),
  );
  if (isInComment) return [];
  let start = offset;
  while (NAME_CHARACTER.test(text[start - 1] ?? '') && !text.endsWith('::', start)) start--;
  const range = document.rangeOf(start, offset);
  const offers = new Map<string, Offer>();
  for (const offer of offersAt(parsed.top, offset, text.slice(start, offset), nodes)) {
    if (!offers.has(offer.label)) offers.set(offer.label, offer);
  }
  return [...offers.values()].map((offer) => {
    const { label, statement } = offer;
    const documentation = statement && descriptionOf(statement);
    return {
      label,
      kind: kindOf(offer),
      // What needs no prefix comes first.
      sortText: `${Number(label.includes(':'))}${label}`,
      textEdit: { range, newText: label },
      ...(statement && { detail: statement.keyword }),
      ...(documentation && { documentation }),
    };
  });
}
