import { type Position, YangError } from '../base/error';
import { Offsets } from '../base/offsets';
import { quote } from '../base/wording';
import { readXml, type XmlElement } from '../syntax/xml';
import { type Branch, PARENT, SHAPE } from '../tree/branch';
import { Builder, type BuildOptions } from '../tree/builder';
import { checkDocument } from '../tree/document';
import { type Annotator, Findings, type Site } from '../tree/findings';
import type { Members } from '../tree/input';
import type { DataTree } from '../tree/tree';
import { boundMembers, JsonReader, lostMembers, mayHideFraction } from './json-reader';
import { XmlReader } from './xml-reader';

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
  findings: Findings,
  datastore?: DataTree,
): Builder {
  const builder = new Builder(findings, tree.shapes.schema.strict, options);
  const root = builder.branch(undefined, tree.shapes.root, data);
  if (root) {
    tree.plant(root);
    checkDocument(tree, builder, findings, datastore);
  }
  return builder;
}

/** The nearest place in the text: the item, the member, or the object that lacks it. */
function positionOf(site: Site, origins: Map<Branch, Members>, offsets: Offsets): Position | undefined {
  const { branch, shape, index } = site;
  const origin = origins.get(branch);
  if (!origin) return branch[PARENT] ? positionOf({ branch: branch[PARENT] }, origins, offsets) : offsets.position(0);
  const member =
    site.member ?? Object.keys(origin).findLast((name) => shape && branch[SHAPE].layout.find(name) === shape);
  if (member === undefined) return offsets.find(origin);
  return (index === undefined ? undefined : offsets.find(origin[member], index)) ?? offsets.find(origin, member);
}

/** The quick way, which keeps no positions and only tells whether all is well. */
function decodesCleanly(tree: DataTree, text: string, xml: XmlElement | undefined, settings: DecodeSettings): boolean {
  if (!xml && tree.shapes.schema.strict && mayHideFraction(text)) return false;
  const data = xml ? new XmlReader(tree.shapes, tree.content).members(xml, tree.shapes.root) : parseOrNothing(text);
  const findings = new Findings();
  const { members } = load(tree, data, settings.build, findings, settings.datastore);
  return findings.count === 0 && (xml !== undefined || members === boundMembers(text) || !lostMembers(text, data));
}

function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Fills an empty tree from text and settles it, or throws every fault with its line. */
export function decodeInto(tree: DataTree, given: unknown, settings: DecodeSettings): void {
  if (typeof given !== 'string') {
    throw new YangError({
      code: 'not-text',
      tag: 'malformed-message',
      message: `Found ${quote(given)}. Expected text.`,
    });
  }
  const text = given.startsWith('\ufeff') ? given.slice(1) : given;
  const { shapes, content } = tree;
  const offsets = new Offsets(text, settings.file);
  const xml = settings.format === 'xml' ? readXml(text, offsets) : undefined;
  if (!decodesCleanly(tree, text, xml, settings)) {
    const origins = new Map<Branch, Members>();
    const findings = new Findings();
    const data = xml
      ? new XmlReader(shapes, content, offsets).members(xml, shapes.root)
      : new JsonReader(text, offsets, shapes.schema.strict).read();
    load(tree, data, { ...settings.build, origins }, findings, settings.datastore);
    findings.throwIfAny({ ...settings.annotator, position: (site) => positionOf(site, origins, offsets) });
  }
  tree.settle();
}
