import type { Position, YangError } from '../base/error';
import type { Offsets } from '../base/offsets';
import { Builder } from '../tree/edit/builder';
import { checkDocument } from '../tree/edit/document';
import type { Members } from '../tree/input';
import { PARENT, SHAPE } from '../tree/shape/slots';
import type { Branch } from '../tree/storage/branch';
import type { DataTree } from '../tree/validate/data-tree';
import { Diagnostics, type FaultSite } from '../tree/validate/diagnostics';
import { warnOfObsolete } from '../tree/validate/obsolete';
import { Warnings } from '../tree/validate/warnings';
import { type DataFormat, type DocumentReader, sourceOf } from './format/data-format';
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

/** Fills the tree without keeping positions, and tells only whether there is nothing to say about the data. */
function decodesCleanly(tree: DataTree, reader: DocumentReader, settings: DecodeSettings): boolean {
  const { limits, datastore, options } = settings;
  const [diagnostics, warnings] = [new Diagnostics(limits), new Warnings(limits)];
  const isAtTop = options.operation === undefined && (options.at ?? '/') === '/';
  if (reader.build && isAtTop) {
    const builder = new Builder(diagnostics, tree.shapes.schema.strict, { ...settings.build, warnings });
    const root = reader.build(builder);
    if (!root) return false;
    warnOfObsolete(root, warnings);
    tree.plant(root);
    if (diagnostics.count === 0 && warnings.isEmpty) checkDocument(tree, builder, diagnostics, datastore);
  } else {
    const check = loadPlaced(tree, reader, settings, diagnostics, warnings);
    if (diagnostics.count === 0 && warnings.isEmpty) check();
  }
  return diagnostics.count === 0 && warnings.isEmpty;
}

/** Fills an empty tree from text and settles it, or throws every fault with its line. It gives the warnings. */
export function decodeInto(tree: DataTree, text: string, settings: DecodeSettings): readonly YangError[] {
  const { format, file, limits, options } = settings;
  const source = sourceOf(text, { strict: tree.shapes.schema.strict, limits }, file);
  const reader = format.reader(source, tree);
  const { partial } = tree;
  const [diagnostics, warnings] = [new Diagnostics(limits), new Warnings(limits)];
  let { annotator } = settings;
  // Positions take time and memory, so they are gathered in a second reading, and only if there is something to place.
  if (!decodesCleanly(tree, reader, settings)) {
    const origins = new Map<Branch, Members>();
    // Checking a fragment has made the tree partial, which would hide its faults from the second check.
    tree.partial = partial;
    source.offsets.startNoting();
    loadPlaced(tree, reader, { ...settings, build: { ...settings.build, origins } }, diagnostics, warnings)();
    const position = positionsOf([...diagnostics.all, ...warnings.sites], origins, source.offsets, reader.start ?? 0);
    annotator = { ...annotator, position };
  }
  const listed = [...(reader.warnings ?? []), ...warnings.list(annotator)];
  for (const warning of listed) options.onWarning?.(warning);
  diagnostics.throwIfAny(annotator);
  tree.settle();
  return listed;
}
