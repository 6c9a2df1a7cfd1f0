import { join } from 'node:path';
import type { Registry } from 'yang-ts';
import { type AccessControl, NACM, NACM_FOLDER, schemaOf } from '#engine';
import { badOption, type ServerOptions } from './options';

/** The folder of our own ietf-netconf-acm, for the `search` of a registry whose modules import that. */
export const nacmFolder: string = NACM_FOLDER;

const USUAL_RECOVERY_USER = 'recovery';

/** The name of the recovery user, if the option turns access control on. */
export function recoveryUserOf({ nacm }: Pick<ServerOptions, 'nacm'>): string | undefined {
  if (nacm === undefined || nacm === false) return undefined;
  const name = nacm === true ? USUAL_RECOVERY_USER : (nacm?.recoveryUser ?? USUAL_RECOVERY_USER);
  const isKnown =
    nacm === true || (nacm?.constructor === Object && Object.keys(nacm).every((key) => key === 'recoveryUser'));
  if (isKnown && typeof name === 'string' && name !== '') return name;
  throw badOption('The option "nacm" must be true, false or { recoveryUser: name }.');
}

/** Implements ietf-netconf-acm: the copy that the registry has or can find, or else ours. */
export function implementNacm(registry: Registry): void {
  if (schemaOf(registry).implemented.has(NACM)) return;
  try {
    registry.import(NACM);
  } catch (error) {
    if ((error as { code?: unknown }).code !== 'module-not-found') throw error;
    registry.import(join(nacmFolder, `${NACM}.yang`));
  }
}

/** Makes the module's counters show the denials of a server. */
export function bindDenials(registry: Registry, { denials }: AccessControl): void {
  const names = Object.keys(denials) as (keyof typeof denials)[];
  registry.import(NACM).bind(Object.fromEntries(names.map((name) => [`/nacm/${name}`, () => denials[name] % 2 ** 32])));
}
