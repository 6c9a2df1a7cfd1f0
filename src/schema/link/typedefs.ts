import { toRaise } from '../../base/limits';
import { prefixOf } from '../../base/names';
import { argumentOf, childOf, type Statement } from '../../syntax/statement';
import type { TypeContext } from '../../types/context';
import { deriveType } from '../../types/derive';
import { anyType } from '../../types/scalars';
import type { CustomType, Type } from '../../types/type';
import type { Report } from '../report';
import { causeOf } from './causes';
import type { Lineages } from './lineages';
import type { Definition, Source } from './module';

const sizes = new WeakMap<Type, number>();

export function sizeOf(type: Type): number {
  if (type.base === 'leafref') return type.target ? 1 + sizeOf(type.target) : 1;
  if (type.base !== 'union') return 1;
  const size = sizes.get(type) ?? type.members.reduce((sum, member) => sum + sizeOf(member), 1);
  sizes.set(type, size);
  return size;
}

/** Derives the types of one text, once every name in them has been resolved. */
export class TypeDeriver {
  private readonly context: TypeContext;

  constructor(
    private readonly source: Source,
    private readonly report: Report,
    private readonly lineages: Lineages,
    customTypes: ReadonlyMap<Statement, CustomType>,
  ) {
    const { targets, gates, statement, version } = source;
    this.context = {
      strict: report.strict,
      limits: report.limits,
      version,
      informal: !report.strict && source.module.namespace === '',
      lenient: report.lenient,
      posixPatterns:
        !report.refusesSlips &&
        statement.children.some(
          ({ keyword }) =>
            keyword.endsWith(':regexp-posix') && source.prefixes(prefixOf(keyword)) === 'openconfig-extensions',
        ),
      typedef: (type) => {
        const typedef = targets.get(type);
        typedef?.source.open(typedef.statement);
        return typedef?.type ?? customTypes.get(type);
      },
      hasTypedef: (type) => targets.has(type) || customTypes.has(type),
      identity: (base) => targets.get(base)?.identity,
      gate: (member) => gates.get(member),
      error: (fault) => report.add(fault, true),
      warning: (fault) => report.add(fault, report.refusesSlips),
    };
  }

  derive(statement: Statement): Type | undefined {
    const derived = deriveType(statement, this.context);
    const type = derived && this.report.causes.size > 0 ? this.withCause(derived, statement) : derived;
    const most = this.report.limits.derivationDepth;
    if (type && (sizeOf(type) > most || type.typedefs.length >= most)) {
      const message = `A type may have at most ${most} members, and derive through ${most} typedefs.`;
      this.report.error(statement, 'too-deep', `${message} ${toRaise('derivationDepth')}`);
      return undefined;
    }
    if (type) this.source.types.set(statement, type);
    return type;
  }

  /** With lenient modules: the type, marked with the fault that cost it a part, or `undefined` if it cannot do without. */
  private withCause(type: Type, statement: Statement): Type | undefined {
    const { source } = this;
    if (type.base === 'leafref' && this.report.causes.has(type.path)) return undefined;
    // Without a pattern a type takes more, so that fault explains no refusal.
    const parts = statement.children.filter(({ keyword }) => keyword !== 'pattern');
    const leftOut = parts.map((part) => causeOf({ statement: part, source })).find(Boolean);
    return leftOut ? { ...type, leftOut } : type;
  }

  /** RFC 7950 7.3: a typedef takes over the default and units of the one that it restricts. */
  deriveTypedef(typedef: Definition): void {
    const { source } = this;
    const stated = childOf(typedef.statement, 'type');
    if (stated && source.refused.has(stated)) return;
    const type = stated ? this.derive(stated) : anyType;
    this.lineages.count(type?.typedefs.length ?? 0, typedef.statement);
    const base = stated && source.targets.get(stated);
    const ownDefault = childOf(typedef.statement, 'default');
    typedef.type = type && { ...type, typedefs: [typedef.id, ...type.typedefs] };
    typedef.default = ownDefault ? { statement: ownDefault, source } : base?.default;
    typedef.units = argumentOf(typedef.statement, 'units') ?? base?.units;
  }
}
