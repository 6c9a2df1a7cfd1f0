import { quote } from '../../base/wording';
import { modulesTargetedBy } from '../draft/targets';
import type { Definition, Module } from '../link/module';
import { linksLate, type Report } from '../report';
import { modulesThatMayReachOut } from './mentions';
import { type Reach, reachOf, reachOfBodies } from './reach';

export interface Implemented {
  /** By name, in the order in which their nodes come. */
  readonly modules: ReadonlyMap<string, Module>;
  /** The same, as a list. It also has every nameless module, of which there may be several. */
  readonly ordered: readonly Module[];
  /** The names of the modules whose identities are defaults. */
  readonly identityModules: ReadonlySet<string>;
}

/** The modules that were asked for, and those that they augment, deviate or point into (RFC 7950 5.6.5). */
export function implementedFor(
  asked: readonly Module[],
  loaded: readonly Module[],
  complexTypes: readonly Definition[],
  report: Report,
): Implemented {
  const modules = new Map<string, Module>();
  for (const module of asked) {
    const other = modules.get(module.name);
    if (module.name && other && other !== module) {
      const message = `Only one revision of ${quote(module.name)} can be implemented, and ${other.revision ?? 'another'} is.`;
      report.error(module.statement, 'duplicate-module', message);
    } else modules.set(module.name, module);
  }
  const ordered = [...new Set(asked.filter((module) => !module.name || modules.get(module.name) === module))];
  const identityModules = new Set<string>();
  const need = (module: Module): void => {
    if (modules.has(module.name)) return;
    modules.set(module.name, module);
    ordered.push(module);
  };
  const follow = (reach: Reach): void => {
    reach.referred.forEach(need);
    for (const name of reach.identityModules) identityModules.add(name);
  };
  let hasInstances = false;
  for (let done = 0; done < ordered.length; ) {
    for (let i = done; i < ordered.length; i++) modulesTargetedBy(ordered[i]!).forEach(need);
    const isImplemented = ({ name }: Module): boolean => modules.has(name);
    const mayReachOut =
      linksLate(report) && complexTypes.length === 0 ? modulesThatMayReachOut(loaded, isImplemented) : undefined;
    const wave = ordered
      .slice(done)
      .filter((module) => mayReachOut?.has(module) ?? true)
      .map(reachOf);
    done = ordered.length;
    wave.forEach(follow);
    if (hasInstances || !wave.some((reach) => reach.hasInstances)) continue;
    hasInstances = true;
    follow(reachOfBodies(complexTypes));
  }
  return { modules, ordered, identityModules };
}
