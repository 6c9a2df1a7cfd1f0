import { YangError } from 'yang-ts';
import {
  type Cursor,
  checkInputSize,
  guardingStack,
  type Members,
  type ProtocolFormat,
  type QualifiedName,
  quote,
  type Source,
  sourceOf,
} from '#engine';

/** Reads what a client sent, in the dialect and under the limits of the datastore that `node` is in. */
export function readSource<Result>(node: Cursor, text: string, read: (source: Source) => Result): Result {
  const { limits } = node.datastore;
  return guardingStack(limits, () => {
    checkInputSize(text, limits);
    return read(sourceOf(text, { strict: node.shape.shapes.schema.strict, limits }));
  });
}

/**
 * The children of a node, or the input of an operation, in the form that edits take. Their values are not yet checked.
 * @param envelope The one node that must stand around them.
 */
export function readMembers(node: Cursor, text: string, format: ProtocolFormat, envelope?: QualifiedName): Members {
  const { shape, datastore } = node;
  const parent = shape.layout.messages?.[0] ?? shape;
  const members = readSource(node, text, (source) =>
    format.readMembers(source, parent, node.path, datastore.tree.content, envelope),
  );
  if (members) return members;
  const wanted = envelope ? `${quote(envelope.name)} of the module ${quote(envelope.module)}` : 'one data node';
  throw new YangError({ code: 'bad-body', tag: 'malformed-message', message: `The body must hold only ${wanted}.` });
}
