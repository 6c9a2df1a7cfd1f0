import { YangError } from 'yang-ts';
import { listNames } from '../../base/wording';
import type { Module } from '../../schema/link/module';
import type { Schema } from '../../schema/nodes';
import type { Shape } from '../../tree/shape/shape';
import { scalarsOf } from '../../types/scalars';

/** The published modules that hold the identities of a base, and that the base's own module does not import. */
const COMPANIONS = new Map([
  ['ietf-interfaces:interface-type', 'iana-if-type'],
  ['ietf-hardware:hardware-class', 'iana-hardware'],
]);

/** The modules that are not implemented, and have identities that derive from `base`. */
function modulesWith(base: string, { modules, implemented }: Schema): string[] {
  const imported = ([...modules.values()] as Module[])
    .filter((module) => module.definitionsOf('identity').some(({ identity }) => identity?.ancestors.has(base)))
    .map(({ name }) => name);
  return [...imported, COMPANIONS.get(base) ?? []].flat().filter((name) => !implemented.has(name));
}

/** The usual cause is that the identities are in a module which is not implemented (RFC 7950 9.10.2). */
export function valuelessWarning(schema: Schema, leaves: readonly Shape[]): YangError {
  const types = leaves.flatMap(({ node }) => scalarsOf(node.type));
  const bases = [
    ...new Set(types.flatMap((type) => (type.base === 'identityref' ? type.bases.map(({ id }) => id) : []))),
  ];
  const helpful = new Set(bases.flatMap((base) => modulesWith(base, schema)));
  const barren = bases.filter((base) => modulesWith(base, schema).length === 0);
  const hints = [
    helpful.size > 0 && `For their identities, add the modules ${listNames(helpful, Infinity)}.`,
    barren.length > 0 && `No module here has an identity that derives from ${listNames(barren)}.`,
  ];
  const message = `No value was found for ${listNames(new Set(leaves.map(({ name }) => name)))}.`;
  return new YangError({ code: 'no-sample-value', message, hint: hints.filter(Boolean).join(' ') || undefined });
}
