import type { Rule } from '../../subject/rule';

const DEFAULTS = new Map([
  ['config', 'true'],
  ['mandatory', 'false'],
  ['max-elements', 'unbounded'],
  ['min-elements', '0'],
  ['ordered-by', 'system'],
  ['status', 'current'],
  ['yin-element', 'false'],
]);

/** RFC 8407 4.4. In a refine or a deviation such a statement changes something. */
export const statedDefault: Rule = {
  code: 'stated-default',
  check(subject, warn) {
    for (const { statement, parent } of subject.withKeyword(...DEFAULTS.keys())) {
      const { keyword, argument } = statement;
      if (argument !== DEFAULTS.get(keyword) || /^(refine|deviate)$/.test(parent!.statement.keyword)) continue;
      warn(statement, `"${keyword} ${argument}" is the default.`, 'Remove the statement.');
    }
  },
};
