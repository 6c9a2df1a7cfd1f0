import { toRaise } from '../../base/limits';
import { splitName } from '../../base/names';
import { quote, spellingHint } from '../../base/wording';
import { argumentRules } from '../../syntax/arguments';
import { FOLDED_KEYWORDS } from '../../syntax/folded';
import { DEFINITION_KEYWORDS, grammar } from '../../syntax/grammar';
import { childOf, type Statement } from '../../syntax/statement';
import { builtInTypeNames, isBuiltInType } from '../../types/derive';
import type { CustomType, FeatureGate } from '../../types/type';
import { inDependencyOrder } from '../order';
import type { Report } from '../report';
import { allOf, parseFeatureExpression } from './features';
import { type Meaning, mayStandIn, meaningOf, ruleOf } from './meanings';
import { Definition, type DefinitionKind, type Module, Scope, type Source, type Written } from './module';
import { checkStatus, statusOf } from './status';
import { checkByRule, checkLength } from './well-formed';
import { XPathReader } from './xpaths';

/** The types and keywords that users defined in JavaScript, with `new Typedef` and `new Extension`. */
export interface Customs {
  customType?(name: string): CustomType | undefined;
  customKeyword?(keyword: string): boolean;
}

/** What surrounds a statement whose content is linked later. */
interface Place {
  readonly scope: Scope;
  readonly status: number;
  readonly owner: Definition | undefined;
}

/** Binds the names in the statements of one module to their definitions. */
export class NameBinder {
  readonly definitions = new Map<Statement, Definition>();
  readonly customTypes = new Map<Statement, CustomType>();
  /** The `type` statements outside typedefs and unions, which wait to be derived. */
  readonly leafTypes: Written[] = [];
  /** The statements whose content has not been visited. */
  readonly putOff = new Map<Statement, Place>();
  private readonly xpaths: XPathReader;
  private readonly gatesByHolder = new Map<Statement, FeatureGate[]>();
  /** The names of the annotations, and of the structures. */
  private readonly topNames = new Set<string>();

  constructor(
    private readonly module: Module,
    private readonly report: Report,
    private readonly customs: Customs,
  ) {
    this.xpaths = new XPathReader(report);
  }

  /** Declares the definitions in a statement (RFC 7950 6.2.1), and gives the scope inside it. */
  declare(statement: Statement, outer: Scope, isTop: boolean): Scope {
    const { source } = outer;
    let scope = outer;
    for (let i = 0; i < statement.children.length; i++) {
      const child = statement.children[i]!;
      let { keyword } = child;
      if (!DEFINITION_KEYWORDS.has(keyword)) {
        if (grammar.has(keyword) || this.admit(child, statement, source) !== 'complex-type') continue;
        keyword = 'complex-type';
      }
      if (source.refused.has(child)) continue;
      if (scope === outer && !isTop) {
        scope = new Scope(source, outer);
        source.scopes.set(statement, scope);
      }
      const kind = keyword as DefinitionKind;
      const name = child.argument ?? '';
      const definition = new Definition(child, source, kind);
      this.definitions.set(child, definition);
      const earlier = scope.lookup(kind, name);
      const isTwin = scope.definitions.get(kind, name) !== undefined;
      if (earlier?.source.module === this.module) {
        const place = [earlier.statement.file, earlier.statement.line].filter(Boolean).join(':');
        const message = `The ${keyword} ${quote(name)} is already defined in this scope or one around it, at ${place}.`;
        this.report[isTwin ? 'error' : 'warning'](child, 'duplicate-definition', message);
      }
      if (keyword === 'typedef' && isBuiltInType(name)) {
        this.report.error(
          child,
          'duplicate-definition',
          `A typedef cannot be named ${quote(name)}, as a built-in type is.`,
        );
      }
      if (!isTwin) scope.definitions.set(kind, name, definition);
    }
    return scope;
  }

  /** Records which known extension a statement uses, if it is one and the statement is well formed and well placed. */
  private admit(statement: Statement, parent: Statement, source: Source): Meaning | undefined {
    const { report } = this;
    const { keyword, argument } = statement;
    const meaning = meaningOf(keyword, source);
    if (!meaning) return undefined;
    if (!mayStandIn(meaning, source.meanings.get(parent) ?? parent.keyword)) {
      // RFC 8040 8: a "yang-data" below the top level is ignored.
      if (meaning !== 'yang-data')
        report.warning(statement, 'misplaced-statement', `"${keyword}" in "${parent.keyword}" is not allowed.`);
      return undefined;
    }
    checkByRule(statement, ruleOf(meaning), source, report);
    if (source.refused.has(statement)) return undefined;
    if (/^(annotation|yang-data|structure)$/.test(meaning)) {
      const key = `${meaning === 'annotation'} ${argument}`;
      if (this.topNames.has(key))
        report.error(statement, 'duplicate-definition', `The ${meaning} ${quote(argument)} is already defined.`);
      this.topNames.add(key);
    }
    source.meanings.set(statement, meaning);
    return meaning;
  }

