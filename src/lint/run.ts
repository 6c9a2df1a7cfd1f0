import { schemaError, YangError } from '../base/error';
import { guardingStack } from '../base/limits';
import { quote, spellingHint } from '../base/wording';
import type { Module } from '../schema/link/module';
import type { Rule, Warn } from './subject/rule';
import { Subject } from './subject/subject';

/** What a rule finds depends only on the module and its imports, and an edit of any of them links a new module. */
const results = new WeakMap<Module, Map<Rule, readonly YangError[]>>();

function warningsOf(rule: Rule, subject: Subject): YangError[] {
  const found = new Map<string, YangError>();
  const warn: Warn = (at, message, hint) => {
    const key = [at.file, at.line, at.column, message].join();
    if (!found.has(key)) found.set(key, schemaError({ code: rule.code, at, message, hint }));
  };
  try {
    guardingStack(subject.module.limits, () => rule.check(subject, warn));
    return [...found.values()];
  } catch (error) {
    // The rules compile more than the registry did, so they may pass a limit that it kept. That is told, as a warning.
    if (error instanceof YangError) return [...found.values(), error.errors.at(-1)!];
    throw error;
  }
}

/** The warnings of some rules about a module and its submodules, in the order of the texts. */
export function runRules(module: Module, rules: readonly Rule[]): YangError[] {
  const known = results.get(module) ?? new Map<Rule, readonly YangError[]>();
  results.set(module, known);
  let subject: Subject | undefined;
  for (const rule of rules.filter((one) => !known.has(one))) {
    subject ??= new Subject(module);
    known.set(rule, warningsOf(rule, subject));
  }
  const files = module.sources.map(({ statement }) => statement.file);
  return rules
    .flatMap((rule) => known.get(rule)!)
    .sort(
      (a, b) =>
        files.indexOf(a.file) - files.indexOf(b.file) ||
        (a.line ?? 0) - (b.line ?? 0) ||
        (a.column ?? 0) - (b.column ?? 0),
    );
}

/** Throws for a name that none of the rules has. */
export function checkRuleNames(names: readonly string[], rules: readonly Rule[]): void {
  const codes: string[] = rules.map(({ code }) => code);
  const unknown = names.find((name) => !codes.includes(name));
  if (unknown === undefined) return;
  const message = `Found ${quote(unknown)}. Expected the name of a lint rule.`;
  throw schemaError({ code: 'bad-option', message, hint: spellingHint(unknown, codes) });
}
