import {
  type Cursor,
  type DataPath,
  propertyOf,
  resourceAt,
  resourceSteps,
  type Shape,
  splitName,
  storedAt,
} from '#engine';
import { decodeSegment, type Exchange, HttpError } from '../http/exchange';
import { absentContainer, Target } from '../resources/target';
import type { Service } from './service';

export function notFound(path: string): HttpError {
  return new HttpError(404, `There is no resource at "${path}".`, 'invalid-value');
}

export function needsInstance(path: string): HttpError {
  return new HttpError(400, `"${path}" must name one instance, with its key after "=".`, 'invalid-value');
}

/** The first steps of a path, as the client wrote them. */
const firstSteps = (path: string, count: number): string => path.split('/', count + 1).join('/');

/** RFC 8040 3.5.3: a name has its module at the top and where the module changes, in either dialect. */
function findChild(parent: Shape, segment: string, above: DataPath<Shape>, path: string): Shape {
  const member = decodeSegment(segment);
  const [module, name] = member.includes(':') ? splitName(member) : [parent.module, member];
  const child = parent.layout.along(above).named(name, module);
  if (child && child.kind !== 'message') return child;
  const hint = parent.kind !== 'root' || member.includes(':') ? '' : ' A top node is named as "module:name".';
  const place = firstSteps(path, parent.depth) || '/';
  throw new HttpError(404, `The schema has no "${member}" at "${place}".${hint}`, 'invalid-value');
}

/** Reads the path below `/restconf/data` or `/restconf/operations`. The empty path names the datastore. */
export function findTarget(root: Shape, path: string): Target {
  let target = new Target(root, [], '');
  for (const step of resourceSteps(root, path, (...step) => findChild(...step, path))) {
    if (target.isCollection) throw needsInstance(target.text);
    target = new Target(root, [...target.steps, step], firstSteps(path, target.steps.length + 1));
  }
  return target;
}

/** The target of the parent, for any target but the datastore. */
export function parentOf(root: Shape, { steps, text }: Target): Target {
  return new Target(root, steps.slice(0, -1), firstSteps(text, steps.length - 1));
}

/** Refuses a target that is, or lies below, a presence container that does not exist. */
export function requireContainers(node: Cursor | undefined, target: Target): void {
  const absent = absentContainer(node);
  if (absent) throw notFound(firstSteps(target.text, absent.shape.depth));
}

/** The node of a target that is to be written, if every entry and presence container down to it exists. */
export function requireNode(root: Cursor, target: Target): Cursor {
  const node = resourceAt(root, target.path);
  if (!node) throw notFound(target.text);
  requireContainers(storedAt(root, target.path), target);
  return node;
}

/** Refuses a write that access control denies whatever the data is, before any answer can depend on that. */
export function requireWritable({ served }: Service, { user, method }: Exchange, target: Target): void {
  const rights = served.rightsOf(user);
  rights?.requireCounterpart(method === 'PUT' && target.isDatastore ? 'copy-config' : 'edit-config');
  rights?.requireTarget(target.path, method === 'DELETE' ? 'delete' : 'merge');
}

/** RFC 8040 4.6: a patch must not create its target. A non-presence container is there whenever its parent is. */
export function requirePatchable(root: Cursor, target: Target): void {
  const node = requireNode(root, target);
  if (!target.isDatastore && target.shape.kind !== 'container' && !propertyOf(node).active) throw notFound(target.text);
}
