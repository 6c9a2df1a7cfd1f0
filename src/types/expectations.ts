// How a refusal words what a string type or a union expects. All of it runs only once a message is needed.
import { splitName } from '../base/names';
import { quote } from '../base/wording';
import { formatBounds } from './bounds';
import { Refusal, type TypeEnvironment } from './codec';
import type { Scalar } from './scalar';
import { likelyValuesOf } from './standard/examples';
import type { PatternRestriction, StringType, Type } from './type';

/** A longer pattern tells a reader nothing, so the message says where it is written. */
export const LONGEST_PATTERN = 240;
const MOST_MEMBERS = 6;

type Takes = (text: string) => boolean;

/** A typedef as modules write it, such as `inet:ipv4-address`. */
function nameOf(typedef: string, env: TypeEnvironment): string {
  const [module, name] = splitName(typedef);
  return module ? `${env.prefixOf?.(module) || module}:${name}` : name;
}

/** The name of a type with values that it takes, if `typedef`, which it derives from, is a well-known one. */
function byExample(
  { typedefs }: Type,
  typedef: string | undefined,
  takes: Takes,
  env: TypeEnvironment,
): string | undefined {
  if (typedef === undefined) return undefined;
  const examples = likelyValuesOf(typedef).filter(takes);
  if (examples.length === 0) return undefined;
  const [nearest = typedef] = typedefs;
  const origin = nearest === typedef ? '' : ` (${nameOf(typedef, env)})`;
  return `a valid ${nameOf(nearest, env)}${origin}, such as ${examples.map(quote).join(' or ')}`;
}

function showPattern({ text, at }: PatternRestriction): string {
  if (text.length <= LONGEST_PATTERN) return `"${text}"`;
  return `on line ${at.line} of ${at.file?.split(/[\\/]/).at(-1) ?? 'its module'}`;
}

/** What a value must be, given that it fails `pattern`. Without one, it matches them all and still means nothing. */
export function expectedString(
  type: StringType,
  pattern: PatternRestriction | undefined,
  takes: Takes,
  env: TypeEnvironment,
): string {
  const { typedefs } = type;
  const [nearest] = typedefs;
  // An example does not explain a pattern that was added to a well-known type, so only the pattern's own typedef counts.
  const owner = pattern ? typedefs.at(-1 - pattern.typedefsBelow) : nearest;
  const shown = byExample(type, owner, takes, env);
  if (shown) return shown;
  const name = nearest && `a valid ${nameOf(nearest, env)}`;
  if (!pattern) return name ?? 'a string';
  const rule = `${pattern.inverted ? 'does not match' : 'matches'} the pattern ${showPattern(pattern)}`;
  return name ? `${name} that ${rule}` : `a string that ${rule}`;
}

function expectedMember(type: Type, { read }: Scalar, env: TypeEnvironment): string {
  if (type.base === 'string' && type.patterns.length > 0)
    return expectedString(type, type.patterns.at(-1), (text) => !(read(text) instanceof Refusal), env);
  if (type.base === 'string' && type.length) return `a string of length ${formatBounds(type.length)}`;
  const refusal = type.base === 'custom' ? undefined : read([[]]);
  if (refusal instanceof Refusal) return refusal.expected;
  return `a valid ${type.typedefs[0] ? nameOf(type.typedefs[0], env) : type.base}`;
}

/** What a value must be, given that each of the members refuses it. */
export function expectedUnion(
  union: Type,
  members: readonly Type[],
  scalars: readonly Scalar[],
  env: TypeEnvironment,
): string {
  let type = union;
  while (type.base === 'leafref' && type.target) type = type.target;
  const takes: Takes = (text) => scalars.some(({ read }) => !(read(text) instanceof Refusal));
  const known = type.typedefs.find((typedef) => likelyValuesOf(typedef).length > 0);
  const shown = members.every(({ base }) => base === 'string') && byExample(type, known, takes, env);
  if (shown) return shown;
  const descriptions = members.slice(0, MOST_MEMBERS).map((member, i) => expectedMember(member, scalars[i]!, env));
  const others = members.length - descriptions.length;
  if (others > 0) descriptions.push(`a value of ${others} more type${others > 1 ? 's' : ''}`);
  const list = [...new Set(descriptions)].join(', or ');
  return type.typedefs[0] ? `a valid ${nameOf(type.typedefs[0], env)}: ${list}` : list;
}
