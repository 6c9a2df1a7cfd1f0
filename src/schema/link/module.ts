import type { Position, YangError } from '../../base/error';
import type { Limits } from '../../base/limits';
import { localNameOf, type Prefixes, prefixOf } from '../../base/names';
import type { Version } from '../../syntax/grammar';
import { argumentOf, childOf, type Statement } from '../../syntax/statement';
import type { FeatureGate, Identity, Type } from '../../types/type';
import type { ParsedXPath } from '../../xpath/ast';
import type { ModuleInfo } from '../nodes';
import type { Meaning } from './meanings';

export type DefinitionKind = 'typedef' | 'grouping' | 'identity' | 'feature' | 'extension' | 'complex-type';

/** A statement with the file that gives its prefixes their meaning. */
export interface Written {
  readonly statement: Statement;
  readonly source: Source;
}

const NO_DEFINITIONS: readonly Definition[] = [];
const NO_CAUSES: ReadonlyMap<Position, YangError> = new Map();

/**
 * A typedef, grouping, identity, feature, extension or complex type. Linking fills in the fields that apply to its
 * kind.
 */
export class Definition implements Written {
  /** The definitions of the same kind and module that this one is built on. */
  dependencies: readonly Definition[] = NO_DEFINITIONS;
  circular = false;
  type: Type | undefined = undefined;
  /** A typedef's own or inherited `default`. */
  default: Written | undefined = undefined;
  units: string | undefined = undefined;
  identity: Identity | undefined = undefined;

  constructor(
    readonly statement: Statement,
    readonly source: Source,
    readonly kind: DefinitionKind,
  ) {}

  dependOn(other: Definition): void {
    if (this.dependencies === NO_DEFINITIONS) this.dependencies = [other];
    else (this.dependencies as Definition[]).push(other);
  }

  /** `module:name`. */
  get id(): string {
    return `${this.source.module.name}:${this.statement.argument}`;
  }
}

/** Definitions by kind and name. */
class DefinitionTable {
  private readonly kinds = new Map<DefinitionKind, Map<string, Definition>>();

  get(kind: DefinitionKind, name: string): Definition | undefined {
    return this.kinds.get(kind)?.get(name);
  }

  set(kind: DefinitionKind, name: string, definition: Definition): void {
    if (!this.kinds.has(kind)) this.kinds.set(kind, new Map());
    this.kinds.get(kind)!.set(name, definition);
  }

  namesOf(kind: DefinitionKind): string[] {
    return [...(this.kinds.get(kind)?.keys() ?? [])];
  }
}

/** The definitions that one statement holds, within those of the statements around it (RFC 7950 5.5). */
export class Scope {
  constructor(
    readonly source: Source,
    readonly parent: Scope | undefined,
    readonly definitions = new DefinitionTable(),
  ) {}

  /** What a name, with or without a prefix, refers to from here. */
  lookup(kind: DefinitionKind, reference: string): Definition | undefined {
    const prefix = prefixOf(reference);
    const name = localNameOf(reference);
    const module = this.source.moduleOf(prefix);
    if (module !== this.source.module) return module?.definitions.get(kind, name);
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const found = scope.definitions.get(kind, name);
      if (found) return found;
    }
    for (let i = prefix ? -1 : module.neighbours.length - 1; i >= 0; i--) {
      const other = module.neighbours[i]!;
      const found = other.name ? undefined : other.definitions.get(kind, name);
      if (found) return found;
    }
    return undefined;
  }

  /** The names that a reference with this prefix could have. */
  namesOf(kind: DefinitionKind, prefix: string): string[] {
    const module = this.source.moduleOf(prefix);
    const isLocal = module === this.source.module;
    const names = (isLocal ? this : module)?.definitions.namesOf(kind) ?? [];
    return isLocal && this.parent ? [...names, ...this.parent.namesOf(kind, prefix)] : names;
  }
}

export function versionOf(top: Statement): Version {
  return argumentOf(top, 'yang-version') === '1.1' || top.argument === '' ? '1.1' : '1';
}

/** The newest revision that a module or submodule states. */
export function revisionOf(top: Statement): string | undefined {
  let newest: string | undefined;
  for (let i = 0; i < top.children.length; i++) {
    const child = top.children[i]!;
    if (child.keyword !== 'revision') continue;
    const date = child.argument ?? '';
    if (newest === undefined || date > newest) newest = date;
  }
  return newest;
}

/** Links the statements that were put off. */
export interface LateLinker {
  open(statement: Statement): void;
  openAll(): void;
}

/** The text of a module or of one submodule, with what linking found out about its statements. */
export class Source {
  readonly version: Version;
  readonly prefix: string;
  readonly scope: Scope;
  /** By prefix. */
  readonly imports = new Map<string, Module>();
  /** With lenient modules: the prefixes of the imports that could not be loaded, each with the fault. */
  readonly lostImports = new Map<string, YangError>();
  readonly includes: Source[] = [];
  /** The scopes of the statements that hold typedefs or groupings. */
  readonly scopes = new Map<Statement, Scope>();
  /** Statements that the grammar refused, which later passes step over. */
  readonly refused = new Set<Statement>();
  /** The well-formed and well-placed uses of the extensions that the compiler understands. */
  readonly meanings = new Map<Statement, Meaning>();
  /** What each `uses`, `type`, `base`, `extends` and `instance-type` names. */
  readonly targets = new Map<Statement, Definition>();
  /** The `uses` statements that lead back to their own grouping, which the default dialect takes under a `when`. */
  readonly recursiveUses = new Set<Statement>();
  /** By `type` statement. The members of unions are not listed. */
  readonly types = new Map<Statement, Type>();
  /** By the statement that holds the `if-feature` statements. */
  readonly gates = new Map<Statement, FeatureGate>();
  /** By `must`, `when` or `path` statement. */
  readonly xpaths = new Map<Statement, ParsedXPath>();
  readonly prefixes: Prefixes = (prefix) => this.moduleOf(prefix)?.name;
  readonly prefixFor = (module: string): string | undefined =>
    module === this.module.name ? this.prefix : [...this.imports].find(([, { name }]) => name === module)?.[0];

