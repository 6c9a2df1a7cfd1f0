import type { YangError } from '../../base/error';
import type { DataPath } from '../../path/data-path';
import { readXml, XmlParser } from '../../syntax/xml-parser';
import type { Builder } from '../../tree/edit/builder';
import type { Shape } from '../../tree/shape/shape';
import type { Branch } from '../../tree/storage/branch';
import type { DataTree } from '../../tree/validate/data-tree';
import type { DocumentReader, Source } from '../format/data-format';
import { holderOf, type Opened, openEnvelope } from './envelope';
import { withoutFraming } from './framing';
import { XmlLoader } from './loader';
import { XmlReader } from './reader';

/** XML data, which is parsed into elements only if `build` cannot read it, or if a fault or a warning needs its place. */
export class XmlDocument implements DocumentReader {
  private readonly text: string;
  private readonly reader: XmlReader;
  private opened: Opened | undefined = undefined;

  constructor(
    private readonly source: Source,
    private readonly tree: DataTree,
  ) {
    this.text = withoutFraming(source);
    this.reader = new XmlReader(tree.shapes, tree.content, source.limits, source.offsets, tree.partial);
  }

  get isOk(): boolean {
    return this.open().isOk;
  }

  /** A reply that has warnings is always opened, since `build` does not read it. */
  get warnings(): readonly YangError[] {
    return this.opened?.warnings ?? [];
  }

  read(parent: Shape, path: DataPath<Shape> = []): unknown {
    return this.reader.below(path).members(holderOf(this.open().document, parent), parent);
  }

  build(builder: Builder): Branch | undefined {
    const { source, tree } = this;
    if (tree.holdsMessage || tree.shapes.varies) return undefined;
    return new XmlLoader(new XmlParser(this.text, source.offsets, source.limits), this.reader, builder, tree).load();
  }

  private open(): Opened {
    const { offsets, limits } = this.source;
    this.opened ??= openEnvelope(readXml(this.text, offsets, limits), this.tree, offsets);
    return this.opened;
  }
}
