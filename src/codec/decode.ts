import type { Position } from '../base/error';
import type { Limits } from '../base/limits';
import type { Offsets } from '../base/offsets';
import { Builder, type BuildOptions } from '../tree/edit/builder';
import { checkDocument } from '../tree/edit/document';
import type { Members } from '../tree/input';
import { PARENT, SHAPE } from '../tree/shape/slots';
import type { Branch } from '../tree/storage/branch';
import type { DataTree } from '../tree/validate/data-tree';
import { type Annotator, Diagnostics, type FaultSite } from '../tree/validate/diagnostics';
import { type DataFormat, type DocumentReader, sourceOf } from './format/data-format';
import { openEnvelope } from './json/envelope';

export interface DecodeSettings {
  readonly format: DataFormat;
  readonly limits: Limits;
  readonly file: string | undefined;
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
): Builder {
  const builder = new Builder(diagnostics, tree.shapes.schema.strict, options);
  const root = builder.branch(undefined, tree.shapes.root, openEnvelope(data, tree.content));
  if (root) {
    tree.plant(root);
    checkDocument(tree, builder, diagnostics, datastore);
  }
  return builder;
}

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
  const places = new Map(sites.map((site) => [site, originOf(site, origins)]));
  const find = offsets.finderFor([...places.values()].flatMap(([origin, member]) => [origin, origin?.[member!]]));
  return (site) => {
    const [origin, member] = places.get(site)!;
    if (!origin) return offsets.position(start);
    const isItem = member !== undefined && site.index !== undefined && origins.has(site.branch);
    return (isItem ? find(origin[member], site.index) : undefined) ?? find(origin, member);
  };
}

/** Fills the tree without keeping positions, and tells only whether the data has no fault. */
function decodesCleanly(tree: DataTree, reader: DocumentReader, { build, datastore, limits }: DecodeSettings): boolean {
  const diagnostics = new Diagnostics(limits);
  if (reader.build) {
    const builder = new Builder(diagnostics, tree.shapes.schema.strict, build);
    const root = reader.build(builder);
    if (!root) return false;
    tree.plant(root);
    if (diagnostics.count === 0) checkDocument(tree, builder, diagnostics, datastore);
  } else load(tree, reader.read(), build, diagnostics, datastore);
  return diagnostics.count === 0;
}

/** Fills an empty tree from text and settles it, or throws every fault with its line. */
export function decodeInto(tree: DataTree, text: string, settings: DecodeSettings): void {
  const { format, file, limits } = settings;
  const source = sourceOf(text, { strict: tree.shapes.schema.strict, limits }, file);
  const reader = format.reader(source, tree);
  // Positions take time and memory, so they are gathered in a second reading, and only if there is a fault to place.
  if (!decodesCleanly(tree, reader, settings)) {
    const origins = new Map<Branch, Members>();
    const diagnostics = new Diagnostics(limits);
    source.offsets.startNoting();
    load(tree, reader.read(), { ...settings.build, origins }, diagnostics, settings.datastore);
    const position = positionsOf(diagnostics.all, origins, source.offsets, reader.start ?? 0);
    diagnostics.throwIfAny({ ...settings.annotator, position });
  }
  tree.settle();
}
