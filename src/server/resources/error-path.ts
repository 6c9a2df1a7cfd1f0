import type { YangError } from 'yang-ts';
import {
  type DataPath,
  dataPathOfError,
  fitsOneLiteral,
  isCollection,
  keysOf,
  type PathShape,
  type PathStep,
  Prefixed,
  printIdentifier,
  readIdentifier,
  replaceIllegalCharacters,
  type Shape,
} from '#engine';
import { LONGEST_TOLD } from '../http/failures';

/** An error that a binding made has only the text of its path. So, in effect, has one that is about other data. */
function pathOf(root: Shape, error: YangError): DataPath<Shape> {
  const parsed = dataPathOfError(error) as DataPath<Shape> | undefined;
  if (parsed?.every(({ shape }) => shape.outermost === root.shapes)) return parsed;
  return readIdentifier(root, error.path ?? '', { side: 0, wholeLists: true }).steps;
}

/** An entry that lacks a key, or has one with both kinds of quote, has no instance identifier. */
function hasIdentifier({ shape, values, position }: PathStep): boolean {
  if (shape.kind === 'message' && shape.node.kind === 'notification') return false;
  return position === undefined ? values.every(fitsOneLiteral) : shape.kind !== 'list' || keysOf(shape).length === 0;
}

/** As much of the path of a fault as an instance identifier can say, in a length that suits a reply. */
export function expressiblePath(root: Shape, error: YangError): DataPath<Shape> {
  const steps: PathStep<Shape>[] = [];
  for (const step of pathOf(root, error)) {
    const above = steps.at(-1);
    if (step.values.join().length > LONGEST_TOLD || !hasIdentifier(step) || (above && isCollection(above))) break;
    steps.push(step);
  }
  return steps;
}

export const isOperationStep = ({ kind }: PathShape): boolean => kind === 'operation' || kind === 'message';
/** XML reserves the prefixes that start with "xml". */
const prefixOf = (module: string): string => module.replace(/^xml/i, '_$&');

function print(path: DataPath, name: (shape: PathShape) => string): string {
  return replaceIllegalCharacters(printIdentifier(path, { name }));
}

/**
 * A path as the value of an element. In XML, the name of each module serves as its prefix.
 * @param operationName What an rpc or an action is called in it, in place of its own name.
 */
export function prefixedPath(root: Shape, path: DataPath, operationName?: string): Prefixed {
  const localName = (shape: PathShape): string => (isOperationStep(shape) && operationName) || shape.name;
  // A key may be an identity, whose module needs a prefix too.
  const names = path.flatMap(({ shape, values }) => [
    shape.module,
    ...values.map((value) => (typeof value === 'string' ? value.split(':')[0]! : '')),
  ]);
  const modules = names.flatMap((name) => root.shapes.module(name) ?? []);
  return new Prefixed(
    print(path, (shape) => (isOperationStep(shape) ? `${shape.module}:${localName(shape)}` : shape.member)),
    print(path, (shape) => `${prefixOf(shape.module)}:${localName(shape)}`),
    new Map(modules.map(({ name, namespace }) => [prefixOf(name), namespace || `urn:${name}`])),
  );
}