  private bindComplexType(at: Statement, scope: Scope, status: number, heir?: Definition): void {
    const target = this.find('complex-type', at.argument!, at, scope, status, heir);
    if (target) scope.source.targets.set(at, target);
  }

  visitChildren(parent: Statement, scope: Scope, status: number, owner: Definition | undefined): void {
    const { source } = scope;
    const { children } = parent;
    for (let i = 0; i < children.length; i++) {
      const child = children[i]!;
      const { keyword } = child;
      if (source.refused.size > 0 && source.refused.has(child)) continue;
      const isLate = this.module.isLate && FOLDED_KEYWORDS.has(keyword);
      const ownStatus = !isLate && child.children.length > 0 ? statusOf(child, status) : status;
      switch (keyword) {
        case 'description':
        case 'reference':
        case 'leaf':
        case 'container':
          break;
        case 'type':
          if (source.meanings.get(parent)?.startsWith('instance')) {
            this.bindComplexType(child, scope, status);
            continue;
          }
          if (parent.keyword !== 'type' && parent.keyword !== 'typedef')
            this.leafTypes.push({ statement: child, source });
          if (!isBuiltInType(child.argument ?? '')) this.bindType(child, scope, status, owner);
          break;
        case 'uses':
        case 'base': {
          const target = this.find(
            keyword === 'uses' ? 'grouping' : 'identity',
            child.argument ?? '',
            child,
            scope,
            ownStatus,
            owner,
          );
          if (target) source.targets.set(child, target);
          break;
        }
        case 'if-feature':
          this.bindFeatures(child, parent, scope, status, owner);
          break;
        case 'must':
        case 'when':
        case 'path':
          if (source.meanings.get(parent) !== 'annotation') this.xpaths.read(child, source);
          else
            this.report.add(
              { at: child, code: 'unsupported', message: 'The "when" of an annotation is ignored.' },
              false,
            );
          break;
        case 'augment':
        case 'refine':
        case 'deviation':
          this.checkPathForm(child, parent, parent.keyword === 'uses' || source.meanings.has(parent));
          break;
        default: {
          if (grammar.has(keyword)) break;
          const meaning = source.meanings.get(child);
          if (!meaning) {
            this.checkExtension(child, scope);
            continue;
          }
          this.find('extension', keyword, child, scope, 0);
          if (meaning === 'augment-structure') this.checkPathForm(child, parent, false);
          if (meaning === 'extends') this.bindComplexType(child, scope, status, owner);
          if (meaning === 'instance-type') this.bindComplexType(child, scope, status);
        }
      }
      if (isLate) this.putOff.set(child, { scope, status, owner });
      if (isLate || child.children.length === 0) continue;
      this.visitChildren(child, this.declare(child, scope, false), ownStatus, this.definitions.get(child) ?? owner);
    }
  }

  /** Looks a name up for the statement `at`, which stands in the definition `owner`, and reports a failure. */
  private find(
    kind: DefinitionKind,
    reference: string,
    at: Statement,
    scope: Scope,
    status: number,
    owner?: Definition,
  ): Definition | undefined {
    const { source } = scope;
    const found = scope.lookup(kind, reference);
    if (!found) {
      const [prefix, name] = splitName(reference);
      if (!checkPrefix(prefix, at, source, this.report)) return undefined;
      const lost = source.moduleOf(prefix)?.lostSubmodule;
      if (lost) {
        this.report.blame(at, lost);
        return undefined;
      }
      const where = prefix ? `in module ${quote(source.prefixes(prefix))}` : 'in this scope';
      const builtIn = kind === 'typedef' && !prefix ? builtInTypeNames() : [];
      const hint = spellingHint(name, [...scope.namesOf(kind, prefix), ...builtIn]);
      this.report.error(at, `unknown-${kind}`, `There is no ${kind} ${quote(name)} ${where}.`, hint);
    } else if (found.source.module === this.module) {
      if (kind !== 'extension') checkStatus(at, status, found.statement, this.report);
      if (owner?.kind === kind) owner.dependOn(found);
      if (found.source !== source && source.version === '1') this.checkIncluded(found, at, source);
    }
    return found;
  }