  constructor(
    readonly module: Module,
    readonly statement: Statement,
  ) {
    this.version = versionOf(statement);
    this.prefix = argumentOf(childOf(statement, 'belongs-to') ?? statement, 'prefix') ?? module.prefix;
    this.scope = new Scope(this, undefined, module.definitions);
  }

  /** Links the substatements of a node, a grouping, a typedef, an augment or a deviation, if that was put off. */
  open(statement: Statement): void {
    this.module.linker?.open(statement);
  }

  /** The module that a prefix stands for. The default dialect also takes a module's name. */
  moduleOf(prefix: string): Module | undefined {
    const { module } = this;
    if (prefix === '' || prefix === this.prefix) return module;
    const imported = this.imports.get(prefix);
    return imported || module.strict ? imported : this.undeclaredModuleOf(prefix);
  }

  private undeclaredModuleOf(prefix: string): Module | undefined {
    const { module } = this;
    const strangers = module.name ? [] : module.neighbours;
    const found =
      [module, ...this.imports.values(), ...strangers].find((other) => other.name === prefix) ??
      strangers.find((other) => other.prefix === prefix);
    if (found && found !== module) this.imports.set(prefix, found);
    return found;
  }
}

/** A module with its submodules, linked to its imports. It does not depend on features or on what is implemented. */
export class Module implements ModuleInfo {
  readonly name: string;
  readonly prefix: string;
  readonly namespace: string;
  readonly revision: string | undefined;
  readonly version: Version;
  /** The top-level definitions of the module and its submodules. */
  readonly definitions = new DefinitionTable();
  /** The definitions that have been linked, each after those that it is built on. Those at the top are always there. */
  ordered: readonly Definition[] = [];
  /** The module's own text, then its submodules. */
  readonly sources: Source[];
  warnings: readonly YangError[] = [];
  /** With lenient modules: the statements that were left out, each with the warning that says why. */
  causes: ReadonlyMap<Position, YangError> = NO_CAUSES;
  /** Whether the content of its statements is linked only when `open` asks for it. */
  isLate = false;
  /** Present while there may be such content. */
  linker: LateLinker | undefined = undefined;
  /** Whether only an import that states this revision may take it. */
  onlyByDate = false;
  /** With lenient modules: the fault of a submodule that could not be loaded, if there is one. */
  lostSubmodule: YangError | undefined;
  private scopesByStatement: Map<Statement, Scope> | undefined;

  /**
   * @param statement The `module` statement. That of a nameless module is made up, and holds the top statement.
   * @param neighbours The modules whose definitions the default dialect lets this one use without an import.
   */
  constructor(
    readonly statement: Statement,
    readonly strict: boolean,
    readonly limits: Limits,
    readonly neighbours: readonly Module[],
  ) {
    this.name = statement.argument ?? '';
    this.prefix = argumentOf(statement, 'prefix') ?? this.name;
    this.namespace = argumentOf(statement, 'namespace') ?? '';
    this.revision = revisionOf(statement);
    this.version = versionOf(statement);
    this.sources = [new Source(this, statement)];
  }

  get submodules(): Statement[] {
    return this.sources.slice(1).map((source) => source.statement);
  }

  /** The modules that this one and its submodules import, or may draw on without an import. */
  get imports(): Module[] {
    const imports = new Set<Module>();
    for (let i = 0; i < this.sources.length; i++)
      this.sources[i]!.imports.forEach((module) => void imports.add(module));
    for (let i = 0; i < this.neighbours.length; i++) imports.add(this.neighbours[i]!);
    return [...imports];
  }

  openAll(): void {
    this.linker?.openAll();
    this.linker = undefined;
  }

  get allDefinitions(): readonly Definition[] {
    this.openAll();
    return this.ordered;
  }

  definitionsOf(kind: DefinitionKind): Definition[] {
    return this.ordered.filter((definition) => definition.kind === kind);
  }

  /** The scope inside a statement, or `undefined` if neither the module nor a submodule holds that statement. */
  scopeOf(statement: Statement): Scope | undefined {
    if (!this.scopesByStatement) {
      this.openAll();
      const index = new Map<Statement, Scope>();
      const visit = (current: Statement, outer: Scope): void => {
        const scope = outer.source.scopes.get(current) ?? outer;
        index.set(current, scope);
        for (const child of current.children) visit(child, scope);
      };
      for (const source of this.sources) visit(source.statement, source.scope);
      this.scopesByStatement = index;
    }
    return this.scopesByStatement.get(statement);
  }

  /** What a name refers to from a statement of this module, or else from its top. */
  lookup(kind: DefinitionKind, reference: string, from?: Statement): Definition | undefined {
    return ((from && this.scopeOf(from)) ?? this.sources[0]!.scope).lookup(kind, reference);
  }
}

/** The modules, and all that they import at any distance. */
export function withImports(modules: readonly Module[]): Module[] {
  const all = new Set(modules);
  for (const module of all) for (const imported of module.imports) all.add(imported);
  return [...all];
}
