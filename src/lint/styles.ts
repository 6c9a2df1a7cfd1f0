// Only the commands and the language server reach this file, so the styles stay out of the browser's bundles.
import { schemaError } from '../base/error';
import { listNames, quote } from '../base/wording';
import { DEFAULT_RULES } from './default-rules';
import { OPENCONFIG } from './openconfig';
import { RFC_8407 } from './rfc8407';
import { checkRuleNames } from './run';
import type { Rule } from './subject/rule';

const STYLES = new Map<string, readonly Rule[]>([
  ['rfc8407', RFC_8407],
  ['openconfig', OPENCONFIG],
]);

export interface LintOptions {
  /** The guides whose rules are added to the default ones: `rfc8407` and `openconfig`. */
  readonly style?: readonly string[] | undefined;
  /** The names of the rules to leave out. */
  readonly disable?: readonly string[] | undefined;
}

/** The rules that the options choose. Throws for a style or a rule that does not exist. */
export function chooseRules({ style = [], disable = [] }: LintOptions): Rule[] {
  const added = style.flatMap((name) => {
    const message = `Found the style ${quote(name)}. Expected ${listNames(STYLES.keys())}.`;
    if (!STYLES.has(name)) throw schemaError({ code: 'bad-option', message });
    return STYLES.get(name)!;
  });
  checkRuleNames(disable, [DEFAULT_RULES, ...STYLES.values()].flat());
  return [...new Set([...DEFAULT_RULES, ...added])].filter(({ code }) => !disable.includes(code));
}
