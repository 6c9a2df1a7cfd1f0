import { type Position, YangError } from '../base/error';
import type { Offsets } from '../base/offsets';
import { Builder } from '../tree/edit/builder';
import { checkDocument } from '../tree/edit/document';
import type { Members } from '../tree/input';
import { PARENT, SHAPE } from '../tree/shape/slots';
import { anyHasData, type Branch } from '../tree/storage/branch';
import { DataTree } from '../tree/validate/data-tree';
import { Diagnostics, type FaultSite } from '../tree/validate/diagnostics';
import { warnOfObsolete } from '../tree/validate/obsolete';
import { type WarningList, Warnings } from '../tree/validate/warnings';
import { type DataFormat, type DocumentReader, type Source, sourceOf } from './format/data-format';
import { type LoadSettings, loadPlaced } from './input/load';

/** The object of the input that a fault lies in, and the member that is at fault, if the input has it. */
function originOf(site: FaultSite, origins: Map<Branch, Members>): [Members?, (string | undefined)?] {
  const { branch, shape } = site;
  const origin = origins.get(branch);
  if (!origin) return branch[PARENT] ? originOf({ branch: branch[PARENT] }, origins) : [];
  return [
    origin,
    site.member ?? Object.keys(origin).findLast((name) => shape && branch[SHAPE].layout.find(name) === shape),
  ];
}

/** Gives the nearest place in the text for each site: the item, the member, or the object that lacks it. */
function positionsOf(
  sites: readonly FaultSite[],
  origins: Map<Branch, Members>,
  offsets: Offsets,
  start: number,
): (site: FaultSite) => Position | undefined {
  const places = sites.map((site) => originOf(site, origins));
  const find = offsets.finderFor(places.flatMap(([origin, member]) => [origin, origin?.[member!]]));
  return (site) => {
    const [origin, member] = originOf(site, origins);
    if (!origin) return offsets.position(start);
    const isItem = member !== undefined && site.index !== undefined && origins.has(site.branch);
    return (isItem ? find(origin[member], site.index) : undefined) ?? find(origin, member);
  };
}

export interface DecodeSettings extends LoadSettings {
  readonly format: DataFormat;
  readonly file: string | undefined;
}

function buildRoot(reader: DocumentReader, builder: Builder): Branch | undefined {
  try {
    return reader.build?.(builder);
  } catch (error) {
    if (error instanceof YangError) return undefined;
    throw error;
  }
}

/** Fills the tree and checks it, without keeping positions. It gives the warnings, unless the data has a fault. */
function decodeQuickly(tree: DataTree, reader: DocumentReader, settings: DecodeSettings): Warnings | undefined {
  const { limits, datastore, options } = settings;
  // The second reading finds the faults again, so this one can stop at the first.
  const diagnostics = new Diagnostics({ ...limits, errors: 1 });
  let warnings = new Warnings(limits);
  const builder = new Builder(diagnostics, tree.shapes.schema.strict, { ...settings.build, warnings });
  const isWhole = options.operation === undefined && (options.at ?? '/') === '/';
  const root = isWhole ? buildRoot(reader, builder) : undefined;
  if (diagnostics.count > 0) return undefined;
  // A document of nothing but unknown members may be a fragment or a reply, which has yet to be placed.
  if (root && (warnings.isEmpty || anyHasData(root, root[SHAPE].layout.children))) {
    warnOfObsolete(root, warnings);
    tree.plant(root);
    checkDocument(tree, builder, diagnostics, datastore);
  } else {
    warnings = new Warnings(limits);
    const check = loadPlaced(tree, reader, settings, diagnostics, warnings);
    if (diagnostics.count === 0) check();
  }
  return diagnostics.count === 0 ? warnings : undefined;
}

/** Fills the tree again, to give the warnings and, if it is to be checked, to throw the faults with their lines. */
function decodeWithPositions(
  tree: DataTree,
  source: Source,
  reader: DocumentReader,
  settings: DecodeSettings,
  isChecked: boolean,
): YangError[] {
  const { limits, build, options, annotator } = settings;
  const [diagnostics, warnings, origins] = [new Diagnostics(limits), new Warnings(limits), new Map<Branch, Members>()];
  source.offsets.startNoting();
  const check = loadPlaced(tree, reader, { ...settings, build: { ...build, origins } }, diagnostics, warnings);
  if (isChecked) check();
  const position = positionsOf([...diagnostics.all, ...warnings.sites], origins, source.offsets, reader.start ?? 0);
  const listed = [...(reader.warnings ?? []), ...warnings.list({ position })];
  for (const warning of listed) options.onWarning?.(warning);
  diagnostics.throwIfAny({ ...annotator, position });
  return listed;
}

/** Finds the warnings about a valid text when they are first asked for. Until then it keeps the text, and no more. */
function warningsOnDemand({ shapes, content, partial }: DataTree, text: string, settings: DecodeSettings): WarningList {
  let listed: YangError[] | undefined;
  return () => {
    if (listed) return listed;
    const tree = new DataTree(shapes, content);
    tree.partial = partial;
    const source = sourceOf(text, { strict: shapes.schema.strict, limits: settings.limits }, settings.file);
    listed = decodeWithPositions(tree, source, settings.format.reader(source, tree), settings, false);
    return listed;
  };
}

/** It is made apart from `decodeInto`, so that it keeps neither the text nor what that was parsed into. */
function listOf(warnings: readonly YangError[]): WarningList {
  return () => warnings;
}

/** Fills an empty tree from text and settles it, or throws every fault with its line. */
export function decodeInto(tree: DataTree, text: string, settings: DecodeSettings): WarningList {
  const { format, file, limits, options } = settings;
  const source = sourceOf(text, { strict: tree.shapes.schema.strict, limits }, file);
  const reader = format.reader(source, tree);
  const { partial } = tree;
  const found = decodeQuickly(tree, reader, settings);
  let warnings = listOf([]);
  // Positions take time and memory, so they are gathered in a second reading, and only if there is something to place.
  if (!found) {
    // Checking a fragment has made the tree partial, which would hide its faults from the second check.
    tree.partial = partial;
    warnings = listOf(decodeWithPositions(tree, source, reader, settings, true));
  } else if (!found.isEmpty || reader.warnings?.length) {
    warnings = options.onWarning
      ? listOf(decodeWithPositions(new DataTree(tree.shapes, tree.content), source, reader, settings, false))
      : warningsOnDemand(tree, text, settings);
  }
  tree.settle();
  return warnings;
}
