import { quote } from '../../base/wording';
import type { Report } from '../report';
import { Lineages } from './lineages';
import type { Definition, Source, Written } from './module';
import type { NameBinder } from './names';
import { TypeDeriver } from './typedefs';

/** Derives the identities and types of one module, once the names in them are bound. */
export class Derivation {
  private readonly lineages: Lineages;
  private readonly derivers = new Map<Source, TypeDeriver>();

  constructor(
    private readonly binder: NameBinder,
    private readonly report: Report,
  ) {
    this.lineages = new Lineages(report);
  }

  identity(identity: Definition): void {
    this.lineages.deriveIdentity(identity);
  }

  typedef(typedef: Definition): void {
    this.deriverOf(typedef.source).deriveTypedef(typedef);
  }

  /** Derives the types of the leaves that were visited since the last call, and gives their statements. */
  leafTypes(): Written[] {
    const types = this.binder.leafTypes.splice(0);
    for (let i = 0; i < types.length; i++) this.deriverOf(types[i]!.source).derive(types[i]!.statement);
    return types;
  }

  readonly reportCircle = (definition: Definition, { statement: { keyword, argument } }: Definition): void => {
    const through =
      argument === definition.statement.argument ? '' : `, through ${quote(definition.statement.argument)}`;
    const message = `The ${keyword} ${quote(argument)} depends on itself${through}.`;
    this.report.error(definition.statement, 'circular-definition', message);
    definition.circular = true;
  };

  private deriverOf(source: Source): TypeDeriver {
    const deriver =
      this.derivers.get(source) ?? new TypeDeriver(source, this.report, this.lineages, this.binder.customTypes);
    this.derivers.set(source, deriver);
    return deriver;
  }
}
