import { YangError } from 'yang-ts';
import {
  type Cursor,
  type DataPath,
  printRestSteps,
  readIfSound,
  resourceAt,
  restSteps,
  type Shape,
  type UriStep,
} from '#engine';
import { decodeSegment, HttpError, quoted } from '../http/exchange';
import type { Place } from '../resources/place';
import { absentContainer, Target, withResource } from '../resources/target';
import { explainName, findChildren } from './names';

function findChild(parent: Shape, segment: string, path: DataPath<Shape>): Shape {
  const spelling = decodeSegment(segment);
  if (parent.kind === 'operation')
    throw new HttpError(404, `There is nothing below the ${parent.node.kind} ${parent.name}.`);
  const place = { shape: parent, path };
  const [child, rival] = findChildren(place, spelling);
  if (child && !rival) return child;
  throw new HttpError(404, `There is no resource ${quoted(spelling)}. ${explainName(place, spelling)}`);
}

/** Checks the number of a step's keys, and gives them the one encoding that links and messages use. */
function normaliseKeys({ shape, keys }: UriStep<Shape>): UriStep<Shape> {
  const wanted = shape.layout.keys;
  if (keys.length === 0 || keys.length === wanted.length)
    return { shape, keys: keys.map((key) => encodeURIComponent(decodeSegment(key))) };
  const expected = wanted.length > 0 ? `has the keys ${wanted.map(({ name }) => name).join()}` : 'has no key';
  throw new HttpError(404, `Found the key ${quoted(keys.join())}. The list ${shape.name} ${expected}.`);
}

/** Reads a path such as `/prefix:list/key/leaf`. */
export function findTarget(root: Shape, path: string): Target {
  const steps = Array.from(restSteps(root, path, findChild), normaliseKeys);
  if (steps.length > 0) return new Target(root, steps, printRestSteps(steps));
  throw new HttpError(404, `The path names no resource. ${explainName({ shape: root, path: [] }, '')}`);
}

export const placeOf = ({ shape, steps }: Target): Place => ({ shape, path: readIfSound(steps) });

export const notFound = ({ text }: Target): HttpError => new HttpError(404, `${text} does not exist.`);

/** In REST, a key that its type refuses names an entry that does not exist. */
export function pathOf(target: Target): DataPath<Shape> {
  try {
    return target.path;
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    throw new HttpError(404, `${notFound(target).message} ${error.reason}`);
  }
}

/** Calls `action` with the target's node, even if that has no data. An entry that is not there is a 404. */
export async function withNode<Result>(
  root: Cursor,
  target: Target,
  action: (node: Cursor) => Result,
): Promise<Awaited<Result>> {
  const path = pathOf(target);
  const act = (node: Cursor | undefined): Result => {
    if (!node) throw notFound(target);
    return action(node);
  };
  // As in RESTCONF, an action is not found below an async getter.
  return await (target.isOperation ? act(resourceAt(root, path)) : withResource(root, path, act));
}

/** Whether all the presence containers above a node exist. */
export const isReachable = (node: Cursor): boolean => absentContainer(node.parent) === undefined;
