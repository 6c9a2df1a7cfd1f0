import { toRaise } from '../../base/limits';
import { listNames, quote } from '../../base/wording';
import { argumentRules } from '../../syntax/arguments';
import { FOLDED_KEYWORDS } from '../../syntax/folded';
import { grammar, type StatementRule } from '../../syntax/grammar';
import { textWarnings } from '../../syntax/module-text';
import { hasArgument } from '../../syntax/scanned';
import { strictFaultsOf } from '../../syntax/scanner';
import { childOf, type Statement } from '../../syntax/statement';
import type { Report } from '../report';
import type { Source } from './module';

/** Statements that govern no data, so that one too many or out of place leaves the meaning clear. */
const INFORMATIVE = new Set(['description', 'reference', 'status', 'contact', 'organization', 'units', 'revision']);
const OPTIONAL_BY_DEFAULT = new Set(['namespace', 'prefix', 'type']);
/**
 * The grammar in RFC 7950 14 requires at least one node in these statements. It requires one in `augment` too, but
 * section 7.17.1 does not, and published modules have empty ones.
 */
const NEVER_EMPTY = new Set(['list', 'input', 'output']);
const NODE =
  /^(?:container|leaf|leaf-list|list|choice|case|anydata|anyxml|uses|action|notification|.+:instance(?:-list)?)$/;
/** RFC 7950 7.1: the parts of a module, which come in this order, before its body. */
const SECTIONS = [
  ['yang-version', 'namespace', 'prefix', 'belongs-to'],
  ['import', 'include'],
  ['organization', 'contact', 'description', 'reference'],
  ['revision'],
];
const SECTION_OF = new Map(SECTIONS.flatMap((keywords, index) => keywords.map((keyword) => [keyword, index])));
const DEVIATE_TAKES = new Map([
  ['not-supported', /^$/],
  ['add', /^(?!type)/],
  ['replace', /^(?!must|unique)/],
  ['delete', /^(?:units|must|unique|default)/],
]);

function isNode({ keyword }: Statement): boolean {
  return NODE.test(keyword);
}

class GrammarCheck {
  constructor(
    private readonly source: Source,
    private readonly report: Report,
  ) {}

  check(statement: Statement, rule: StatementRule): void {
    if (!this.checkArgument(statement, rule)) this.source.refused.add(statement);
    if (!this.source.module.isLate || !FOLDED_KEYWORDS.has(statement.keyword)) this.checkContent(statement, rule);
  }

  checkContent(statement: Statement, rule: StatementRule): void {
    const { keyword, children } = statement;
    if (children.length > 0) this.checkChildren(statement, rule);
    for (let i = 0; i < rule.required.length; i++) {
      const needed = rule.required[i]!;
      if (childOf(statement, needed)) continue;
      if (!this.report.strict && OPTIONAL_BY_DEFAULT.has(needed)) continue;
      this.report.error(statement, 'missing-statement', `${quote(keyword)} needs the substatement ${quote(needed)}.`);
    }
    if (NEVER_EMPTY.has(keyword) && !children.some(isNode)) {
      this.report.warning(statement, 'missing-statement', `${quote(keyword)} must define at least one node.`);
    }
    if (keyword === 'deviate') this.checkDeviate(statement);
    if (keyword === 'deviation') this.checkDeviation(statement);
  }

  checkOrder(top: Statement): void {
    let reached = 0;
    let furthest = '';
    for (let i = 0; i < top.children.length; i++) {
      const child = top.children[i]!;
      if (!grammar.has(child.keyword)) continue;
      const section = SECTION_OF.get(child.keyword) ?? SECTIONS.length;
      if (section < reached)
        this.report.warning(child, 'misplaced-statement', `"${child.keyword}" must come before "${furthest}".`);
      else if (section > reached) [reached, furthest] = [section, child.keyword];
    }
  }

