import { schemaError } from '../../base/error';
import { toRaise } from '../../base/limits';
import type { Statement } from '../../syntax/statement';
import type { Identity } from '../../types/type';
import type { Report } from '../report';
import type { Definition } from './module';

const NO_ANCESTORS: ReadonlySet<string> = new Set();

/**
 * Lists the ancestors of each identity and typedef in one module. The lists are counted against a limit, because
 * together they can grow as the square of the module's length.
 */
export class Lineages {
  /** The set of an identity and its ancestors, which all identities that derive directly from it share. */
  private readonly byIdentity = new Map<Identity, ReadonlySet<string>>();
  private entries = 0;

  constructor(private readonly report: Report) {}

  count(entries: number, at: Statement): void {
    this.entries += entries;
    const most = this.report.limits.schemaNodes;
    if (this.entries <= most) return;
    const message = `Together, the typedefs and identities derive from more than ${most} others. ${toRaise('schemaNodes')}`;
    throw schemaError({ code: 'too-big', message, at });
  }

  /** RFC 7950 7.18.2. Its bases must have been derived. */
  deriveIdentity(definition: Definition): void {
    const { statement, source, id } = definition;
    let ancestors = NO_ANCESTORS;
    for (let i = 0; i < statement.children.length; i++) {
      const base = statement.children[i]!;
      const parent = base.keyword === 'base' && source.targets.get(base)?.identity;
      if (!parent) continue;
      if (parent.ancestors.size >= this.report.limits.derivationDepth) {
        const message = `An identity may derive from at most ${this.report.limits.derivationDepth} others.`;
        this.report.error(base, 'too-deep', `${message} ${toRaise('derivationDepth')}`);
        continue;
      }
      const lineage = this.byIdentity.get(parent) ?? this.join([parent.id], parent.ancestors, base);
      this.byIdentity.set(parent, lineage);
      ancestors = ancestors === NO_ANCESTORS ? lineage : this.join(ancestors, lineage, base);
    }
    const gate = source.gates.get(statement);
    definition.identity = { module: source.module.name, name: statement.argument!, id, ancestors, gate, statement };
  }

  private join(first: Iterable<string>, second: Iterable<string>, at: Statement): ReadonlySet<string> {
    const joined = new Set([...first, ...second]);
    this.count(joined.size, at);
    return joined;
  }
}
