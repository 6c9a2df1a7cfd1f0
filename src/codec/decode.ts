import { type Position, YangError } from '../base/error';
import { Offsets } from '../base/offsets';
import { readXml, type XmlElement } from '../syntax/xml';
import { Builder, type BuildOptions } from '../tree/edit/builder';
import { checkDocument } from '../tree/edit/document';
import type { Members } from '../tree/input';
import { type Branch, PARENT, SHAPE } from '../tree/storage/branch';
import type { DataTree } from '../tree/validate/data-tree';
import { type Annotator, Diagnostics, type FaultSite } from '../tree/validate/diagnostics';
import { JsonLoader } from './json/loader';
import { JsonReader } from './json/reader';
import { openJsonEnvelope, openXmlEnvelope, startsWithJsonEnvelope } from './xml/envelope';
import { XmlReader } from './xml/reader';

export const FORMATS = ['json', 'xml'] as const;
export type Format = (typeof FORMATS)[number];

export interface DecodeSettings {
  readonly format: Format;
  readonly file: string | undefined;
  readonly build: BuildOptions;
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
  const root = builder.branch(undefined, tree.shapes.root, openJsonEnvelope(data, tree.content));
  if (root) {
    tree.plant(root);
    checkDocument(tree, builder, diagnostics, datastore);
  }
  return builder;
}

/** The object in the text that a site is in, and the member of it, if the text has one. */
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
): (site: FaultSite) => Position | undefined {
  const places = new Map(sites.map((site) => [site, originOf(site, origins)]));
  const find = offsets.finderFor([...places.values()].flatMap(([origin, member]) => [origin, origin?.[member!]]));
  return (site) => {
    const [origin, member] = places.get(site)!;
    if (!origin) return offsets.position(0);
    const isItem = member !== undefined && site.index !== undefined && origins.has(site.branch);
    return (isItem ? find(origin[member], site.index) : undefined) ?? find(origin, member);
  };
}

/** The quick way, which keeps no positions and only tells whether all is well. */
function decodesCleanly(
  tree: DataTree,
  source: string | XmlElement,
  offsets: Offsets,
  settings: DecodeSettings,
): boolean {
  const { shapes, content } = tree;
  const diagnostics = new Diagnostics();
  if (typeof source !== 'string') {
    load(
      tree,
      new XmlReader(shapes, content).members(source, shapes.root),
      settings.build,
      diagnostics,
      settings.datastore,
    );
    return diagnostics.count === 0;
  }
  if (startsWithJsonEnvelope(source)) return false;
  const builder = new Builder(diagnostics, shapes.schema.strict, settings.build);
  try {
    tree.plant(new JsonLoader(source, offsets, shapes.schema.strict, builder).load(shapes.root));
  } catch (error) {
    if (error instanceof YangError) return false;
    throw error;
  }
  if (diagnostics.count === 0) checkDocument(tree, builder, diagnostics, settings.datastore);
  return diagnostics.count === 0;
}

/** Fills an empty tree from text and settles it, or throws every fault with its line. */
export function decodeInto(tree: DataTree, text: string, settings: DecodeSettings): void {
  const { shapes, content } = tree;
  const offsets = new Offsets(text, settings.file);
  const xml = settings.format === 'xml' ? openXmlEnvelope(readXml(text, offsets), tree, offsets) : undefined;
  if (!decodesCleanly(tree, xml ?? text, offsets, settings)) {
    const origins = new Map<Branch, Members>();
    const diagnostics = new Diagnostics();
    offsets.startNoting();
    const data = xml
      ? new XmlReader(shapes, content, offsets).members(xml, shapes.root)
      : new JsonReader(text, offsets, shapes.schema.strict).read();
    load(tree, data, { ...settings.build, origins }, diagnostics, settings.datastore);
    diagnostics.throwIfAny({ ...settings.annotator, position: positionsOf(diagnostics.all, origins, offsets) });
  }
  tree.settle();
}
