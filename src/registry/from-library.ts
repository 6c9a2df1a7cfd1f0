import { combine, schemaError, YangError } from '../base/error';
import { guardingStack } from '../base/limits';
import { quote } from '../base/wording';
import { revisionOf } from '../schema/link/module';
import type { Statement } from '../syntax/statement';
import { unknownFeatures } from './compiler';
import type { FromLibraryOptions } from './options';
import type { Member, SetWorkspace } from './set-workspace';
import { requireFound } from './sources/finder';
import type { ModuleRequest } from './sources/request';
import { type Listed, type ListedModule, Slips } from './yang-library/items';
import { readLibrary } from './yang-library/reader';
import { dateOf } from './yang-library/writer';

/** One revision of a module, with what all its entries say of it. */
interface Found {
  readonly statement: Statement;
  readonly submodules: Statement[];
  readonly features: Set<string>;
  implemented: boolean;
}

const describe = (revision: string | undefined): string => (revision ? `at revision ${revision}` : 'with no revision');

function findText(workspace: SetWorkspace, { name, revision, at }: Listed, kind: ModuleRequest['kind']): Statement {
  const request = { name, revision: revision ?? '', kind };
  const exact = workspace.search(request);
  const isFinal = 'statement' in exact || (revision && !workspace.lenient);
  const newest = isFinal ? exact : workspace.search({ name, kind });
  const found = 'statement' in newest ? dateOf(newest.statement) : undefined;
  const fits = found !== undefined && (revision ?? found) === found;
  const standsIn = found !== undefined && !fits && workspace.lenient;
  const statement = requireFound(standsIn ? { name, kind } : request, fits || standsIn ? newest : exact);
  if (standsIn) {
    const message = `The ${kind} ${quote(name)} is listed ${describe(revision)}, but was only found ${describe(found)}. That one is used.`;
    workspace.warn(schemaError({ code: 'wrong-module', message, at }));
  }
  if (statement.keyword === kind) return statement;
  const message = `Found ${statement.keyword} ${quote(name)}. Expected a ${kind}, as the library lists it.`;
  throw schemaError({ code: 'wrong-module', message, at: statement });
}

/** The revisions of each module. Unless modules are lenient, it throws a fault for every text that is not there. */
function findAll(workspace: SetWorkspace, listing: readonly ListedModule[]): Map<string, Found[]> {
  const faults = new Map<string, YangError>();
  const find = (listed: Listed & Partial<ListedModule>, kind: ModuleRequest['kind']): Statement | undefined => {
    try {
      return findText(workspace, listed, kind);
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      // The module that includes a missing submodule reports it.
      if (workspace.lenient && kind === 'module')
        workspace.leaveOut({ name: listed.name, namespace: listed.namespace, fault: error });
      if (!workspace.lenient) faults.set(listed.revision ? `${listed.name}@${listed.revision}` : listed.name, error);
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
 * Fills an empty workspace with the modules of a YANG library or a `<hello>`. Each gets the features that are listed,
 * unless the user chose its features.
 */
export function loadLibrary(workspace: SetWorkspace, data: unknown, { datastore, file }: FromLibraryOptions): void {
  const { limits } = workspace;
  const slips = new Slips(workspace);
  const listing = guardingStack(limits, () =>
    readLibrary(data, { datastore: datastore ?? undefined, file: file ?? undefined, limits, slips }),
  );
  for (const warning of slips.warnings) workspace.warn(warning);
  loadListing(workspace, listing);
}

/** As `loadLibrary`, for a library that has been read. */
export function loadListing(workspace: SetWorkspace, listing: readonly ListedModule[]): void {
  const byName = guardingStack(workspace.limits, () => findAll(workspace, listing));
  const members = [...byName.values()]
    .flatMap((revisions) => revisions.sort(byPreference))
    .map(
      ({ statement, submodules, implemented }): Member => ({
        statement,
        submodules,
        role: implemented ? 'implemented' : 'listed',
      }),
    );
  workspace.addSet(members, [], () => chooseFeatures(workspace, byName));
}

function chooseFeatures(workspace: SetWorkspace, byName: ReadonlyMap<string, readonly Found[]>): void {
  const { features } = workspace;
  const faults = workspace.held.flatMap((unit) => {
    const module = workspace.moduleOf(unit);
    const revisions = byName.get(module.name) ?? [];
    if (!features.has(module.name))
      features.set(
        module.name,
        revisions.flatMap((found) => [...found.features]),
      );
    const own = revisions.find(({ statement }) => revisionOf(statement) === module.revision);
    return own?.features.size ? unknownFeatures(module, own.features, 'The library lists the feature') : [];
  });
  if (faults.length > 0 && !workspace.lenient) throw combine(faults);
  for (const fault of faults) workspace.warn(fault);
}
