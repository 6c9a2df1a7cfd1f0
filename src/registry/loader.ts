import { schemaError, YangError } from '../base/error';
import { toRaise } from '../base/limits';
import { listNames, quote } from '../base/wording';
import { findTreeFaults } from '../schema/compile/compile';
import { Module, revisionOf, Source, versionOf } from '../schema/link/module';
import type { Customs } from '../schema/link/names';
import { resolveModule } from '../schema/link/resolve';
import { checkGrammar } from '../schema/link/well-formed';
import { completeYin } from '../schema/link/yin';
import { linksLate, type ModuleRules, Report } from '../schema/report';
import { argumentOf, childOf, childrenOf, makeStatement, type Statement } from '../syntax/statement';
import { type ModuleRequest, requestOf, type SearchResult } from './sources/request';

/** What a loader may draw on. It only reads from it. */
export interface LoaderInput extends ModuleRules {
  readonly customs: Customs;
  /**
   * Where to note the modules that could not be found or linked, if several loads are to share that. Each of their
   * importers then gets the same error, so that it counts as one fault.
   */
  readonly failures?: Map<string, YangError> | undefined;
  /**
   * The modules that were linked before and pass a test. Where several would do for an import, the first is taken.
   * @param key If given, only a module with this name or namespace passes, so the others need not be tried.
   */
  linked(test: (module: Module) => boolean, key?: string): Module[];
  /** Looks for the text of a module or submodule. */
  find(request: ModuleRequest): SearchResult;
}

const newestOf = (modules: readonly Module[]): Module =>
  modules.reduce((newest, other) => ((other.revision ?? '') > (newest.revision ?? '') ? other : newest));

/**
 * One load: it links top statements, and finds and links whatever they import and include. It changes nothing outside
 * itself, so a load that fails needs no undoing. The workspace keeps the results of one that succeeds.
 */
export class Loader {
  /** The modules that were linked for imports, each after those that it imports. */
  readonly loaded: Module[] = [];
  /** The names of the modules and submodules that are being linked, outermost first. */
  private readonly chain: string[] = [];
  // A module that fails to link is asked for again by each of its importers. These two make sure that it is read and
  // linked only once.
  private readonly searches = new Map<string, SearchResult>();
  private readonly failures: Map<string, YangError>;

  constructor(private readonly input: LoaderInput) {
    this.failures = input.failures ?? new Map();
  }

  /** Links a top statement. A submodule gives the module that it belongs to, and a lone statement a nameless module. */
  link(statement: Statement): Module {
    const { keyword } = statement;
    if (keyword === 'module' && statement.argument) return this.linkModule(statement);
    const owner = keyword === 'submodule' ? childOf(statement, 'belongs-to') : undefined;
    if (owner?.argument) return this.linkModule(this.ownerOf(statement, owner), statement);
    if (this.input.strict || keyword === 'module' || keyword === 'submodule') {
      const message = `Found ${quote(keyword)}. Expected a named "module", or a "submodule" with "belongs-to".`;
      throw schemaError({ code: 'not-a-module', message, at: statement });
    }
    return this.linkModule(makeStatement('module', '', [statement], statement));
  }

  /** The linked modules that pass a test, from before this load and then from it. */
  private linked(test: (module: Module) => boolean, key?: string): Module[] {
    return this.input.linked(test, key).concat(this.loaded.filter(test));
  }

  private revisionsOf(name: string): Module[] {
    return this.linked((module) => module.name === name, name);
  }

  /** The module that an `import` names: one that is linked already, or else one that is found and linked now. */
  private imported(request: ModuleRequest, report: Report): Module {
    const { name, revision } = request;
    this.checkChain(request);
    const linked = this.revisionsOf(name);
    const known = linked.find((other) => (revision ? other.revision === revision : !other.onlyByDate));
    if (known) return known;
    // An import without a date must not get an old revision only because another import asked for that one.
    const isAbsent = !revision && linked.length > 0 && !('statement' in this.search(request));
    const statement = isAbsent ? newestOf(linked).statement : this.findOrReplace(request, report);
    const same = linked.find((other) => other.revision === revisionOf(statement));
    if (same) return same;
    const key = [name, revisionOf(statement), statement.file].join();
    if (this.failures.has(key)) throw this.failures.get(key);
    try {
      const module = this.linkModule(statement);
      module.onlyByDate = revision !== undefined;
      this.loaded.push(module);
      return module;
    } catch (error) {
      if (error instanceof YangError) this.failures.set(key, error);
      throw error;
    }
  }

