import { quote } from '../../base/wording';
import type { Source } from '../../schema/link/module';
import { argumentOf, childrenOf } from '../../syntax/statement';
import type { Rule } from '../subject/rule';
import { descendantsOf } from '../subject/text';

const PROSE = new Set(['description', 'reference', 'contact', 'organization', 'error-message', 'namespace']);

/** Whatever looks like a prefix counts, since strings in XPath and the arguments of extensions may hold names too. */
function prefixesIn({ statement }: Source): Set<string> {
  const prefixes = new Set<string>();
  for (const one of descendantsOf(statement)) {
    if (PROSE.has(one.keyword)) continue;
    for (const text of [one.keyword, one.argument]) {
      for (const word of (text?.includes(':') && text.match(/[A-Za-z_][\w.-]*:?/g)) || []) {
        if (word.endsWith(':')) prefixes.add(word.slice(0, -1));
      }
    }
  }
  return prefixes;
}

export const unusedImport: Rule = {
  code: 'unused-import',
  check({ module }, warn) {
    // A statement that could not be read may have been the one that used it.
    for (const source of module.sources.filter(({ refused }) => refused.size === 0)) {
      const used = prefixesIn(source);
      for (const statement of childrenOf(source.statement, 'import')) {
        const name = statement.argument!;
        if (used.has(argumentOf(statement, 'prefix') ?? name) || used.has(name)) continue;
        warn(statement, `Nothing here uses the import of ${quote(name)}.`, 'Remove the import.');
      }
    }
  },
};
