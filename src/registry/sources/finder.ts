import { theOption } from '../../base/advice';
import { schemaError, YangError } from '../../base/error';
import { checkInputSize, guardingStack, type Limits } from '../../base/limits';
import { isTextSource, readModuleText, type TextSource } from '../../base/text';
import { Trace } from '../../base/trace';
import { listNames, quote } from '../../base/wording';
import { revisionOf } from '../../schema/link/module';
import { fromParserTree, scanWithYangParser } from '../../syntax/foreign';
import { judgeGuess, refuseWebPage } from '../../syntax/module-text';
import { scan, scanHead } from '../../syntax/scanner';
import type { Statement } from '../../syntax/statement';
import { isYin, readYin } from '../../syntax/yin-reader';
import type { Files, Search } from './files';
import type { ModuleRequest, SearchResult } from './request';

const trace = new Trace('yang:resolve');

export interface ReadOptions {
  /** `'yang-parser'` reads text with that package, exactly as yang-js does. */
  readonly parser?: 'yang-parser' | undefined;
  /** The file name that errors give, and beside which imports are looked for. */
  readonly file?: string | undefined;
}

export interface ReadRules {
  readonly strict: boolean;
  readonly limits: Limits;
  /** Whether to scan the blocks of YANG text only when they are needed. */
  readonly folds?: boolean;
}

/** Reads YANG or YIN as text or bytes, or takes over a statement tree of yang-parser. */
export function readStatement(source: unknown, rules: ReadRules, options: ReadOptions = {}): Statement {
  return guardingStack(rules.limits, () => topStatementOf(source, rules, options));
}

function topStatementOf(
  source: unknown,
  { strict, limits, folds }: ReadRules,
  { parser, file }: ReadOptions,
): Statement {
  checkInputSize(source, limits, file);
  if (parser !== undefined && parser !== 'yang-parser') {
    throw schemaError({
      code: 'bad-option',
      message: `Found the parser ${quote(parser)}. Expected "yang-parser" or none.`,
    });
  }
  if (isTextSource(source)) {
    const read = readModuleText(source, file);
    const { text } = read;
    refuseWebPage(text, file);
    const top = isYin(text)
      ? readYin(text, limits, file)
      : parser
        ? scanWithYangParser(text, limits, file)
        : scan(text, { file, strict, limits, folds });
    judgeGuess(top, read, strict);
    return top;
  }
  if (typeof source === 'object' && source !== null && 'kw' in source) return fromParserTree(source, limits, file);
  const message = `Found ${quote(source)}. Expected YANG text, an expression or a tree of yang-parser.`;
  throw schemaError({ code: 'not-a-schema', message });
}

export interface FinderOptions extends ReadRules {
  /** Text by `name` or `name@revision`. */
  readonly sources: ReadonlyMap<string, TextSource>;
  readonly search: Search;
  readonly files: Pick<Files, 'read'>;
  /** Only the default registry takes modules from scripts. */
  readonly scripts?: {
    isScript(file: string): boolean;
    /** Runs a script, and gives the statement of what it exports if that is an expression of this registry. */
    statementOf(file: string): Statement | undefined;
  };
}

/** Something that may be the module. A script has no text. */
interface Candidate {
  text?(): TextSource;
  read(): Statement | undefined;
}

/** One step of a search: the names of the places that it looks in, and what it finds there. */
type CandidateGroup = readonly [names: readonly string[], candidates: readonly Candidate[]];

function* candidatesFor(
  { name, importer }: ModuleRequest,
  options: FinderOptions,
  read: ReadOptions,
): Iterable<CandidateGroup> {
  const { sources, files, scripts } = options;
  const written = (file: string, text: () => TextSource): Candidate => ({
    text,
    read: () => readStatement(text(), options, { ...read, file }),
  });
  if (sources.size > 0) {
    const keys = [...sources.keys()].filter(
      (key) => key.startsWith(name) && key.replace(/(@.*|\.yang|\.yin)$/i, '') === name,
    );
    yield [['the "sources" option'], keys.map((key) => written(key, () => sources.get(key)!))];
  }
  const candidateIn = (file: string): Candidate => {
    trace.log('reading %s for %s', file, name);
    if (scripts?.isScript(file)) return { read: () => scripts.statementOf(file) };
    let text: TextSource | undefined;
    return written(file, () => (text ??= files.read(file)));
  };
  const from = sources.has(importer?.file ?? '') ? undefined : importer?.file;
  for (const step of options.search(name, from)) yield [step.folders, step.files.map(candidateIn)];
}