  /** RFC 6020 5.1: in YANG 1.0 a submodule sees only the submodules that it includes. */
  private checkIncluded({ statement, source: home }: Definition, at: Statement, source: Source): void {
    if (source === this.module.sources[0] || source.includes.includes(home)) return;
    if (inDependencyOrder([source], (other) => other.includes).includes(home)) return;
    const subject = `The ${statement.keyword} ${quote(statement.argument)} is defined in ${quote(home.statement.argument)}`;
    this.report.warning(at, 'not-included', `${subject}, which this YANG 1.0 submodule does not include.`);
  }

  private bindType(type: Statement, scope: Scope, status: number, owner: Definition | undefined): void {
    const name = type.argument!;
    if (!scope.lookup('typedef', name)) {
      const custom = this.customs.customType?.(name);
      if (custom) this.customTypes.set(type, custom);
      if (custom || (name === 'number' && !this.report.strict)) return;
    }
    const target = this.find('typedef', name, type, scope, status, owner);
    if (target) scope.source.targets.set(type, target);
  }

  private bindFeatures(at: Statement, parent: Statement, scope: Scope, status: number, owner?: Definition): void {
    const { gates, version } = scope.source;
    const text = at.argument!;
    const { limits } = this.report;
    const gate = parseFeatureExpression(
      text,
      limits,
      (name) => this.find('feature', name, at, scope, status, owner)?.id ?? '',
    );
    if (gate === 'too-deep') {
      const message = `The expression nests more than ${limits.statementDepth} deep. ${toRaise('statementDepth')}`;
      this.report.error(at, gate, message);
      return;
    }
    if (!gate) {
      const message = `Found ${quote(text)}. Expected names of features, joined by "and", "or", "not" and parentheses.`;
      this.report.error(at, 'invalid-argument', message);
      return;
    }
    if (/(?:^|[\s()])(?:and|or|not)\(|\)(?:and|or)/.test(text)) {
      this.report.warning(
        at,
        'invalid-argument',
        `In ${quote(text)}, an operator needs a blank between it and a parenthesis.`,
      );
    }
    if (version === '1' && /[\s(]/.test(text.trim())) {
      this.report.warning(at, 'needs-yang-1.1', 'An expression in "if-feature" needs "yang-version 1.1".');
    }
    if (this.report.causes.has(at)) return;
    const all = this.gatesByHolder.get(parent) ?? [];
    all.push(gate);
    this.gatesByHolder.set(parent, all);
    gates.set(parent, allOf(all));
  }

  private checkPathForm(statement: Statement, parent: Statement, isRelative: boolean): void {
    if (statement.argument!.startsWith('/') !== isRelative || parent.argument === '') return;
    const message = `The path of this "${statement.keyword}" must ${isRelative ? 'not ' : ''}start with "/".`;
    this.report.error(statement, 'invalid-argument', message);
  }

  /** RFC 7950 7.19: the use of an extension. What its substatements mean is the extension's own affair. */
  private checkExtension(statement: Statement, scope: Scope): void {
    const { report } = this;
    const { keyword, argument } = statement;
    if (!grammar.has(keyword)) {
      const isPrefixed = keyword.includes(':');
      const extension = isPrefixed || !report.strict ? scope.lookup('extension', keyword) : undefined;
      if (extension) {
        const takesArgument = childOf(extension.statement, 'argument') !== undefined;
        if (takesArgument !== (argument !== undefined)) {
          report.warning(
            statement,
            'invalid-argument',
            `"${keyword}" ${takesArgument ? 'needs an' : 'takes no'} argument.`,
          );
        }
      } else if (this.customs.customKeyword?.(keyword)) return;
      else if (isPrefixed) this.find('extension', keyword, statement, scope, 0);
      else {
        const hint = spellingHint(keyword, grammar.keys()) ?? 'An extension needs its prefix.';
        report.error(statement, 'unknown-keyword', `${quote(keyword)} is not a YANG keyword.`, hint);
        return;
      }
    } else {
      const syntax = argumentRules[grammar.get(keyword)!.syntax];
      if (syntax && checkLength(statement, report) && !syntax.form.test(argument ?? '')) {
        report.warning(statement, 'invalid-argument', `The argument of "${keyword}" must be ${syntax.expected}.`);
      }
    }
    for (const child of statement.children) this.checkExtension(child, scope);
  }
}

/** Whether a prefix is declared, after reporting it if not. */
export function checkPrefix(prefix: string, at: Statement, source: Source, report: Report): boolean {
  if (source.moduleOf(prefix)) return true;
  const lost = source.lostImports.get(prefix);
  if (lost) {
    report.blame(at, lost);
    return false;
  }
  const hint = spellingHint(prefix, [source.prefix, ...source.imports.keys()]) ?? 'Add an import that declares it.';
  report.error(at, 'unknown-prefix', `The prefix ${quote(prefix)} is not declared.`, hint);
  return false;
}
