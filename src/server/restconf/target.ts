import type { Property, Registry, Store } from 'yang-ts';
import { HttpError } from '../exchange';

export type Schema = Registry['compiled'];
export type SchemaNode = Schema['children'][number];

/** What a resource path names in the schema (RFC 8040 3.5.3). The datastore has no node. */
export interface Target {
  readonly path: string;
  readonly node: SchemaNode | undefined;
  readonly parent: Target | undefined;
  /** A list or leaf-list that is named without keys. */
  readonly isCollection: boolean;
}

export const DATASTORE: Target = { path: '', node: undefined, parent: undefined, isCollection: false };

export const isOperation = (node: SchemaNode | undefined): boolean => node?.kind === 'rpc' || node?.kind === 'action';
export const qualifiedName = ({ module, name }: SchemaNode): string => `${module.name}:${name}`;

/** The children as data has them: without choices, cases and notifications. */
export function childrenOf({ children }: Schema | SchemaNode): SchemaNode[] {
  return children
    .filter(({ enabled, kind }) => enabled && kind !== 'notification')
    .flatMap((child) => (child.kind === 'choice' || child.kind === 'case' ? childrenOf(child) : child));
}

const childrenByName = new WeakMap<Schema | SchemaNode, Map<string, SchemaNode>>();

export function childNamed(parent: Schema | SchemaNode, member: string): SchemaNode | undefined {
  let children = childrenByName.get(parent);
  if (!children) {
    children = new Map(childrenOf(parent).map((child) => [qualifiedName(child), child]));
    childrenByName.set(parent, children);
  }
  return children.get(member.includes(':') || !('module' in parent) ? member : `${parent.module.name}:${member}`);
}

export function decodeSegment(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new HttpError(400, `"${text}" is not percent-encoded UTF-8.`, 'invalid-value');
  }
}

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
