import { YangError } from '../base/error';
import { holdImported } from '../compat/default-registry/functions';
import type { Finding, ModuleRequest } from '../registry/loader';
import { files, type Search } from '../registry/sources/files';
import { findModule, readStatement } from '../registry/sources/finder';
import { revisionOf } from '../schema/link/module';
import type { Statement } from '../syntax/statement';
import { compile } from './data/eval';
import { OpenWorkspace } from './open-workspace';
import { siteOf } from './view';
import { defaultWorkspace, viewOf, type Yang } from './yang';

/** A file that a bundler put into a program. */
export type Embedded = readonly [file: string, text: string];

export interface Gathered {
  /** The file itself, and then all that it imports and includes at any distance. */
  readonly needed: readonly string[];
  /** The files that were looked at, whether or not they were taken. */
  readonly considered: readonly string[];
  readonly error?: YangError;
}

/** Checks a file as `Yang.import` would in a new process, but runs no script and looks in `folders` first. */
export function gather(file: string, folders: readonly string[]): Gathered {
  const disk = files()!;
  const considered = new Set([file]);
  const inFolders = disk.searchFolders(folders);
  const search: Search = function* (name, importer) {
    const inSearch = (folders.length > 0 ? inFolders(name, importer) : [])[Symbol.iterator]();
    const first = inSearch.next();
    // The bundled modules, and files under another name, come after the packages.
    const rest = { [Symbol.iterator]: () => inSearch };
    for (const places of [first.done ? [] : [first.value], disk.searchPackages(name, importer, undefined), rest]) {
      for (const place of places) {
        const texts = place.files.filter((each) => !disk.isScript(each));
        for (const text of texts) considered.add(text);
        yield { folders: place.folders, files: texts };
      }
    }
  };
  const workspace = new OpenWorkspace(viewOf, siteOf);
  workspace.supply = (request) =>
    findModule(request, { strict: false, sources: new Map(), search, exported: () => undefined });
  try {
    const unit = workspace.unitOf(readStatement(disk.read(file), false, { file }));
    compile(unit);
    const units = workspace.held.concat(unit).flatMap((each) => [each, ...each.submodules]);
    return {
      needed: [...new Set([file, ...units.map(({ statement }) => statement.file!)])],
      considered: [...considered],
    };
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    return { needed: [], considered: [...considered], error };
  }
}

const scanned = new Map<string, { readonly text: string; readonly statement: Statement }>();

function statementOf([file, text]: Embedded): Statement {
  const known = scanned.get(file);
  if (known?.text === text) return known.statement;
  const statement = readStatement(text, false, { file });
  // A development server may run an edited file in a process that holds the earlier text.
  if (known) defaultWorkspace.release((unit) => unit.statement.file === file);
  scanned.set(file, { text, statement });
  return statement;
}

/** Imports the first file into the default registry, with the others as the first place to look for what it needs. */
export function importEmbedded(embedded: readonly Embedded[]): Yang {
  const statements = embedded.map(statementOf);
  const outer = defaultWorkspace.supply;
  defaultWorkspace.supply = ({ kind, name, revision }: ModuleRequest): Finding | undefined => {
    const statement = statements.find(
      (each) => each.keyword === kind && each.argument === name && (!revision || revision === revisionOf(each)),
    );
    return statement && { statement };
  };
  try {
    return holdImported(defaultWorkspace.unitOf(statements[0]!), {});
  } finally {
    defaultWorkspace.supply = outer;
  }
}
