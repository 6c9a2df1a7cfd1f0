import type { Limits } from '../../base/limits';
import { type Prefixes, splitName } from '../../base/names';
import { closestName, listNames, quote } from '../../base/wording';
import type { Schema } from '../../schema/nodes';
import { Refusal } from '../../types/codec';
import { LONGEST_PATTERN } from '../../types/expectations';
import { completion } from '../../types/pattern/completion';
import { scalarsOf } from '../../types/scalars';
import { likelyValuesOf } from '../../types/standard/examples';
import { derivesFromAll, type Identity, type Type } from '../../types/type';
import type { Shape } from '../shape/shape';
import { type Explanation, importOnlyDefiners, whyModuleIsAbsent } from './absent-modules';

const MOST_LISTED = 5;
const LONGEST_MENDED = 100;

/** The identities that a leaf takes, found once however many of its values are wrong. */
const identitiesTaken = new WeakMap<Shape, readonly Identity[]>();

function identitiesOf(shape: Shape): readonly Identity[] {
  let taken = identitiesTaken.get(shape);
  if (!taken) {
    const { identities, isOn } = shape.shapes.schema;
    const types = scalarsOf(shape.node.type).filter((type) => type.base === 'identityref');
    taken = [...identities.values()].filter(
      (identity) => types.some(({ bases }) => derivesFromAll(identity, bases)) && (identity.gate?.(isOn) ?? true),
    );
    identitiesTaken.set(shape, taken);
  }
  return taken;
}

/** How to write an identity, for one who wrote the prefix `given`. XML has `prefixes`, and JSON and YAML have none. */
function rightForm({ modules }: Schema, module: string, name: string, given: string, prefixes?: Prefixes): string {
  if (!prefixes) return quote(module ? `${module}:${name}` : name);
  const { prefix = module, namespace = '' } = modules.get(module) ?? {};
  const declared = [given, prefix].find((each) => prefixes(each) === module);
  if (declared !== undefined) return quote(declared ? `${declared}:${name}` : name);
  return `${quote(`${prefix}:${name}`)}, with xmlns:${prefix}="${namespace}" on the element`;
}

function whyNoIdentity(shape: Shape, text: string, prefixes: Prefixes | undefined): Explanation {
  const { schema, standalone } = shape.shapes;
  const [given, name] = splitName(text.trim());
  const module = prefixes ? prefixes(given) : given;
  const taken = identitiesOf(shape);
  const isMeant = (other: string): boolean => other === module || schema.modules.get(other)?.prefix === given;
  const suggest = (wanted: string | undefined): Explanation | undefined => {
    const namesakes = taken.filter((identity) => identity.name === wanted);
    const meant = namesakes.find((identity) => isMeant(identity.module)) ?? namesakes[0];
    if (!meant) return undefined;
    const question = `Did you mean ${rightForm(schema, meant.module, meant.name, given, prefixes)}?`;
    const tookPrefix = !prefixes && given !== meant.module && isMeant(meant.module);
    return {
      hint: tookPrefix ? `${question} In JSON and YAML, an identity has its module's name, not its prefix.` : question,
    };
  };

  // Only the strict dialect refuses the identities of a module that is only imported.
  const definers = schema.strict ? importOnlyDefiners(schema, 'identity', name) : [];
  const namesake = suggest(name);
  const definer = definers.find(isMeant) ?? (namesake ? undefined : definers[0]);
  if (definer) {
    const { reason, hint } = whyModuleIsAbsent(schema, definer) ?? {};
    const form = rightForm(schema, definer, name, given, prefixes);
    return { reason, hint: form === quote(text) ? hint : `${hint} Then write ${form}.` };
  }
  if (namesake) return namesake;

  const isLent = !schema.strict && schema.modules.has(module ?? '');
  const absent = given && module && !standalone && !isLent ? whyModuleIsAbsent(schema, module) : undefined;
  const exists = schema.identities.has(`${module}:${name}`);
  const names = exists ? [] : taken.map((identity) => identity.name);
  const near = suggest(closestName(name, names, Math.floor(name.length / 3)));
  if (absent || near)
    return { reason: absent?.reason, hint: [absent?.hint, near?.hint].filter(Boolean).join(' ') || undefined };
  if (given && !module) {
    return { reason: `The prefix ${quote(given)} is not declared, or no module that is loaded has its namespace.` };
  }
  if (taken.length === 0)
    return { hint: 'No module that is implemented has such an identity. Load the one that does.' };
  return {
    hint: `It would take ${listNames(
      taken.map(({ id }) => id),
      MOST_LISTED,
    )}.`,
  };
}

