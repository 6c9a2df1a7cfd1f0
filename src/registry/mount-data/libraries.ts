import { combine, schemaError, YangError } from '../../base/error';
import { loadListing } from '../from-library';
import type { SetWorkspace } from '../set-workspace';
import { type Item, type Listed, type ListedModule, Slips } from '../yang-library/items';
import { libraryIn } from '../yang-library/reader';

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
  return modules && { holder, modules, warnings: slips.warnings, content: contentOf(modules) };
}

const contents = new WeakMap<object, string>();

/** Whether a workspace was made from a library that lists the same as this one. */
export function isMadeFrom(workspace: object, { content }: Library): boolean {
  return contents.get(workspace) === content;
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
