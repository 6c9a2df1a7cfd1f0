import { combine, YangError } from '../base/error';
import { revisionOf } from '../schema/link/module';
import type { Schema } from '../schema/nodes';
import type { MissingModule } from '../schema/omissions';
import { inDependencyOrder } from '../schema/order';
import { copyOf, sameText } from '../syntax/rewrite';
import { argumentOf, childrenOf, type Statement } from '../syntax/statement';
import { ClosedWorkspace } from './closed-workspace';
import type { RegistryOptions } from './options';
import type { Files } from './sources/files';
import type { ModuleRequest, SearchResult } from './sources/request';
import type { Unit } from './unit';
import type { UnitMaker } from './workspace';

/** One text of a set. */
export interface Member {
  readonly statement: Statement;
  /** The texts that it includes in preference to any others. */
  readonly submodules: readonly Statement[];
  /** One that is only offered is there for imports to find. One that is listed is loaded even if nothing imports it. */
  readonly role: 'implemented' | 'listed' | 'offered';
}

/** A closed workspace that can also add many modules as one set, and leave out those of them that have faults. */
export class SetWorkspace<U extends Unit = Unit> extends ClosedWorkspace<U> {
  /** While a set is loaded: its texts by name, best first. A search gives them before any others. */
  private offered = new Map<string | undefined, Statement[]>();
  /** The texts that come even before those, while a module is linked to the submodules that are listed for it. */
  private pinned: readonly Statement[] = [];

  /** If it was made for a mount, the workspace that it was made by, which lends the modules that no search finds. */
  outer: SetWorkspace | undefined = undefined;
  /** The options of the workspaces that it makes for mounts. Their features are those that their libraries list. */
  readonly optionsOfMounted: RegistryOptions;
  /** Makes an empty workspace for a mount. */
  readonly newMounted: () => SetWorkspace;

  constructor(options: RegistryOptions, files: Files, makeUnit: UnitMaker<U>) {
    super(options, files, makeUnit);
    this.optionsOfMounted = { ...options, features: undefined };
    this.newMounted = () => Object.assign(new SetWorkspace(this.optionsOfMounted, files, makeUnit), { outer: this });
  }

  /** Its schema without what is mounted in it. */
  get ownSchema(): Schema {
    const modules = this.implemented.map((unit) => this.moduleOf(unit));
    return this.compiler.schema(modules, [], this.limits, this.memo);
  }

  override search(request: ModuleRequest): SearchResult {
    const { name, revision, kind } = request;
    const fits = (text: Statement): boolean => text.keyword === kind && (!revision || revisionOf(text) === revision);
    const statement = this.pinned.find(({ argument }) => argument === name) ?? this.offered.get(name)?.find(fits);
    if (statement) return { statement };
    const found = super.search(request);
    const lent = 'statement' in found ? undefined : this.outer?.lend(request);
    return lent ? { statement: copyOf(lent) } : found;
  }

  /** A text that it holds, which may have been given as a text or a file that is on no search path. */
  private lend(request: ModuleRequest): Statement | undefined {
    const { name, revision, kind } = request;
    const fits = ({ statement }: U): boolean =>
      statement.keyword === kind && statement.argument === name && (!revision || revisionOf(statement) === revision);
    return this.withSubmodules(this.held).find(fits)?.statement ?? this.outer?.lend(request);
  }

  /** Notes that a module is not loaded, because of a fault that lenient modules let pass. */
  leaveOut(module: MissingModule): void {
    this.append(this.missing, module);
    for (const fault of module.fault.errors) this.warn(fault);
  }

  /**
   * Adds many texts with one compilation, or throws and changes nothing.
   * @param members Of the revisions of a module, the one for imports without a date comes first.
   * @param parts Submodules whose modules are to be implemented too.
   * @param beforeCompiling Runs once the members are linked.
   * @returns The units of the implemented members and of the parts, but for those that were left out.
   */
  addSet(members: readonly Member[], parts: readonly Statement[], beforeCompiling?: () => void): U[] {
    return this.attempt(() => {
      const units = this.linkSet(members, parts);
      beforeCompiling?.();
      const implemented = [...new Set([...this.implemented, ...units.map((unit) => unit.owner ?? unit)])];
      this.trust(this.schemaOf(implemented, [], this.memo));
      this.setImplemented(implemented);
      return units;
    });
  }

  private linkSet(members: readonly Member[], parts: readonly Statement[]): U[] {
    const byName = new Map<string | undefined, Member[]>();
    for (const member of members) {
      const name = member.statement.argument;
      if (!byName.get(name)?.push(member)) byName.set(name, [member]);
    }
    const importsOf = (name: string | undefined): (string | undefined)[] =>
      (byName.get(name) ?? [])
        .flatMap(({ statement, submodules }) => [statement, ...submodules])
        .flatMap((text) => childrenOf(text, 'import').map(({ argument }) => argument));
    // A module must be linked to the submodules that are listed for it before an importer finds others.
    const ordered = inDependencyOrder(byName.keys(), importsOf).flatMap((name) => byName.get(name) ?? []);
    const units = new Map<Statement, U>();
    const faults = new Set<YangError>();
    const link = (statement: Statement, submodules: readonly Statement[]): void => {
      this.pinned = submodules;
      try {
        units.set(
          statement,
          this.attempt(() => this.linkMember(statement)),
        );
      } catch (fault) {
        if (!(fault instanceof YangError)) throw fault;
        if (!this.lenient) for (const one of fault.errors) faults.add(one);
        else this.leaveOut({ name: statement.argument ?? '', namespace: argumentOf(statement, 'namespace'), fault });
      }
    };
    const isWanted = ({ statement, role }: Member): boolean => role !== 'offered' && statement.keyword === 'module';
    this.offered = new Map([...byName].map(([name, all]) => [name, all.map(({ statement }) => statement)]));
    this.failures = new Map();
    try {
      for (const [first] of byName.values()) if (first!.role === 'implemented') this.prefer(first!.statement);
      for (const { statement, submodules } of ordered.filter(isWanted)) link(statement, submodules);
      for (const part of parts) link(part, []);
    } finally {
      [this.offered, this.pinned, this.failures] = [new Map(), [], undefined];
    }
    // Each importer of a module with a fault gets that fault, and so does the module itself.
    if (faults.size > 0) throw combine([...new Map([...faults].map((fault) => [fault.message, fault])).values()]);
    const unitsOf = (role: Member['role']): U[] =>
      members.flatMap((member) => (member.role === role && isWanted(member) && units.get(member.statement)) || []);
    for (const unit of unitsOf('listed')) this.append(this.listed, unit);
    for (const [first, ...others] of byName.values()) {
      if (first!.role !== 'offered' && (others.length > 0 || units.get(first!.statement)?.module?.onlyByDate))
        this.prefer(first!.statement);
    }
    return [...unitsOf('implemented'), ...parts.flatMap((part) => units.get(part) ?? [])];
  }

  /** Links a module and holds it for imports to find. Nothing is compiled yet. */
  private linkMember(statement: Statement): U {
    const unit = this.counterpartOf(statement) ?? this.unitOf(statement);
    if (!sameText(unit.statement, statement)) this.replace(unit, statement);
    const isNew = !unit.module;
    const module = this.moduleOf(unit);
    const [best] = this.offered.get(module.name) ?? [];
    if (isNew && best) module.onlyByDate = revisionOf(best) !== module.revision;
    const main = unit.owner ?? unit;
    for (const part of this.withSubmodules([main])) this.assign(part, 'compiled', true);
    this.hold(main);
    return unit;
  }
}