  /** The module that a submodule belongs to, at the held or else the newest revision that can include this text. */
  private ownerOf(submodule: Statement, belongsTo: Statement): Statement {
    const request = requestOf(belongsTo);
    const own = revisionOf(submodule);
    const pinnedBy = (module: Statement): string | undefined => {
      const include = childrenOf(module, 'include').find(({ argument }) => argument === submodule.argument);
      return include && argumentOf(include, 'revision-date');
    };
    const fits = (module: Statement): boolean => (pinnedBy(module) ?? own) === own;
    const held = this.revisionsOf(request.name).map(({ statement }) => statement);
    const usual = held.find(fits) ?? held[0] ?? this.find(request);
    if (fits(usual)) return usual;
    // Asking for a revision that cannot exist lists those that do.
    const listing = this.input.find({ ...request, revision: '0' });
    for (const revision of 'revisions' in listing ? listing.revisions.toSorted().reverse() : []) {
      const found = this.input.find({ ...request, revision });
      if ('statement' in found && fits(found.statement)) return found.statement;
    }
    const message = `Module ${quote(request.name)} includes ${quote(submodule.argument)} at revision ${pinnedBy(usual)}, and no revision of it was found that includes ${own ?? 'this text'}.`;
    throw schemaError({ code: 'wrong-module', message, at: belongsTo });
  }

  private checkChain({ name, importer }: ModuleRequest): void {
    const start = this.chain.indexOf(name);
    if (start >= 0) {
      const circle = [...this.chain.slice(start), name].join(' -> ');
      const message = `Imports and includes must not be circular, but these are: ${circle}.`;
      throw schemaError({ code: 'circular-import', message, at: importer });
    }
    const { limits } = this.input;
    if (this.chain.length < limits.importDepth) return;
    throw schemaError({
      code: 'too-deep',
      message: `Imports chain more than ${limits.importDepth} deep. ${toRaise('importDepth')}`,
      at: importer,
    });
  }

  private search(request: ModuleRequest): SearchResult {
    const { name, revision, kind, importer } = request;
    const key = [kind, name, revision, importer?.file].join();
    const found = this.searches.get(key) ?? this.input.find(request);
    this.searches.set(key, found);
    return found;
  }

  /** With lenient modules, another revision stands in for one that is not there. */
  private findOrReplace(request: ModuleRequest, report: Report): Statement {
    const { name, revision, kind, importer } = request;
    const isAbsent = report.lenient && revision !== undefined && !('statement' in this.search(request));
    const other = isAbsent ? this.search({ ...request, revision: undefined }) : undefined;
    if (!other || !('statement' in other)) return this.find(request);
    const message = `Cannot find ${kind} ${quote(name)} at revision ${revision}, so ${revisionOf(other.statement) ?? 'one without a date'} is used.`;
    report.warning(importer!, 'module-not-found', message);
    return this.find({ ...request, revision: undefined });
  }

  private find(request: ModuleRequest): Statement {
    const { name, revision, kind, importer } = request;
    const wanted = `${kind} ${quote(name)}${revision ? ` at revision ${revision}` : ''}`;
    const found = this.search(request);
    if ('statement' in found) {
      const { statement } = found;
      const actual = revisionOf(statement);
      if (statement.keyword === kind && statement.argument === name && (!revision || revision === actual)) {
        return statement;
      }
      const seen = `${statement.keyword} ${quote(statement.argument)}${actual ? ` at revision ${actual}` : ''}`;
      const message = `Found ${seen}${statement.file ? ` in ${statement.file}` : ''}. Expected ${wanted}.`;
      throw schemaError({ code: 'wrong-module', message, at: importer ?? statement });
    }
    const held = this.revisionsOf(name).flatMap((module) => module.revision || []);
    const others = new Set([...found.revisions, ...held]);
    const searched =
      found.searched.length > 0 ? `Searched: ${found.searched.join(', ')}.` : 'There is nowhere to search.';
    const message = `Cannot find ${wanted}. ${searched}${others.size > 0 ? ` Other revisions: ${listNames(others)}.` : ''}`;
    const fault = this.failures.get(wanted) ?? schemaError({ code: 'module-not-found', message, at: importer });
    this.failures.set(wanted, fault);
    throw fault;
  }

