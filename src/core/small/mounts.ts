// The small core has no `mount`, so no schema of its has mounts, and nothing here is reached with one.
import type * as mounts from '../../schema/mounts';
import { refuse } from './refusal';

export const mountsAt: typeof mounts.mountsAt = () => [];

export const modulesWithMounted: typeof mounts.modulesWithMounted = ({ modules }) => modules;

export const isMounted = (): boolean => false;

export const annotationDefiner: typeof mounts.annotationDefiner = () => undefined;

const leftOut = (): never => refuse('schema mount');

export {
  leftOut as evaluateInMount,
  leftOut as MountLayout,
  leftOut as mountedSchema,
  leftOut as mountPointOf,
  leftOut as variesByInstance,
  mountsAt as mountedPaths,
};
