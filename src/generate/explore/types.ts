import type { Schema } from '../../schema/nodes';
import { argumentOf } from '../../syntax/statement';
import { formatBounds } from '../../types/bounds';
import type { Type } from '../../types/type';
import type { CatalogType, Fact } from '../catalog/catalog';
import { identitiesOf } from '../shared/members';
import { factsOf } from './facts';

function restrictionsOf(type: Type): Fact[] {
  const digits = type.base === 'decimal64' ? type.fractionDigits : undefined;
  const patterns = type.base === 'string' ? type.patterns : [];
  return factsOf({
    Range: 'range' in type && formatBounds(type.range, digits),
    'Fraction digits': digits?.toString(),
    Length: 'length' in type && type.length && formatBounds(type.length),
    Pattern: patterns.filter(({ inverted }) => !inverted).map(({ text }) => text),
    'Must not match': patterns.filter(({ inverted }) => inverted).map(({ text }) => text),
    Base: type.base === 'identityref' && type.bases.map(({ id }) => id),
    Path: type.base === 'leafref' && type.path.argument,
    'Require instance': 'requireInstance' in type && type.requireInstance === false && 'false',
  });
}

/** Describes the types of one schema, each once. */
export class TypeDescriber {
  private readonly known = new Map<Type, CatalogType>();
  private readonly identitiesByBases = new Map<string, Fact[]>();

  constructor(private readonly schema: Schema) {}

  describe(type: Type): CatalogType {
    let described = this.known.get(type);
    if (described) return described;
    const base = type.base === 'custom' ? type.name : type.base;
    const members = type.base === 'union' ? type.members : type.base === 'leafref' && type.target ? [type.target] : [];
    described = {
      name: type.typedefs[0] ?? base,
      base,
      through: type.typedefs.slice(1),
      restrictions: restrictionsOf(type),
      values: this.valuesOf(type),
      members: members.map((member) => this.describe(member)),
    };
    this.known.set(type, described);
    return described;
  }

  private valuesOf(type: Type): Fact[] {
    const { schema, identitiesByBases } = this;
    if (type.base === 'enumeration' || type.base === 'bits') {
      const enabled = type.members.filter(({ gate }) => gate?.(schema.isOn) ?? true);
      return enabled.map(({ name, statement }) => [name, argumentOf(statement, 'description') ?? '']);
    }
    if (type.base !== 'identityref') return [];
    const bases = type.bases.map(({ id }) => id).join();
    const describe = (id: string): Fact => [id, argumentOf(schema.identities.get(id)!.statement, 'description') ?? ''];
    if (!identitiesByBases.has(bases)) identitiesByBases.set(bases, identitiesOf(type, schema).map(describe));
    return identitiesByBases.get(bases)!;
  }
}