  private checkChildren(statement: Statement, rule: StatementRule): void {
    const { report, source } = this;
    const { children } = statement;
    const allowed = rule.substatements[source.version];
    const singles: string[] = [];
    for (let i = 0; i < children.length; i++) {
      const child = children[i]!;
      const { keyword } = child;
      const childRule = grammar.get(keyword);
      if (!childRule) continue;
      const count = allowed.get(keyword);
      const isSingle = count === '1' || count === '?';
      const isRepeat = isSingle && singles.includes(keyword);
      if (isSingle && !isRepeat) singles.push(keyword);
      if (count === undefined || isRepeat) {
        const later = rule.substatements['1.1'].get(keyword);
        const what = `${count ? 'A second ' : ''}"${keyword}" in "${statement.keyword}"`;
        if (later !== count) report.warning(child, 'needs-yang-1.1', `${what} needs "yang-version 1.1".`);
        else {
          const hint = count
            ? undefined
            : `It takes ${allowed.size > 0 ? listNames(allowed.keys()) : 'only extensions'}.`;
          const code = count ? 'duplicate-statement' : 'misplaced-statement';
          report[INFORMATIVE.has(keyword) ? 'warning' : 'error'](child, code, `${what} is not allowed.`, hint);
          source.refused.add(child);
          continue;
        }
      }
      this.check(child, childRule);
    }
  }

  /** Whether the argument can be used. */
  private checkArgument(statement: Statement, rule: StatementRule): boolean {
    if (rule.syntax === 'string' && rule.argument !== undefined && hasArgument(statement)) return true;
    const { report } = this;
    const { keyword, argument } = statement;
    if (rule.argument === undefined) {
      if (argument !== undefined) report.warning(statement, 'invalid-argument', `"${keyword}" takes no argument.`);
      return true;
    }
    if (argument === undefined) {
      const isClear = INFORMATIVE.has(keyword) || keyword === 'presence';
      report[isClear ? 'warning' : 'error'](
        statement,
        'missing-argument',
        `"${keyword}" needs an argument: its ${rule.argument}.`,
      );
      return keyword === 'presence';
    }
    const syntax = argumentRules[rule.syntax];
    if (!syntax) return true;
    if (!checkLength(statement, report)) return false;
    if (syntax.form.test(argument)) {
      if (this.source.version === '1' && rule.syntax === 'identifier' && /^xml/i.test(argument)) {
        report.warning(statement, 'needs-yang-1.1', `A name that starts with "xml" needs "yang-version 1.1".`);
      }
      return true;
    }
    const isClear = syntax.tolerated?.test(argument) ?? false;
    const message = `Found ${quote(argument)} as the argument of "${keyword}". Expected ${syntax.expected}.`;
    report[isClear ? 'warning' : 'error'](statement, 'invalid-argument', message);
    return isClear;
  }

  private checkDeviate({ argument = '', children }: Statement): void {
    for (const child of children) {
      if (!grammar.has(child.keyword) || DEVIATE_TAKES.get(argument)?.test(child.keyword) !== false) continue;
      this.report.error(child, 'misplaced-statement', `"${child.keyword}" in "deviate ${argument}" is not allowed.`);
      this.source.refused.add(child);
    }
  }

  private checkDeviation(deviation: Statement): void {
    const deviates = deviation.children.filter((child) => child.keyword === 'deviate');
    if (deviates.length > 1 && deviates.some((deviate) => deviate.argument === 'not-supported')) {
      this.report.warning(
        deviation,
        'misplaced-statement',
        '"deviate not-supported" must be the only "deviate" of its deviation.',
      );
    }
  }
}

/** Whether an argument is short enough to be matched against its form, after reporting it if not. */
export function checkLength(statement: Statement, report: Report): boolean {
  const { limits } = report;
  if ((statement.argument ?? '').length <= limits.xpathSize) return true;
  const message = `The argument of "${statement.keyword}" has more than ${limits.xpathSize} characters.`;
  report.error(statement, 'too-big', `${message} ${toRaise('xpathSize')}`);
  return false;
}

/** Checks the content of a statement, where that was put off. */
export function checkContent(statement: Statement, source: Source, report: Report): void {
  new GrammarCheck(source, report).checkContent(statement, grammar.get(statement.keyword)!);
}

/** Checks the use of an extension against the grammar rule that we have for it. */
export function checkByRule(statement: Statement, rule: StatementRule, source: Source, report: Report): void {
  new GrammarCheck(source, report).check(statement, rule);
}

/**
 * Checks a text against the grammar of its YANG version. Uses of extensions are checked later, once imports are known.
 */
export function checkGrammar(source: Source, report: Report): void {
  const { statement } = source;
  const checker = new GrammarCheck(source, report);
  const tops = source.module.name ? [statement] : statement.children;
  for (const top of tops) {
    for (const fault of strictFaultsOf(top)) report.add(fault, report.refusesSlips);
    for (const fault of textWarnings(top)) report.add(fault, false);
    const rule = grammar.get(top.keyword);
    if (rule) checker.check(top, rule);
  }
  checker.checkOrder(statement);
}
