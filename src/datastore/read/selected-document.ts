import { YangError } from '../../base/error';
import { Differ } from '../../codec/diff/differ';
import { yangPatchOf } from '../../codec/diff/yang-patch';
import { encodeTree } from '../../codec/encode';
import { FORMATS, type Format } from '../../codec/formats';
import { STORED } from '../../codec/output/output-rules';
import { type Ask, PartialCopy } from '../../codec/output/partial-copy';
import type { YangPatch } from '../../codec/patch/patch';
import type { Shape } from '../../tree/shape/shape';
import { adopt, type Branch, type DataNode, hasData, newBranch, putSlot, slotOf } from '../../tree/storage/branch';
import { Entries } from '../../tree/storage/entries';
import { DataTree } from '../../tree/validate/data-tree';
import { Diagnostics } from '../../tree/validate/diagnostics';
import { QUERY } from '../../tree/xpath/accessible-tree';
import type { Value } from '../../types/codec';
import type { XPathValue } from '../../xpath/host';
import { type Cursor, cursorAt, nodeAt } from '../cursor';
import { annotator } from '../errors';
import type { Filter } from './filters/filter';
import { type Readable, runQuery } from './query';

export interface ExtractOptions {
  /** Which nodes to take, from the starting node. If omitted, that node. */
  readonly xpath?: string | undefined;
  readonly state: boolean;
  /** Whether getters are asked. */
  readonly bound: boolean;
  /** What else there is, is neither taken nor seen by `xpath`. */
  readonly readable?: Readable | undefined;
}

const WHOLE = { depth: Infinity, fields: undefined };
const KEYS_ONLY = { depth: 1, fields: new Map() };

function query(tree: DataTree, node: DataNode, options: ExtractOptions): XPathValue<DataNode> {
  const { xpath = '.', state, bound, readable } = options;
  const viewpoint = { ...QUERY, configOnly: !state, provided: bound };
  return runQuery(tree, viewpoint, node, xpath, undefined, readable);
}

/** A copy of some nodes, or of one notification, under their ancestors. It is a document of its own. */
export class SelectedDocument {
  /** The nodes taken that have data, without those that are inside another. */
  readonly nodes: Cursor[] = [];
  private readonly tree: DataTree;
  private readonly excerpt: PartialCopy;
  private readonly copies = new Map<string, Branch>();

  constructor(
    private readonly from: Cursor,
    options: ExtractOptions,
  ) {
    const { datastore } = from;
    const { state, bound, readable } = options;
    const found = options.xpath === undefined ? undefined : query(datastore.tree, nodeAt(from), options);
    if (found !== undefined && typeof found !== 'object')
      throw new YangError({ code: 'not-nodes', message: `The expression gives a ${typeof found}, not nodes.` });
    this.tree = new DataTree(datastore.tree.shapes, from.shape.inMessage ? 'notification' : 'all');
    const provided = !bound ? 'none' : state ? 'all' : 'config';
    const selection = { ...STORED, state, stateDefaults: bound && state, provided } as const;
    const ask: Ask = (parent, shape) => datastore.bindings!.ask(cursorAt(datastore, parent).child(shape), parent);
    this.excerpt = new PartialCopy(datastore.tree, selection, ask, readable);
    const taken = new Set<string>();
    const isTaken = (cursor?: Cursor): boolean => !!cursor && (taken.has(cursor.identifier) || isTaken(cursor.owner));
    for (const cursor of found?.map((node) => cursorAt(datastore, node)) ?? [from]) {
      if (isTaken(cursor) || (cursor.shape.state && !state && !cursor.shape.inMessage)) continue;
      if (readable && !readable.has(cursor.path)) continue;
      if (cursor.role !== 'value' || !cursor.shape.state) taken.add(cursor.identifier);
      if (this.take(cursor)) this.nodes.push(cursor);
    }
  }

  /** Waits for the async getters. */
  async settled(): Promise<this> {
    const { pending } = this.excerpt;
    while (pending.length > 0) await Promise.all(pending.splice(0));
    return this;
  }

  encode(format: Format): string {
    return encodeTree(this.tree, STORED, {
      format: FORMATS[format],
      space: 0,
      annotator: annotator(this.from.datastore, 'encode'),
    });
  }

  /** The patch that turns this into `other`. */
  diff(other: SelectedDocument): YangPatch {
    const differ = new Differ(other.tree, new Diagnostics(other.tree.shapes.schema.limits));
    differ.branch(this.tree.root, other.tree.root);
    return yangPatchOf(differ, '');
  }

  matches(xpath: string): boolean {
    const value = query(this.tree, this.tree.root, { xpath, state: true, bound: false });
    return typeof value === 'object' ? value.length > 0 : Boolean(value);
  }

  /** @param compile Gives a filter of NETCONF for the schema of this document. */
  passes(compile: (root: Shape) => Filter): boolean {
    return compile(this.tree.shapes.root).passes(this.tree);
  }

  private take(cursor: Cursor): boolean {
    const { shape, owner, role } = cursor;
    const { excerpt } = this;
    if (!owner) this.tree.root = excerpt.branch(cursor.anchor, undefined, WHOLE);
    else if (role === 'value') {
      const isDefault = cursor.parent!.stored === undefined && !cursor.datastore.bindings?.provides(shape);
      if (isDefault && !shape.state) return false;
      const holder = this.copyOf(owner);
      if (!slotOf(holder, shape)) putSlot(holder, shape, []);
      (slotOf(holder, shape) as Value[]).push(cursor.pinned as Value);
    } else if (role === 'entry' || shape.kind === 'message') {
      const holder = this.copyOf(owner);
      this.place(holder, excerpt.branch(cursor.anchor, holder, WHOLE));
    } else {
      // The ancestors are only copied once it is known that there is something to put in them.
      const trial = newBranch(owner.shape, undefined);
      const waiting = excerpt.pending.length;
      excerpt.fill(trial, owner.anchor, shape, WHOLE);
      const waits = excerpt.pending.splice(waiting);
      if (waits.length === 0 && !hasData(shape, slotOf(trial, shape))) return false;
      const holder = this.copyOf(owner);
      const moveIn = (): void => {
        adopt(holder, shape, slotOf(trial, shape));
        putSlot(holder, shape, slotOf(trial, shape));
      };
      moveIn();
      for (const wait of waits) excerpt.expect(wait.then(moveIn));
    }
    return true;
  }

  private copyOf(cursor: Cursor): Branch {
    if (!cursor.owner) return this.tree.root;
    const { identifier } = cursor;
    let copy = this.copies.get(identifier);
    if (copy) return copy;
    const holder = this.copyOf(cursor.owner);
    this.copies.set(identifier, (copy = this.excerpt.branch(cursor.anchor, holder, KEYS_ONLY)));
    this.place(holder, copy);
    return copy;
  }

  private place(holder: Branch, copy: Branch): void {
    const [shape] = copy;
    if (shape.kind !== 'list') putSlot(holder, shape, copy);
    else {
      if (!slotOf(holder, shape)) putSlot(holder, shape, new Entries());
      const entries = slotOf(holder, shape) as Entries;
      entries.put(copy, entries.end);
    }
  }
}
