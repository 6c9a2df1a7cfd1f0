import { YangError } from 'yang-ts';
import { type SearchMatch, search } from 'yang-ts/generate';
import { MODULE_FILE } from '../../front/files';
import { UsageError } from '../../front/usage';
import { summaryOf } from '../../generate/catalog/catalog';
import type { Invocation } from '../shared/invocation';
import { type Loaded, loadModules } from '../shared/modules';

const LONGEST_EXCERPT = 110;

function maxOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (text === 'all') return Infinity;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new UsageError(`Found "${text}" for --max. Expected a whole number from 1, or all.`);
}

/** A second word that was not quoted with the first is taken for a module. */
function loadOrExplain(invocation: Invocation, words: string, operands: readonly string[]): Loaded {
  try {
    return loadModules(invocation, operands);
  } catch (error) {
    const [next] = operands;
    if (error instanceof YangError && error.code === 'module-not-found' && error.message.includes(`"${next}"`)) {
      const hint = `To search for several words, put them in quotes, as in "${words} ${next}".`;
      Object.assign(error, { hint: [error.hint, hint].filter(Boolean).join(' ') });
    }
    throw error;
  }
}

function printMatch({ path, kind, access, type, typedef = type, description = '' }: SearchMatch): string {
  const text = summaryOf(description);
  const excerpt = text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT).replace(/ \S*$/, '')}…` : text;
  const summary = [access !== '--' && access, kind, typedef].filter(Boolean).join(' ');
  return `${path}\n    ${summary}${excerpt && `  ${excerpt}`}\n`;
}

export async function run(invocation: Invocation): Promise<string> {
  const [words = '', ...operands] = invocation.operands;
  if (words.trim() === '' || MODULE_FILE.test(words))
    throw new UsageError('Expected the words to search for, and then the modules.');
  const max = maxOf(invocation.flags.max);
  const { registry, names } = loadOrExplain(invocation, words, operands);
  const { total, matches } = search(registry, words, { modules: names, max });
  if (invocation.flags.json) return `${JSON.stringify({ total, matches }, null, 2)}\n`;
  if (total === 0) return 'No node matches.\n';
  const more = `\nThese are the best ${matches.length} of ${total} matches. For more, add "--max N" or "--max all".\n`;
  return matches.map(printMatch).join('') + (total > matches.length ? more : '');
}
