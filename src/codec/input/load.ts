import { YangError } from '../../base/error';
import type { Limits } from '../../base/limits';
import { quote } from '../../base/wording';
import { Builder, type BuildOptions } from '../../tree/edit/builder';
import { checkDocument } from '../../tree/edit/document';
import { buildFragment } from '../../tree/edit/fragment';
import { newBranch } from '../../tree/storage/branch';
import type { DataTree } from '../../tree/validate/data-tree';
import { type Annotator, Diagnostics } from '../../tree/validate/diagnostics';
import { warnOfObsolete } from '../../tree/validate/obsolete';
import { Warnings } from '../../tree/validate/warnings';
import type { DocumentReader } from '../format/data-format';
import { openEnvelope } from '../json/envelope';
import type { PlaceOptions } from './place-options';
import { Placer } from './placement';

export interface LoadSettings {
  readonly limits: Limits;
  readonly options: PlaceOptions & { readonly onWarning?: ((warning: YangError) => void) | undefined };
  readonly build: BuildOptions;
  /** The data that the references of an operation or a notification are checked against. */
  readonly datastore: DataTree | undefined;
  readonly annotator: Annotator;
}

/** Fills an empty tree with `data`, outside its journal, and checks it whole. */
export function load(
  tree: DataTree,
  data: unknown,
  options: BuildOptions,
  diagnostics: Diagnostics,
  datastore?: DataTree,
): void {
  const builder = new Builder(diagnostics, tree.shapes.schema.strict, options);
  const root = builder.branch(undefined, tree.shapes.root, openEnvelope(data, tree.content));
  if (!root) return;
  tree.plant(root);
  checkDocument(tree, builder, diagnostics, datastore);
}

/**
 * Fills an empty tree with a document as it came, which may be a fragment, a reply, or inside a wrapper.
 * @returns The function that checks the constraints.
 */
export function loadPlaced(
  tree: DataTree,
  reader: DocumentReader,
  { limits, options, build, datastore }: LoadSettings,
  diagnostics: Diagnostics,
  warnings: Warnings,
): () => void {
  const { shapes } = tree;
  const placer = new Placer(tree, reader, limits, build.force === true || tree.content !== 'config');
  const { path, input, hint, expected, isBareOk } = placer.place(options);
  // To drop all of a fragment for want of its place would pass it unchecked.
  const unknown = hint && build.unknown ? 'error' : build.unknown;
  const builder = new Builder(diagnostics, shapes.schema.strict, { ...build, unknown, warnings });
  const root = path.length > 0 ? newBranch(shapes.root, undefined) : builder.branch(undefined, shapes.root, input);
  if (!root) return () => {};
  const parent = path.length > 0 ? buildFragment(root, path, input, builder, diagnostics) : root;
  for (const [index, fault] of hint ? diagnostics.all.entries() : [])
    if (fault.code === 'unknown-member') diagnostics.all[index] = { ...fault, hint };
  for (const branch of builder.messages) {
    if (!expected || branch[0] === expected) continue;
    const message = `Found the operation ${quote(branch[0].name)}. Expected ${quote(expected.name)}.`;
    diagnostics.add({ branch, code: 'one-operation', tag: 'bad-element', message });
  }
  warnOfObsolete(root, warnings);
  tree.plant(root);
  return isBareOk ? () => {} : () => checkDocument(tree, builder, diagnostics, datastore, parent);
}

/** The faults that `check` throws, where they are faults of the data all the same, or else those that it gives. */
export function faultsOf(check: () => YangError[]): YangError[] {
  try {
    return check();
  } catch (error) {
    // An extension refuses by throwing, and so does an expression that costs too much.
    if (error instanceof YangError && (error.path !== undefined || error.code === 'rpc-error'))
      return [...error.errors];
    throw error;
  }
}

/** Every fault in plain data, which is placed as a text would be. */
export function checkPlain(tree: DataTree, data: unknown, settings: LoadSettings): YangError[] {
  const { limits, options, annotator } = settings;
  const [diagnostics, warnings] = [new Diagnostics(limits), new Warnings(limits)];
  return faultsOf(() => {
    loadPlaced(tree, { read: () => data }, settings, diagnostics, warnings)();
    if (options.onWarning) for (const warning of warnings.list(annotator)) options.onWarning(warning);
    return diagnostics.errors(annotator);
  });
}
