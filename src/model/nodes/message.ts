import { withLimits } from '../../base/limits';
import { PlainWriter } from '../../codec/output/plain-writer';
import type { Cursor } from '../../datastore/cursor';
import { Builder } from '../../tree/edit/builder';
import { checkMessage, whileInPlace } from '../../tree/edit/document';
import type { Shape } from '../../tree/shape/shape';
import type { Branch } from '../../tree/storage/branch';
import { Diagnostics } from '../../tree/validate/diagnostics';
import { compatHooks } from '../compat-hooks';
import { annotator, rewrite } from './errors';
import type { Data, WriteOptions } from './options';

/** Checks the data of an input, an output or a notification at `cursor`, against the datastore around it. */
export function readMessage(
  cursor: Cursor,
  shape: Shape,
  input: unknown,
  options: WriteOptions,
): { branch: Branch; data: Data } {
  const { session } = cursor;
  const { tree } = session;
  const parent = cursor.owner!.branch;
  if (!parent) throw cursor.property.error('The node that it belongs to does not exist.');
  const diagnostics = new Diagnostics(session.limits.errors);
  const builder = new Builder(diagnostics, tree.shapes.schema.strict, session.buildOptions(options));
  const branch = withLimits(session.limits, () =>
    builder.branch(parent, shape, builder.filter(parent, shape, input) ?? {}),
  );
  if (branch) checkMessage(tree, parent, branch, diagnostics);
  try {
    diagnostics.throwIfAny(annotator(session, shape.node.kind));
  } catch (error) {
    throw rewrite(error);
  }
  const writer = new PlainWriter(tree, session.selection());
  const data = whileInPlace(parent, branch!, () => writer.branch(branch!));
  const chosen = compatHooks.chosenCase?.(branch);
  return { branch: branch!, data: chosen ? Object.defineProperty(data, '@choice', { value: chosen }) : data };
}
