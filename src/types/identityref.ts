import { splitName } from '../base/names';
import { quote } from '../base/wording';
import { Refusal, type TypeEnvironment } from './codec';
import type { Scalar } from './scalar';
import type { Identity, IdentityrefType } from './type';

const indexes = new WeakMap<TypeEnvironment['identities'], { size: number; byName: Map<string, Identity[]> }>();

function identitiesNamed(name: string, identities: TypeEnvironment['identities']): readonly Identity[] | undefined {
  let index = indexes.get(identities);
  // Modules that are loaded later bring more identities.
  if (index?.size !== identities.size) {
    const byName = new Map<string, Identity[]>();
    for (const identity of identities.values())
      byName.set(identity.name, [...(byName.get(identity.name) ?? []), identity]);
    index = { size: identities.size, byName };
    indexes.set(identities, index);
  }
  return index.byName.get(name);
}

export function identityrefScalar({ bases }: IdentityrefType, env: TypeEnvironment): Scalar {
  const baseIds = bases.map(({ id }) => id);
  const expected = `an identity derived from ${baseIds.map(quote).join(' and ')}`;
  const unknown = new Refusal(expected);
  const unqualified = new Refusal(`${expected}, written as "module:name"`);

  /** RFC 7950 9.10.2: derived from all the bases, and so never a base itself. */
  function fits(identity: Identity | undefined): identity is Identity {
    if (identity === undefined) return false;
    for (let i = 0; i < baseIds.length; i++) if (!identity.ancestors.has(baseIds[i]!)) return false;
    return identity.gate === undefined || identity.gate(env.isOn);
  }

  function inModule(module: string | undefined, name: string): string | Refusal {
    const identity = module === undefined ? undefined : env.identities.get(`${module}:${name}`);
    return fits(identity) ? identity.id : unknown;
  }

  function readBare(name: string): string | Refusal {
    const namesakes = identitiesNamed(name, env.identities);
    if (!namesakes) return unknown;
    for (const identity of namesakes) if (identity.module === env.module && fits(identity)) return identity.id;
    const foreign = namesakes.filter(fits);
    if (foreign.length === 0) return unknown;
    return foreign.length === 1 && !env.strict ? foreign[0]!.id : unqualified;
  }

  function read(input: unknown): string | Refusal {
    if (typeof input !== 'string') return unknown;
    const identity = env.identities.get(input);
    if (identity !== undefined) return fits(identity) ? identity.id : unknown;
    if (!input.includes(':')) return readBare(input);
    if (env.strict) return unknown;
    const [prefix, name] = splitName(input);
    return inModule(prefix ? env.moduleNamed(prefix) : undefined, name);
  }

  return {
    read,
    readText(text, prefixes) {
      if (text.startsWith(':')) return unknown;
      const [prefix, name] = splitName(text);
      const module = prefixes(prefix);
      const value = inModule(module, name);
      const isSettled = env.strict || value !== unknown || (prefix !== '' && module !== undefined);
      return isSettled ? value : read(text);
    },
  };
}
