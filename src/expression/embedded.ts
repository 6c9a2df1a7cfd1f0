import { YangError } from '../base/error';
import type { Search } from '../registry/sources/files';
import { findModule, readStatement } from '../registry/sources/finder';
import type { ModuleRequest, SearchResult } from '../registry/sources/request';
import { revisionOf } from '../schema/link/module';
import type { Statement } from '../syntax/statement';
import { compile } from './data/eval';
import { holdImported } from './hold';
import { OpenWorkspace } from './open-workspace';
import { platform } from './platform';
import { defaultWorkspace, makeUnit, type Yang } from './yang';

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
  const disk = platform();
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
  const workspace = new OpenWorkspace(makeUnit);
  workspace.supply = (request) =>
    findModule(request, { strict: false, limits: workspace.limits, sources: new Map(), search, files: disk });
  try {
    const unit = workspace.unitOf(readStatement(disk.read(file), workspace, { file }));
    compile(unit);
    const units = workspace.withSubmodules([...workspace.held, unit]);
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
  const statement = readStatement(text, defaultWorkspace, { file });
  // A development server may run an edited file in a process that holds the earlier text.
  if (known) defaultWorkspace.release((unit) => unit.statement.file === file);
  scanned.set(file, { text, statement });
  return statement;
}

/** Imports the first file into the default registry, with the others as the first place to look for what it needs. */
export function importEmbedded(embedded: readonly Embedded[]): Yang {
  const statements = embedded.map(statementOf);
  const outer = defaultWorkspace.supply;
  defaultWorkspace.supply = ({ kind, name, revision }: ModuleRequest): SearchResult | undefined => {
    const statement = statements.find(
      (each) => each.keyword === kind && each.argument === name && (!revision || revision === revisionOf(each)),
    );
    return statement && { statement };
  };
  try {
    return holdImported(defaultWorkspace.unitOf(statements[0]!), true);
  } finally {
    defaultWorkspace.supply = outer;
  }
}