/** What a text becomes when a common slip is undone. */
function mendedForms(text: string): string[] {
  const digits = text.replace(/[.:-]/g, '');
  const mac = (size: number, separator: string): string =>
    digits.replace(new RegExp(`.{${size}}(?=.)`, 'g'), `$&${separator}`);
  const time = text.replace(/^(\d{4}-\d\d-\d\d) /, '$1T');
  return [
    text.trim(),
    text.toLowerCase(),
    text.toUpperCase(),
    // An address with the length of its prefix.
    ...(/^[\da-f]*[.:][\da-f.:]+\/\d+$/i.test(text) ? [text.replace(/\/\d+$/, '')] : []),
    ...(/^[\da-f]{12}$/i.test(digits) && !/^(\d+\.){3}\d+$/.test(text) ? [mac(2, ':'), mac(2, '-'), mac(4, '.')] : []),
    ...(/^\d{4}-.*T/.test(time) ? [time, `${time}Z`] : []),
  ];
}

/** Where a text leaves a pattern that is too long to show, and a value that goes on from there. */
function completionHint(
  types: readonly Type[],
  text: string,
  takes: (form: string) => boolean,
  limits: Limits,
): string | undefined {
  const [best] = types
    .flatMap((type) =>
      type.base === 'string' && !type.typedefs.some((name) => likelyValuesOf(name).length > 0) ? type.patterns : [],
    )
    .filter((pattern) => pattern.text.length > LONGEST_PATTERN && !pattern.inverted)
    .map((pattern) => completion(pattern, text, limits))
    .filter((parts) => parts !== undefined)
    .filter((parts) => takes(parts.join('')))
    .sort(([a], [b]) => b.length - a.length);
  if (!best) return undefined;
  const [start, rest] = best;
  return `The pattern ${start && rest ? `fits as far as ${quote(start)}, and ` : ''}would take ${quote(start + rest)}.`;
}

/** Why a leaf refuses a text, beyond what its type expects. Text from XML comes with `prefixes`. */
export function whyValueIsRefused(shape: Shape, text: string, prefixes: Prefixes | undefined): Explanation {
  if (text.length > LONGEST_MENDED) return {};
  const { codec, node } = shape;
  const types = scalarsOf(node.type);
  // A user's own type may do anything when it is asked.
  if (types.some(({ base }) => base === 'custom')) return {};
  const takes = (form: string): boolean =>
    !((prefixes ? codec.readText(form, prefixes) : codec.read(form)) instanceof Refusal);
  const names = types.flatMap((type) => (type.base === 'enumeration' ? type.members.map(({ name }) => name) : []));
  const meant = [...mendedForms(text), closestName(text, names)].find((form) => form && form !== text && takes(form));
  if (meant) return { hint: `Did you mean ${quote(meant)}?` };
  if (types.some(({ base }) => base === 'identityref')) return whyNoIdentity(shape, text, prefixes);
  const value = prefixes ? undefined : codec.readText(text, () => undefined);
  if (typeof value === 'number' || typeof value === 'boolean') return { hint: `Write ${value}, without quotes.` };
  return { hint: completionHint(types, text, takes, shape.shapes.schema.limits) };
}