  /** @param given A submodule to take in place of the one of its name that would be found. */
  private linkModule(statement: Statement, given?: Statement): Module {
    const { strict, limits } = this.input;
    const neighbours = strict ? [] : this.linked((other) => !statement.argument || !other.name);
    const module = new Module(statement, strict, limits, neighbours);
    const main = module.sources[0]!;
    const report = new Report(this.input);
    if (report.lenient) module.causes = report.causes;
    module.isLate = linksLate(report);
    let complete = this.linkSource(main, report, given);
    if (complete && given && !module.submodules.includes(given)) {
      report.warning(given, 'not-included', `Module ${quote(module.name)} does not include ${quote(given.argument)}.`);
      const source = new Source(module, given);
      module.sources.push(source);
      complete = this.linkSource(source, report, given);
    }
    // If an import is missing, stop here. Otherwise each use of a name from it would be reported as one more fault.
    if (!complete) report.throwIfFailed();
    for (const source of module.version === '1.1' ? module.sources.slice(1) : []) {
      if (main.includes.includes(source)) continue;
      const message = `In YANG 1.1 a module must include all its submodules, but ${quote(source.statement.argument)} is left out.`;
      report.warning(statement, 'not-included', message);
    }
    const { name, namespace } = module;
    const [twin] = namespace
      ? this.linked((other) => other.namespace === namespace && other.name !== name, namespace)
      : [];
    if (twin)
      report.warning(
        statement,
        'duplicate-namespace',
        `Module ${quote(twin.name)} has the namespace ${quote(twin.namespace)} too. Each module needs its own.`,
      );
    for (const source of module.sources) completeYin(source, report);
    resolveModule(module, report, this.input.customs);
    if (report.errors.length > 0) findTreeFaults(module, report);
    report.throwIfFailed();
    module.warnings = report.warnings;
    return module;
  }

  /** Loads what one text imports and includes, and tells whether all of it was there. */
  private linkSource(source: Source, report: Report, given: Statement | undefined): boolean {
    const { statement } = source;
    checkGrammar(source, report);
    let complete = true;
    this.chain.push(statement.argument ?? '');
    try {
      for (const linkage of [...childrenOf(statement, 'import'), ...childrenOf(statement, 'include')]) {
        try {
          if (source.refused.has(linkage)) complete = false;
          else if (linkage.keyword === 'import') this.addImport(source, linkage, report);
          else if (!this.addInclude(source, linkage, report, given)) complete = false;
        } catch (error) {
          if (!(error instanceof YangError)) throw error;
          for (const one of error.errors) report.adopt(one);
          if (linkage.keyword === 'include') source.module.lostSubmodule ??= error;
          else source.lostImports.set(argumentOf(linkage, 'prefix') ?? '', error);
          complete = false;
        }
      }
    } finally {
      this.chain.pop();
    }
    return complete;
  }

  private addImport(source: Source, linkage: Statement, report: Report): void {
    const request = requestOf(linkage);
    const imported = this.imported(request, report);
    const prefix = argumentOf(linkage, 'prefix') ?? imported.prefix;
    if (prefix === source.prefix || source.imports.has(prefix)) {
      report.error(linkage, 'duplicate-prefix', `The prefix ${quote(prefix)} is taken. Each import needs its own.`);
      if (report.lenient) return;
    }
    if (source.version === '1') {
      if (request.revision && imported.version === '1.1') {
        report.warning(linkage, 'version', 'A YANG 1.0 module must not import a YANG 1.1 module by revision.');
      }
      if ([...source.imports.values()].some((other) => other.name === imported.name && other !== imported)) {
        report.warning(linkage, 'version', `Importing two revisions of ${quote(imported.name)} needs YANG 1.1.`);
      }
    }
    source.imports.set(prefix, imported);
  }

  private addInclude(source: Source, linkage: Statement, report: Report, given: Statement | undefined): boolean {
    const { module } = source;
    const request = requestOf(linkage);
    // RFC 7950 5.1 drops the rule of RFC 6020 that submodules must not include each other.
    const isSibling =
      module.version === '1.1' &&
      module.sources.slice(1).some((other) => other !== source && other.statement.argument === request.name);
    if (!isSibling) this.checkChain(request);
    const known = module.sources.find((other) => other.statement.argument === request.name);
    const statement =
      known?.statement ?? (given?.argument === request.name ? given : this.findOrReplace(request, report));
    const included = known ?? new Source(module, statement);
    source.includes.push(included);
    const name = quote(request.name);
    if (request.revision && request.revision !== revisionOf(statement) && (known || !report.lenient)) {
      report.error(
        linkage,
        'wrong-module',
        `Submodule ${name} is already taken at another revision than ${request.revision}.`,
      );
    }
    if (known) return true;
    const owner = argumentOf(statement, 'belongs-to');
    if (owner !== module.name) {
      report.error(
        linkage,
        'wrong-module',
        `Submodule ${name} belongs to ${quote(owner)}, not to ${quote(module.name)}.`,
      );
    }
    if (versionOf(statement) !== module.version) {
      report.warning(
        linkage,
        'version',
        `Submodule ${name} must have the YANG version of its module, ${module.version}.`,
      );
    }
    module.sources.push(included);
    return this.linkSource(included, report, given);
  }
}
