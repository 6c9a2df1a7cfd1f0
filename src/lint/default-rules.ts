import type { YangError } from '../base/error';
import type { Module } from '../schema/link/module';
import { badMountPoint } from './rules/bad-mount-point';
import { booleanComparison } from './rules/boolean-comparison';
import { configReadsState } from './rules/config-reads-state';
import { impossibleValue } from './rules/impossible-value';
import { leafrefFeature } from './rules/leafref-feature';
import { missingInclude } from './rules/missing-include';
import { unusedGrouping } from './rules/unused-grouping';
import { unusedImport } from './rules/unused-import';
import { unusedTypedef } from './rules/unused-typedef';
import { wrongPrefix } from './rules/wrong-prefix';
import { xpathUnknownIdentity } from './rules/xpath-unknown-identity';
import { xpathUnknownNode } from './rules/xpath-unknown-node';
import { checkRuleNames, runRules } from './run';
import type { Rule } from './subject/rule';

export const DEFAULT_RULES: readonly Rule[] = [
  xpathUnknownNode,
  xpathUnknownIdentity,
  configReadsState,
  impossibleValue,
  booleanComparison,
  leafrefFeature,
  missingInclude,
  wrongPrefix,
  badMountPoint,
  unusedImport,
  unusedTypedef,
  unusedGrouping,
];

/** Gives what a registry warns of in a module: the findings of the default rules, but for those that are named. */
export function defaultLinter(disabled: readonly string[]): (module: Module) => YangError[] {
  checkRuleNames(disabled, DEFAULT_RULES);
  const rules = DEFAULT_RULES.filter(({ code }) => !disabled.includes(code));
  return (module) => runRules(module, rules);
}
