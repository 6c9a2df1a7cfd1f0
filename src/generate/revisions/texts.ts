// What nodes and definitions have in common: words for people, a status, and uses of extensions.
import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import type { Written } from '../../schema/link/module';
import type { Statement } from '../../syntax/statement';
import type { ErrorInfo } from '../../types/type';
import type { Note } from './changes';
import { both, type Pair } from './side';

const TEXTS = ['description', 'reference', 'organization', 'contact', 'presence'];
const STATUSES = ['current', 'deprecated', 'obsolete'];

const wordsOf = (text = ''): string => text.trim().replace(/\s+/g, ' ');

/** Two expressions that were cut short might look alike. */
export const quoteWhole = (text: string | undefined): string => JSON.stringify(wordsOf(text));

/** @param substatements Those that are in force. */
export function compareTexts(substatements: Pair<readonly Statement[]>, note: Note): void {
  for (const keyword of TEXTS) {
    const [before, after] = both(substatements, (some) => some.find((one) => one.keyword === keyword));
    if (before?.argument === after?.argument || wordsOf(before?.argument) === wordsOf(after?.argument)) continue;
    // A "presence" that comes or goes is more than text.
    if (keyword === 'presence' && !(before && after)) continue;
    const message = `The ${keyword} ${!before ? 'was added' : after ? 'changed' : 'was removed'}.`;
    if (keyword !== 'description') note({ name: 'text-changed', message, at: after });
    else {
      const doubt = 'Only a reader can tell if the meaning is the same.';
      note({ name: 'description-changed', message: `${message} ${doubt}`, at: after, certain: false });
    }
  }
}

/** @param statuses As `statusOf` gives them. */
export function compareStatus([before, after]: Pair<number>, note: Note): void {
  if (before === after) return;
  const message = `The status changed from ${STATUSES[before]} to ${STATUSES[after]}.`;
  note({ name: after > before ? 'status-advanced' : 'status-reverted', message });
}

/**
 * Programs act on an `error-app-tag`, while an `error-message` is for people.
 * @param twins The old constraints that say the same as `after`. A type may repeat its typedef's, to word it otherwise.
 */
export function compareErrorInfo(
  twins: readonly (ErrorInfo | undefined)[],
  after: ErrorInfo | undefined,
  note: Note,
): void {
  const sameTag = twins.filter((twin) => twin?.appTag === after?.appTag);
  const before = sameTag.find((twin) => twin?.errorMessage === after?.errorMessage) ?? sameTag[0] ?? twins[0];
  if (!before || !after) return;
  if (before.errorMessage !== after.errorMessage) note({ name: 'text-changed', message: 'An error-message changed.' });
  if (before.appTag === after.appTag) return;
  const [was, is] = both([before, after], ({ appTag }) => (appTag === undefined ? 'none' : quote(appTag)));
  note({ name: 'error-app-tag-changed', message: `An error-app-tag changed from ${was} to ${is}.` });
}

function spellExtension({ statement, source }: Written): string {
  const [prefix, name] = splitName(statement.keyword);
  const inner = statement.children.map((child) => spellExtension({ statement: child, source }));
  return `${prefix && source.prefixes(prefix)}:${name} ${JSON.stringify(wordsOf(statement.argument))} {${inner}}`;
}

/** The extensions that the compiler understands, such as structures, are compared as definitions instead. */
export function compareExtensionUses(substatements: Pair<readonly Written[]>, note: Note): void {
  const uses = both(substatements, (some) =>
    some.filter(({ statement, source }) => statement.keyword.includes(':') && !source.meanings.has(statement)),
  );
  if (uses[0].length + uses[1].length === 0) return;
  const [before, after] = both(uses, (some) => new Map(some.map((use) => [spellExtension(use), use.statement])));
  const come = [...after].flatMap(([text, statement]) => (before.has(text) ? [] : statement));
  const gone = [...before].flatMap(([text, statement]) => (after.has(text) ? [] : statement));
  for (const keyword of new Set([...come, ...gone].map((statement) => statement.keyword))) {
    const [was, at] = both([gone, come], (some) => some.find((statement) => statement.keyword === keyword));
    const what = !was ? 'was added' : at ? 'changed' : 'was removed';
    const message = `A use of ${keyword} ${what}. What that means is up to the extension.`;
    note({ name: 'extension-use-changed', message, at, certain: false });
  }
}
