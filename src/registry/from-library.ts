import { combine, schemaError, YangError } from '../base/error';
import { quote } from '../base/wording';
import { revisionOf } from '../schema/link/module';
import { inDependencyOrder } from '../schema/order';
import { childrenOf, type Statement } from '../syntax/statement';
import type { ClosedWorkspace } from './closed-workspace';
import { unknownFeatures } from './compiler';
import { requireFound } from './sources/finder';
import type { ModuleRequest } from './sources/request';
import type { Listed, ListedModule } from './yang-library/reader';
import { dateOf } from './yang-library/writer';

/** One revision of a module, with what all its entries say of it. */
interface Found {
  readonly statement: Statement;
  readonly submodules: Statement[];
  readonly features: Set<string>;
  implemented: boolean;
}

function findText(workspace: ClosedWorkspace, { name, revision }: Listed, kind: ModuleRequest['kind']): Statement {
  const request = { name, revision: revision ?? '', kind };
  const exact = workspace.search(request);
  const newest = 'statement' in exact || revision ? exact : workspace.search({ name, kind });
  const fits = 'statement' in newest && (revision === undefined || dateOf(newest.statement) === revision);
  const statement = requireFound(request, fits ? newest : exact);
  if (statement.keyword === kind) return statement;
  const message = `Found ${statement.keyword} ${quote(name)}. Expected a ${kind}, as the library lists it.`;
  throw schemaError({ code: 'wrong-module', message, at: statement });
}

/** The revisions of each module. Throws a fault for every text that is not there. */
function findAll(workspace: ClosedWorkspace, listing: readonly ListedModule[]): Map<string, Found[]> {
  const faults = new Map<string, YangError>();
  const find = (listed: Listed, kind: ModuleRequest['kind']): Statement | undefined => {
    try {
      return findText(workspace, listed, kind);
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      faults.set(listed.revision ? `${listed.name}@${listed.revision}` : listed.name, error);
      return undefined;
    }
  };
  const byName = new Map<string, Found[]>();
  for (const module of listing) {
    const statement = find(module, 'module');
    const submodules = module.submodules.flatMap((submodule) => find(submodule, 'submodule') ?? []);
    if (!statement) continue;
    const revisions = byName.get(module.name) ?? [];
    let found = revisions.find((other) => revisionOf(other.statement) === revisionOf(statement));
    if (!found) {
      found = { statement, submodules: [], features: new Set(), implemented: false };
      byName.set(module.name, [...revisions, found]);
    }
    found.submodules.push(...submodules);
    found.implemented ||= module.implemented;
    for (const feature of module.features) found.features.add(feature);
  }
  const [first, ...others] = faults.values();
  if (!first) return byName;
  if (others.length === 0) throw first;
  const hint = `${first.hint ?? ''} In all, ${faults.size} cannot be loaded: ${[...faults.keys()].join(', ')}.`.trim();
  const at = first.line === undefined ? undefined : { file: first.file, line: first.line, column: first.column! };
  throw combine([schemaError({ code: first.code, message: first.reason, hint, at }), ...others]);
}

/** RFC 7950 5.6.5: an import that states no revision means the implemented one, or else the newest that is listed. */
function byPreference(a: Found, b: Found): number {
  const isNewer = (revisionOf(a.statement) ?? '') > (revisionOf(b.statement) ?? '');
  return Number(b.implemented) - Number(a.implemented) || (isNewer ? -1 : 1);
}

/**
 * Fills an empty workspace with the modules of a YANG library. Each gets the features that the library lists, unless
 * the user chose its features.
 */
export function loadLibrary(workspace: ClosedWorkspace, listing: readonly ListedModule[]): void {
  const { features } = workspace;
  const byName = findAll(workspace, listing);
  const revisionsOf = (name: string): Found[] => (byName.get(name) ?? []).toSorted(byPreference);
  const importsOf = (name: string): string[] =>
    revisionsOf(name)
      .flatMap(({ statement, submodules }) => [statement, ...submodules])
      .flatMap((text) => childrenOf(text, 'import').map(({ argument }) => argument ?? ''));
  // An import takes the first revision that is held, so the preferred one must be there before any importer.
  const ordered = inDependencyOrder([...byName.keys()], importsOf).flatMap(revisionsOf);
  const units = ordered.map(({ statement, submodules }) => workspace.addImportOnly(statement, submodules));
  const faults = ordered.flatMap((found, index) =>
    unknownFeatures(workspace.moduleOf(units[index]!), found.features, 'The library lists the feature'),
  );
  if (faults.length > 0) throw combine(faults);
  for (const { moduleName } of workspace.held) {
    const listed = revisionsOf(moduleName).flatMap((found) => [...found.features]);
    if (!features.has(moduleName)) features.set(moduleName, listed);
  }
  workspace.implement(units.filter((_, index) => ordered[index]!.implemented));
}
