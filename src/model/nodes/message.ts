import { guardingStack } from '../../base/limits';
import { PlainWriter } from '../../codec/output/plain-writer';
import { chosenCase } from '../../compat/live/cases';
import type { Cursor } from '../../datastore/cursor';
import { annotator, rewrite } from '../../datastore/errors';
import type { Data, WriteOptions } from '../../datastore/options';
import { Builder } from '../../tree/edit/builder';
import { checkMessage, whileInPlace } from '../../tree/edit/message';
import type { Shape } from '../../tree/shape/shape';
import type { Branch } from '../../tree/storage/branch';
import { Diagnostics } from '../../tree/validate/diagnostics';
import { propertyOf } from './live';

/** Checks the data of an input, an output or a notification at `cursor`, against the datastore around it. */
export function readMessage(
  cursor: Cursor,
  shape: Shape,
  input: unknown,
  options: WriteOptions,
): { branch: Branch; data: Data } {
  const { datastore } = cursor;
  const { tree } = datastore;
  const parent = cursor.owner!.branch;
  if (!parent) throw propertyOf(cursor).error('The node that it belongs to does not exist.');
  const diagnostics = new Diagnostics(datastore.limits);
  const builder = new Builder(diagnostics, tree.shapes.schema.strict, datastore.buildOptions(options));
  const branch = guardingStack(datastore.limits, () =>
    builder.branch(parent, shape, builder.filter(parent, shape, input) ?? {}),
  );
  if (branch) checkMessage(tree, parent, branch, diagnostics);
  try {
    diagnostics.throwIfAny(annotator(datastore, shape.node.kind));
  } catch (error) {
    throw rewrite(error);
  }
  const writer = new PlainWriter(tree, datastore.outputRules());
  const data = whileInPlace(parent, branch!, () => writer.branch(branch!));
  const chosen = chosenCase(branch);
  return { branch: branch!, data: chosen ? Object.defineProperty(data, '@choice', { value: chosen }) : data };
}
