// Finding out what a device has mounted (RFC 8528).

import { type Registry, YangError } from 'yang-ts';
import { mountPointsOf, type Shape, schemaOf } from '#engine';
import type { Settings } from '../setup/options';
import type { DeviceModules } from './modules';
import { descendants, libraryEntriesIn, moduleIdIn, rawNodeOf } from './raw-nodes';

const SCHEMA_MOUNT = 'ietf-yang-schema-mount';
/** A device could invent mounts inside mounts without end. */
const MOST_LEVELS = 8;

/** The nodes from the top down to a mount point. It is empty for the top itself. */
export type Route = readonly Shape[];

/** Asks the device for all that `describersAt` names, in one document. It gives nothing if the device refuses. */
export type DescribeMounts = (routes: readonly Route[]) => Promise<string | undefined>;

/** The library at the top is left out, since `mountFrom` would take it for that of a mount which has none. */
export function describersAt(route: Route): { module: string; name: string }[] {
  const libraries = route.length > 0 ? ['yang-library', 'modules-state'] : [];
  return [
    { module: SCHEMA_MOUNT, name: 'schema-mounts' },
    ...libraries.map((name) => ({ module: 'ietf-yang-library', name })),
  ];
}

function routesIn(registry: Registry): Route[] {
  const routes = mountPointsOf(registry.shapes).map((point) => point.lineage());
  return [...new Map(routes.map((route) => [route.map(({ member }) => member).join('/'), route])).values()];
}

/**
 * A device's registry with its mounts, and the text that describes those. Each round finds the mounts inside those of
 * the round before. Mounts that cannot be made are a warning, as the rest of the device can be used without them.
 */
export async function registryWithMounts(
  modules: DeviceModules,
  { limits, onWarning }: Settings,
  describe: DescribeMounts,
): Promise<[Registry, mountsFile: string | undefined]> {
  let registry = await modules.registry();
  let mountsFile: string | undefined;
  const declared = schemaOf(registry).implemented.has(SCHEMA_MOUNT) && (await describe([[]]));
  if (!declared || descendants(rawNodeOf(declared, limits), 'mount-point').length === 0) return [registry, undefined];
  for (let level = 0, asked = 0; level < MOST_LEVELS; level++) {
    const routes = routesIn(registry);
    if (routes.length <= asked) break;
    asked = routes.length;
    const text = await describe([[], ...routes]);
    const listed = libraryEntriesIn(text ? rawNodeOf(text, limits) : undefined).map(moduleIdIn);
    if (!text || listed.length === 0) break;
    const next = await modules.registry(listed);
    try {
      next.mountFrom(text, { file: 'mounts' });
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      const message = `The device's mounts cannot be made, so the data in them cannot be read. ${error.reason}`;
      onWarning(new YangError({ code: 'bad-mount', message, cause: error }));
      break;
    }
    [registry, mountsFile] = [next, text];
  }
  return [registry, mountsFile];
}
