import { YangError } from '../../base/error';
import type { XmlElement } from '../../syntax/xml';
import { emptyDocument, type XmlParser } from '../../syntax/xml-parser';
import type { Builder } from '../../tree/edit/builder';
import { hasMembers, Lexical } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { type Branch, newBranch, putSlot, type Slot } from '../../tree/storage/branch';
import type { DataTree } from '../../tree/validate/data-tree';
import { Refusal, type Value } from '../../types/codec';
import { PendingEntries } from '../loading/pending-entries';
import { isEnvelope } from './envelope';
import type { XmlReader } from './reader';
import { TagReader } from './tag-reader';
import { Reading, Setting, type Tag } from './tags';

/** Ends the loading of a text that has a fault, or a form that only `XmlReader` reads. The error is never shown. */
function giveUp(): never {
  throw new YangError({ code: 'wrong-form', message: 'The XML cannot be read straight into branches.' });
}

/**
 * Reads the XML of a datastore straight into branches, with no elements or objects in between. An unusual element, such
 * as anydata, a leaf with attributes or an unknown name, is parsed and goes to the builder in the ordinary way. The
 * errors thrown here are never shown: the text is then read again by `XmlReader`, which says what is wrong.
 */
export class XmlLoader {
  private readonly tags: TagReader;
  private readonly entries: PendingEntries;
  /** The start tag that was passed last, which ended a run of entries or values. */
  private following: Tag | undefined = undefined;

  constructor(
    private readonly parser: XmlParser,
    private readonly reader: XmlReader,
    private readonly builder: Builder,
    private readonly tree: DataTree,
  ) {
    this.tags = new TagReader(parser, reader);
    this.entries = new PendingEntries(builder);
  }

  load(): Branch | undefined {
    const { tags, tree } = this;
    const envelopes: Tag[] = [];
    let top = this.topIn(emptyDocument(), 0);
    let first = tags.nextTag(top, undefined);
    while (first && !first.isEmpty && isEnvelope(first.element, tree)) {
      envelopes.push(first);
      top = this.topIn(first.element, envelopes.length);
      first = tags.nextTag(top, undefined);
    }
    // Errors and warnings may stand beside what is directly in a reply.
    if (top.element.name === 'rpc-reply' || !first || !this.mayStartDatastore(first)) return undefined;
    const root = newBranch(tree.shapes.root, undefined);
    const others = this.children(root, top, first);
    // Without a node that belongs at the root, this may be a fragment, which has yet to be placed.
    if (![...(top.inner?.values() ?? [])].some(({ shape }) => shape)) return undefined;
    if (others) this.fill(root, emptyDocument(), others);
    for (const envelope of envelopes.reverse()) {
      tags.close(envelope);
      if (tags.nextTag(this.topIn(emptyDocument(), 0), undefined)) return undefined;
    }
    return this.parser.scanner.isAtEnd ? root : undefined;
  }

  /** An element of a known module that does not belong at the root is most likely the start of a fragment. */
  private mayStartDatastore({ element, setting }: Tag): boolean {
    return !isEnvelope(element, this.tree) && (setting.shape !== undefined || !setting.prefixes(element.prefix));
  }

  private topIn(element: XmlElement, depth: number): Setting {
    return new Setting(element, this.tree.shapes.root, this.reader.prefixesAt(element.scope), depth);
  }

  private branch(parent: Branch, shape: Shape, tag: Tag): Branch {
    const { tags } = this;
    const { setting } = tag;
    const branch = newBranch(shape, parent);
    const others = tag.isEmpty ? undefined : this.children(branch, setting, tags.nextTag(setting, undefined));
    tags.close(tag);
    if (others || tag.hasAttributes) this.fill(branch, tag.element, others ?? []);
    return branch;
  }

  /** Reads the elements from `first` on into their slots, and gives those that it leaves to `XmlReader`. */
  private children(branch: Branch, outer: Setting, first: Tag | undefined): XmlElement[] | undefined {
    const { tags } = this;
    let others: XmlElement[] | undefined;
    let lastKey = -1;
    for (let tag = first; tag !== undefined; ) {
      const { shape, reading } = tag.setting;
      if (shape?.isKey) {
        if (shape.rank < lastKey && this.reader.wantsKeysInOrder) giveUp();
        lastKey = shape.rank;
      }
      if (shape === undefined || reading === Reading.General || (tag.hasAttributes && reading !== Reading.Branch)) {
        (others ??= []).push(tags.element(tag, outer));
        tag = tags.nextTag(outer, tag);
        continue;
      }
      if (branch[shape.slot] !== undefined || (shape.state && !this.builder.mayWrite(branch, shape))) giveUp();
      if (shape.kind === 'leaf' || shape.kind === 'container') {
        putSlot(branch, shape, shape.kind === 'leaf' ? this.value(shape, tag) : this.branch(branch, shape, tag));
        tag = tags.nextTag(outer, tag);
      } else {
        const held =
          shape.kind === 'list' ? this.list(branch, shape, outer, tag) : this.values(branch, shape, outer, tag);
        putSlot(branch, shape, held);
        tag = this.following;
      }
    }
    return others;
  }

  private fill(branch: Branch, element: XmlElement, children: readonly XmlElement[]): void {
    const members = this.reader.members({ ...element, children }, branch[SHAPE]);
    if (!hasMembers(members)) giveUp();
    this.builder.fill(branch, members);
  }

  private list(parent: Branch, shape: Shape, outer: Setting, first: Tag): Slot {
    const { entries } = this;
    const start = entries.count;
    let tag: Tag | undefined = first;
    for (; tag !== undefined && tag.setting.shape === shape; tag = this.tags.nextTag(outer, tag))
      entries.add(this.builder.keyed(this.branch(parent, shape, tag), entries.count - start) ?? giveUp());
    this.following = tag;
    return entries.takeFrom(start);
  }

  private values(parent: Branch, shape: Shape, outer: Setting, first: Tag): Slot {
    const values: Lexical[] = [];
    let tag: Tag | undefined = first;
    for (; tag !== undefined && tag.setting.shape === shape; tag = this.tags.nextTag(outer, tag)) {
      if (tag.hasAttributes) giveUp();
      values.push(new Lexical(tag.isEmpty ? '' : this.tags.text(), tag.setting.prefixes));
      this.tags.close(tag);
    }
    this.following = tag;
    return this.builder.slot(parent, shape, values);
  }

  private value({ codec }: Shape, tag: Tag): Value {
    const { tags } = this;
    const { setting } = tag;
    const number = setting.reading === Reading.Integer && !tag.isEmpty ? tags.digits() : -1;
    let value: Value | Refusal | undefined;
    if (number >= 0) value = codec.read(number);
    else {
      const text = tag.isEmpty ? '' : tags.text();
      value = setting.values?.get(text);
      if (value === undefined) {
        value = codec.readText(text, setting.prefixes);
        if (setting.reading === Reading.Prefixed && typeof value === 'string')
          (setting.values ??= new Map()).set(text, value);
      }
    }
    tags.close(tag);
    return value === undefined || (typeof value === 'object' && value instanceof Refusal) ? giveUp() : value;
  }
}
