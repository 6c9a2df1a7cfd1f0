import type { Property, Store } from 'yang-ts';
import { decodeSegment, HttpError } from '../http/exchange';
import { childNamed, isOperation, type Schema, type SchemaNode } from '../resources/schema';

/** What a resource path names in the schema (RFC 8040 3.5.3). The datastore has no node. */
export interface Target {
  readonly path: string;
  readonly node: SchemaNode | undefined;
  readonly parent: Target | undefined;
  /** A list or leaf-list that is named without keys. */
  readonly isCollection: boolean;
}

const DATASTORE: Target = { path: '', node: undefined, parent: undefined, isCollection: false };

export function notFound(path: string): HttpError {
  return new HttpError(404, `There is no resource at "${path}".`, 'invalid-value');
}

export function findTarget(schema: Schema, path: string, from = DATASTORE): Target {
  let parent = from;
  for (const segment of path.split('/').slice(1)) {
    const member = decodeSegment(segment.split('=')[0]!);
    const node = isOperation(parent.node) ? undefined : childNamed(parent.node ?? schema, member);
    if (!node) {
      const hint = parent.node || member.includes(':') ? '' : ' A top node is named as "module:name".';
      throw new HttpError(404, `The schema has no "${member}" at "${parent.path || '/'}".${hint}`, 'invalid-value');
    }
    if (parent.isCollection) throw needsInstance(parent);
    const isCollection = node.kind.endsWith('list') && !segment.includes('=');
    parent = { path: `${parent.path}/${segment}`, node, parent, isCollection };
  }
  return parent;
}

export function needsInstance({ path }: Target): HttpError {
  return new HttpError(400, `"${path}" must name one instance, with its key after "=".`, 'invalid-value');
}

/** The node of a target, if every entry and presence container down to it exists. */
export function requireNode(store: Store, target: Target): Property {
  const node = store.resource(target.path || '/');
  if (!node) throw notFound(target.path);
  for (let step: Target | undefined = target; step; step = step.parent) {
    if (step.node?.presence && !store.resource(step.path)?.active) throw notFound(step.path);
  }
  return node;
}

/** RFC 8040 4.6: a patch must not create its target. A non-presence container is there whenever its parent is. */
export function requirePatchable(store: Store, target: Target): void {
  const node = requireNode(store, target);
  if (target.node && target.node.kind !== 'container' && !node.active) throw notFound(target.path);
}