function isNamedBy({ name, kind, importer }: ModuleRequest, { keyword, argument }: Statement): boolean {
  return argument === name && (!importer || keyword === kind);
}

/** The revision of a candidate, if the head of its text shows that it is the module. */
function revisionInHead(candidate: Candidate, request: ModuleRequest, limits: Limits): string | undefined {
  try {
    const text = candidate.text && readModuleText(candidate.text()).text;
    const head = text === undefined || isYin(text) ? undefined : scanHead(text, limits);
    return head && isNamedBy(request, head) ? (revisionOf(head) ?? '') : undefined;
  } catch (error) {
    if (error instanceof YangError) return undefined;
    throw error;
  }
}

/**
 * Takes the module from the first place that has it: the revision asked for, or else the newest there.
 * The text decides, since file names may lack the revision or give another.
 */
export function findModule(request: ModuleRequest, options: FinderOptions, read: ReadOptions = {}): SearchResult {
  const searched = new Set<string>();
  const revisions: string[] = [];
  let mismatch: Statement | undefined;
  for (const [names, candidates] of candidatesFor(request, options, read)) {
    let best: Statement | undefined;
    let broken: YangError | undefined;
    for (const name of names) searched.add(name);
    const heads =
      candidates.length > 1 ? candidates.map((candidate) => revisionInHead(candidate, request, options.limits)) : [];
    const wanted =
      request.revision ??
      heads
        .filter((head) => head !== undefined)
        .sort()
        .at(-1);
    for (let i = 0; i < candidates.length; i++) {
      if ((heads[i] ?? wanted) !== wanted) {
        revisions.push(heads[i] || 'none');
        continue;
      }
      try {
        const statement = candidates[i]!.read();
        if (!statement) continue;
        const revision = revisionOf(statement) ?? '';
        if (!isNamedBy(request, statement)) mismatch ??= statement;
        else if ((request.revision ?? revision) !== revision) revisions.push(revision || 'none');
        else if (!best || revision > (revisionOf(best) ?? '')) best = statement;
      } catch (error) {
        if (!(error instanceof YangError)) throw error;
        broken ??= error;
      }
    }
    // A file that cannot be read may be the newest, so only an exact revision lets it pass.
    if (broken && !(best && request.revision)) throw broken;
    if (best) return { statement: best };
  }
  return mismatch && revisions.length === 0 ? { statement: mismatch } : { searched: [...searched], revisions };
}

/**
 * The module or submodule that a user asked for. Throws if the search did not find it.
 * @param option The option by which the user chooses where to search.
 */
export function requireFound(
  { name, revision, kind }: ModuleRequest,
  result: SearchResult,
  option = 'search',
): Statement {
  const wanted = `${kind} ${quote(name)}${revision ? ` at revision ${revision}` : revision === '' ? ' with no revision' : ''}`;
  if ('statement' in result) {
    const { statement } = result;
    if (statement.argument === name && (!revision || revision === revisionOf(statement))) return statement;
    const message = `Found ${statement.keyword} ${quote(statement.argument)}. Expected ${wanted}.`;
    throw schemaError({ code: 'wrong-module', message, at: statement });
  }
  const { searched, revisions } = result;
  const places = searched.length > 0 ? `Searched: ${searched.join(', ')}.` : 'There is nowhere to search.';
  const hint =
    revisions.length > 0
      ? `Other revisions: ${listNames(new Set(revisions))}.`
      : `To search another folder, add ${theOption(option)}.`;
  throw schemaError({ code: 'module-not-found', message: `Cannot find ${wanted}. ${places}`, hint });
}
