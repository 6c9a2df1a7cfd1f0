import type { Cursor } from '../../datastore/cursor';
import type { Property } from '../nodes/property';

export type PropertyKind = 'property' | 'container' | 'list' | 'item' | 'method' | 'notification' | 'store' | 'model';

/** The classes that stand for nodes. Each adds itself, since a cursor cannot import what is built on it. */
export const propertyClasses = {} as Record<PropertyKind, new (cursor: Cursor) => Property>;

/** On a data object, this key gives its `Property`. */
export const PROPERTY = Symbol.for('property');

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');
