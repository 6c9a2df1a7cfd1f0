import type { Limits } from '../base/limits';
import type { Module } from '../schema/link/module';
import { argumentOf, type Statement } from '../syntax/statement';

/**
 * A module, a submodule or a lone statement in a workspace. Statements are immutable, so each edit gives the unit a new
 * one, while the unit keeps its identity.
 */
export class Unit {
  /** Whether it was found valid. Until then its expressions show what is written, and edits go unchecked. */
  compiled = false;
  /** The result of the last linking, which may be out of date. `Workspace.moduleOf` gives the current one. */
  module: Module | undefined;
  /** The workspace's count of edits when `module` was last known to be up to date. */
  linkedAt = -1;
  /** Its place in the order in which the workspace loaded its units. */
  loadedAt = 0;
  /** In the default registry, the limits that it was parsed or imported with, if any were given. */
  limits: Limits | undefined;
  /** The module that includes this submodule. */
  owner: this | undefined;

  constructor(public statement: Statement) {}

  /** Its own name, or for a submodule that of its module. It is empty for a lone statement. */
  get moduleName(): string {
    const { keyword, argument } = this.statement;
    return (keyword === 'module' ? argument : argumentOf(this.statement, 'belongs-to')) ?? '';
  }
}
