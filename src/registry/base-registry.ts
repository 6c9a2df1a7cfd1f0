import { schemaError, type YangError } from '../base/error';
import type { Limits } from '../base/limits';
import { listNames, quote, spellingHint } from '../base/wording';
import { isMounted } from '../schema/mounted-paths';
import type { Schema } from '../schema/nodes';
import { listPaths, type PathRow } from '../schema/paths';
import type { ClosedWorkspace } from './closed-workspace';
import { type LibraryData, type LibraryOptions, type LibraryRevision, libraryData } from './yang-library/writer';

/** The members that the `Registry` of `yang-ts` and that of `yang-ts/core` have in common. */
export abstract class BaseRegistry {
  readonly #workspace: ClosedWorkspace;

  /** @internal */
  constructor(workspace: ClosedWorkspace) {
    this.#workspace = workspace;
  }

  get strict(): boolean {
    return this.#workspace.strict;
  }

  /** The limits in force, with the defaults filled in. */
  get limits(): Limits {
    return { ...this.#workspace.limits };
  }

  /** @internal For the generators. */
  get compiled(): Schema {
    return this.#workspace.schema;
  }

  /** @internal For the commands, which do not compile a whole device only to count its faults. */
  get warningsSoFar(): YangError[] {
    return this.#workspace.warningsSoFar;
  }

  /** @internal For the front ends, which do not pay for the lint rules unless they are asked to. */
  get faults(): YangError[] {
    return this.#workspace.faults;
  }

  /** The faults in its modules that were let pass, and what the lint rules find in those that were asked for. */
  get warnings(): YangError[] {
    return this.#workspace.warnings;
  }

  /** The nodes in one module's namespace, or all nodes. A submodule's name stands for its module. */
  paths(module?: string): PathRow[] {
    const { held, schema } = this.#workspace;
    if (module === undefined || isMounted(schema, module)) return listPaths(schema, module);
    const unit = this.#workspace.withSubmodules(held).find(({ statement }) => statement.argument === module);
    if (unit) return listPaths(schema, unit.moduleName);
    const names = held.map(({ moduleName }) => moduleName);
    const message = `Found ${quote(module)}. Expected one of the modules of this registry: ${listNames(names) || 'it has none'}.`;
    throw schemaError({ code: 'module-not-found', message, hint: spellingHint(String(module), names) });
  }

  /** Its modules as `ietf-yang-library` data: in the 2016 form, unless it implements the 2019 revision. */
  library(options?: LibraryOptions | LibraryRevision): LibraryData {
    return libraryData(this.#workspace.inventory(this.#workspace.schema), options);
  }
}
