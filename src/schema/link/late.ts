import { foldedContentOf } from '../../syntax/folded';
import { characterFaultsOf } from '../../syntax/scanner';
import type { Statement } from '../../syntax/statement';
import { inDependencyOrder } from '../order';
import type { Report } from '../report';
import type { Derivation } from './derivation';
import type { Definition, LateLinker, Module } from './module';
import type { NameBinder } from './names';
import { statusOf } from './status';
import { checkContent } from './well-formed';

/** Checks, binds and derives the content of a statement when it is first needed. */
export class LateResolver implements LateLinker {
  constructor(
    private readonly module: Module,
    private readonly binder: NameBinder,
    private readonly derivation: Derivation,
    private readonly report: Report,
  ) {}

  open(statement: Statement): void {
    const { binder } = this;
    if (!binder.putOff.has(statement)) return;
    if (statement.keyword === 'typedef') this.openTypedef(binder.definitions.get(statement)!);
    else {
      this.visit(statement);
      if (binder.leafTypes.length > 0) this.derivation.leafTypes();
    }
  }

  openAll(): void {
    const { module, binder } = this;
    for (const fault of module.sources.flatMap(({ statement }) => characterFaultsOf(statement)))
      this.report.add(fault, false);
    for (const statement of binder.putOff.keys()) this.open(statement);
    // A grouping that uses itself is found when it is expanded.
    module.ordered = inDependencyOrder(binder.definitions.values(), (definition) => definition.dependencies);
  }

  /** Binds all names at once, and leaves deriving to the caller. */
  visitAll(): void {
    for (const statement of this.binder.putOff.keys()) this.visit(statement);
  }

  /** A chain of typedefs may be longer than the stack is deep, so it is put in order before any is derived. */
  private openTypedef(first: Definition): void {
    const opened = new Set<Definition>();
    const dependenciesOf = (typedef: Definition): Definition[] => {
      opened.add(typedef);
      this.visit(typedef.statement);
      return typedef.dependencies.filter((other) => opened.has(other) || this.binder.putOff.has(other.statement));
    };
    for (const typedef of inDependencyOrder([first], dependenciesOf, this.derivation.reportCircle)) {
      if (!typedef.source.refused.has(typedef.statement)) this.derivation.typedef(typedef);
    }
  }

  private visit(statement: Statement): void {
    const { binder, report } = this;
    const { scope, status, owner } = binder.putOff.get(statement)!;
    binder.putOff.delete(statement);
    const content = foldedContentOf(statement);
    if (content instanceof Error) {
      report.adopt(content);
      report.blame(statement, content);
      scope.source.refused.add(statement);
      return;
    }
    for (const slip of content?.slips ?? []) report.add(slip, false);
    checkContent(statement, scope.source, report);
    const inner = binder.declare(statement, scope, false);
    binder.visitChildren(statement, inner, statusOf(statement, status), binder.definitions.get(statement) ?? owner);
  }
}
