import { combine, schemaError, YangError } from '../../base/error';
import { rawNodeOf } from '../../codec/format/raw-node';
import { loadListing } from '../from-library';
import type { SetWorkspace } from '../set-workspace';
import { Item, type Listed, type ListedModule, Slips } from '../yang-library/items';
import { libraryIn } from '../yang-library/reader';
import { libraryData } from '../yang-library/writer';

/** The YANG library of one mounted schema. */
export interface Library {
  /** The node that it is a child of. */
  readonly holder: Item;
  readonly modules: readonly ListedModule[];
  readonly warnings: readonly YangError[];
  /** It is the same for libraries that list the same. A content-id is no such proof (RFC 8528 3.3). */
  readonly content: string;
}

function contentOf(modules: readonly ListedModule[]): string {
  const dated = ({ name, revision }: Listed): string => `${name}@${revision ?? ''}`;
  const lines = modules.map((module) =>
    [dated(module), module.implemented, module.features.toSorted(), module.submodules.map(dated).sort()].join(' '),
  );
  return [...new Set(lines)].sort().join('\n');
}

/** The library among the children of a node, if there is one. */
export function libraryAt(holder: Item, outer: SetWorkspace, datastore?: string): Library | undefined {
  const slips = new Slips(outer);
  const modules = libraryIn(holder, { datastore, slips });
  // A filter may have left nothing of it but its id.
  return modules?.length ? { holder, modules, warnings: slips.warnings, content: contentOf(modules) } : undefined;
}

/** The content of the library that a workspace was made from, and of the one that a schema reports. */
const contents = new WeakMap<object, string>();

/** Whether a library lists the same as the one that a workspace was made from, or as the one that it reports. */
export function isLibraryOf(workspace: SetWorkspace, { content }: Library): boolean {
  const { schema } = workspace;
  if (contents.get(workspace) === content) return true;
  if (!contents.has(schema)) {
    const reported = rawNodeOf(libraryData(workspace.inventory(schema), undefined));
    contents.set(schema, libraryAt(new Item(reported, ''), workspace)?.content ?? '');
  }
  return contents.get(schema) === content;
}

/** Fills an empty workspace. A fault that has no place in a module gets that of the library. */
export function loadMounted(workspace: SetWorkspace, { holder, modules, warnings, content }: Library): void {
  try {
    for (const warning of warnings) workspace.warn(warning);
    loadListing(workspace, modules);
    contents.set(workspace, content);
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    const placed = error.errors.map(({ code, reason, hint, file, line, column }) => {
      const listed = modules.find(({ name }) => new RegExp(`"${name.replaceAll('.', '\\.')}["@]`).test(reason));
      const at = line === undefined ? (listed?.at ?? holder.position) : { file, line, column: column! };
      return schemaError({ code, message: reason, hint, at, path: holder.path || '/' });
    });
    throw combine(placed);
  }
}
