import { combine, schemaError, YangError } from '../../base/error';
import type { ErrorCode } from '../../base/error-codes';
import type { TextSource } from '../../base/text';
import { listNames, quote } from '../../base/wording';
import { revisionOf } from '../../schema/link/module';
import type { Statement } from '../../syntax/statement';
import { type FetchModule, textOfReply } from './fetch-reply';
import { type FinderOptions, findModule, readStatement } from './finder';
import { type ModuleRequest, requestOf, type SearchResult } from './request';

/** The most modules that one load fetches, since a server could invent imports without end. */
const MOST_MODULES = 10_000;
/** Only names of this form are given to `fetch`, which may put them in a URL. Linking refuses the others later. */
const SPEC = /^[A-Za-z_][\w.-]*(@\d{4}-\d\d-\d\d)?$/;

const keyOf = ({ name, revision }: ModuleRequest): string => (revision === undefined ? name : `${name}@${revision}`);
const found = (result: SearchResult): Statement | undefined => ('statement' in result ? result.statement : undefined);

function requestsOf({ children }: Statement): ModuleRequest[] {
  return children
    .filter(({ keyword, argument }) => /^(import|include|belongs-to)$/.test(keyword) && argument)
    .map(requestOf);
}

/** Gathers a module and all that it needs through the user's `fetch`, and adds their texts to the sources. */
export class Fetcher {
  /**
   * What was asked for, by `name` or `name@revision`. A request that failed is forgotten, so that it can be retried.
   */
  private readonly asked = new Map<string, Promise<Statement | undefined>>();
  private readonly given: FinderOptions;

  constructor(
    private readonly fetchModule: FetchModule,
    private readonly finder: FinderOptions & { readonly sources: Map<string, TextSource> },
    private readonly holds: (request: ModuleRequest) => boolean,
  ) {
    this.given = { ...finder, sources: new Map(finder.sources), search: () => [] };
  }

  /**
   * Calls `finish` once every text is there. If that throws, the texts with faults are fetched again next time.
   * @param lenient Whether to go on without an import that does not exist or cannot be read.
   */
  async load<T>(requests: readonly ModuleRequest[], lenient: boolean, finish: () => T): Promise<T> {
    const seen = new Set<string>();
    const faults: YangError[] = [];
    const visit = async (request: ModuleRequest, parent?: Statement): Promise<void> => {
      const key = keyOf(request);
      if (seen.has(key) || !SPEC.test(key) || this.holds(request)) return;
      seen.add(key);
      try {
        if (seen.size > MOST_MODULES) {
          const message = `Found ${listNames(requests.map(({ name }) => name))} to need more than ${MOST_MODULES} modules, which is the limit.`;
          throw schemaError({ code: 'too-deep', message });
        }
        const statement = await this.obtain(request, parent);
        await Promise.all(requestsOf(statement).map((next) => visit(next, statement)));
      } catch (error) {
        if (!(error instanceof YangError)) throw error;
        if (!lenient || !parent || /^(fetch-failed|too-deep)$/.test(error.code)) faults.push(...error.errors);
      }
    };
    await Promise.all(requests.map((request) => visit(request)));
    if (faults.length > 0) throw combine(faults);
    try {
      return finish();
    } catch (error) {
      for (const { file } of error instanceof YangError ? error.errors : []) if (file) this.asked.delete(file);
      throw error;
    }
  }

  private async obtain(request: ModuleRequest, parent: Statement | undefined): Promise<Statement> {
    const given = found(findModule(request, this.given));
    if (given) return given;
    const { name, revision, kind, importer } = request;
    const key = keyOf(request);
    const asker = parent ? `, which ${quote(parent.argument)} ${kind === 'module' ? 'imports' : 'includes'}` : '';
    const wanted = `${kind} ${quote(name)}${revision ? ` at revision ${revision}` : ''}${asker}`;
    const reply = this.asked.get(key) ?? this.ask(request);
    this.asked.set(key, reply);
    const refuse = (code: ErrorCode, message: string, cause?: unknown): YangError => {
      if (this.asked.get(key) === reply) this.asked.delete(key);
      return schemaError({ code, message, at: importer, cause });
    };
    const fetched = await reply.catch((cause: unknown) => {
      const { message } = Object(cause) as { message?: unknown };
      const reason = typeof message === 'string' ? message : quote(cause);
      throw refuse('fetch-failed', `Cannot fetch ${wanted}: ${reason.replace(/\.?$/, '.')}`, cause);
    });
    const local = fetched ?? found(findModule(request, this.finder));
    if (local) return local;
    const message = `Cannot find ${wanted}. The "fetch" option gave nothing, and no source, file or bundled module is it.`;
    throw refuse('module-not-found', message);
  }

  private async ask(request: ModuleRequest): Promise<Statement | undefined> {
    const { name, revision, kind, importer } = request;
    const { sources } = this.finder;
    const { fetchModule } = this;
    const text = await textOfReply(await fetchModule(name, revision));
    if (text === undefined) return undefined;
    const file = keyOf(request);
    const statement = readStatement(text, this.finder, { file });
    const { keyword, argument } = statement;
    const actual = revisionOf(statement);
    if (argument !== name || (importer && keyword !== kind) || (revision && revision !== actual)) {
      const message = `Found ${keyword} ${quote(argument)}${actual ? ` at revision ${actual}` : ''} in its place.`;
      throw schemaError({ code: 'wrong-module', message });
    }
    sources.set(file, text);
    return statement;
  }
}
