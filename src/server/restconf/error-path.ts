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
function pathOf(root: Shape, error: YangError): DataPath {
  const parsed = dataPathOfError(error);
  if (parsed?.every(({ shape }) => shape.shapes === root.shapes)) return parsed;
  return readIdentifier(root, error.path ?? '', { side: 0, wholeLists: true }).steps;
}

/** An entry that lacks a key, or has one with both kinds of quote, has no instance identifier. */
function hasIdentifier({ shape, values, position }: PathStep): boolean {
  if (shape.kind === 'message' && shape.node.kind === 'notification') return false;
  return position === undefined ? values.every(fitsOneLiteral) : shape.kind !== 'list' || keysOf(shape).length === 0;
}

/** As much of a path as an instance identifier can say, in a length that suits a reply. */
function expressible(path: DataPath): DataPath {
  const steps: PathStep[] = [];
  for (const step of path) {
    const above = steps.at(-1);
    if (step.values.join().length > LONGEST_TOLD || !hasIdentifier(step) || (above && isCollection(above))) break;
    // RFC 8040 3.6.3: the path of a parameter starts at "input".
    if (isOperation(step.shape)) steps.length = 0;
    steps.push(step);
  }
  return steps;
}

const isOperation = ({ kind }: PathShape): boolean => kind === 'operation' || kind === 'message';
const localName = (shape: PathShape): string => (isOperation(shape) ? 'input' : shape.name);
/** XML reserves the prefixes that start with "xml". */
const prefixOf = (module: string): string => module.replace(/^xml/i, '_$&');

function print(path: DataPath, name: (shape: PathShape) => string): string {
  return replaceIllegalCharacters(printIdentifier(path, { name }));
}

/** The `error-path` of a fault (RFC 8040 7.1). In XML, the name of each module serves as its prefix. */
export function errorPath(root: Shape, error: YangError): Prefixed | undefined {
  const path = expressible(pathOf(root, error));
  if (path.length === 0) return undefined;
  // A key may be an identity, whose module needs a prefix too.
  const names = path.flatMap(({ shape, values }) => [
    shape.module,
    ...values.map((value) => (typeof value === 'string' ? value.split(':')[0]! : '')),
  ]);
  const modules = names.flatMap((name) => root.shapes.schema.modules.get(name) ?? []);
  return new Prefixed(
    print(path, (shape) => (isOperation(shape) ? `${shape.module}:input` : shape.member)),
    print(path, (shape) => `${prefixOf(shape.module)}:${localName(shape)}`),
    new Map(modules.map(({ name, namespace }) => [prefixOf(name), namespace || `urn:${name}`])),
  );
}
