import { localNameOf, splitName } from '../../base/names';
import { modulesByNamespace } from '../../codec/xml/namespaces';
import { modulesWithMounted } from '../../schema/mounts';
import type { Schema, SchemaNode } from '../../schema/nodes';
import { holderOf, isArray, isOperation, membersOf } from '../shared/members';
import { MountedNodes } from '../shared/mounted-nodes';
import { fragmentNode } from './fragments';
import { mountsOfInstance } from './mounts';
import { SCANNERS } from './scan/index';
import { addItem, type Item, namespaceAt, type TextFormat } from './scan/item';

/** An item with its meaning. An entry of a list or a leaf-list has the node of its member, and that member's parent. */
export interface Place {
  readonly item: Item;
  /** The document and the wrappers have none, and hold the top nodes. */
  readonly node?: SchemaNode | undefined;
  readonly parent?: Place | undefined;
  /** The local names of the wrappers around it, outermost first. */
  readonly wrappers: readonly string[];
}

/** What NETCONF and RESTCONF put around data (RFC 6241, 5277, 8040 and 8526). */
const WRAPPER = /^(data|config|rpc|rpc-reply|edit-config|edit-data|action|notification)$/;
/** The schema may have these too, with content that is only anyxml to it. */
const EDIT_RPC = /^edit-(config|data)$/;
const MOST_WRAPPERS = 3;

/** A text of data that may be half typed, beside its schema. */
export class DataText {
  readonly document: Place;
  readonly mounted: MountedNodes;
  /** The members of the instances of mount points. */
  private readonly withMounted = new Map<Item, SchemaNode[]>();
  private readonly members = new Map<readonly SchemaNode[], SchemaNode[]>();

  constructor(
    readonly schema: Schema,
    readonly text: string,
    readonly format: TextFormat,
  ) {
    this.mounted = new MountedNodes(schema);
    this.document = { item: SCANNERS[format](text), wrappers: [] };
  }

  /** The nodes that may stand directly in a place. */
  nodesIn(place: Place): readonly SchemaNode[] {
    const { node, wrappers, item } = place;
    const holder = node && isOperation(node) ? node.children[wrappers.includes('rpc-reply') ? 1 : 0] : node;
    const { children } = holder?.unfold?.() ?? holder ?? this.schema;
    const members = this.members.get(children) ?? membersOf(children);
    this.members.set(children, members);
    const mounts = node ? this.mounted.mountsAt(node) : [];
    if (mounts.length === 0) return members;
    if (!this.withMounted.has(item)) {
      const tops = this.mounted.possibleTops(node!, mountsOfInstance(place, mounts));
      this.withMounted.set(item, [...members, ...membersOf(tops)]);
    }
    return this.withMounted.get(item)!;
  }

  /** The module that a prefix stands for at an item. In JSON and YAML, a prefix is the name of a module. */
  moduleAt(item: Item, prefix: string): string | undefined {
    if (this.format === 'xml') return modulesByNamespace(this.schema).get(namespaceAt(item, prefix) ?? '');
    return modulesWithMounted(this.schema).has(prefix) ? prefix : undefined;
  }

  /** A name whose module is missing or unknown is given the benefit of the doubt, since that may be typed next. */
  private nodeOf(item: Item, holder: Place): SchemaNode | undefined {
    const [prefix, name] = splitName(item.name?.text ?? '');
    // RFC 7952 5.2: this is metadata.
    if (prefix.startsWith('@')) return undefined;
    const mayBeReply = holder.node && isOperation(holder.node) && holder.wrappers.length === 0;
    const output = mayBeReply ? this.nodesIn({ ...holder, wrappers: ['rpc-reply'] }) : [];
    const namesakes = [...this.nodesIn(holder), ...output].filter((node) => node.name === name);
    const stated = this.moduleAt(item, prefix);
    const module = stated ?? holder.node?.module.name;
    return namesakes.find((node) => node.module.name === module) ?? (stated ? undefined : namesakes[0]);
  }

  /** The place of a child of `holder`, unless the schema does not have it. */
  enter(holder: Place, item: Item): Place | undefined {
    if (!item.name) return holder.item.name && holder.node && isArray(holder.node) ? { ...holder, item } : undefined;
    const { wrappers } = holder;
    const [name, node] = [localNameOf(item.name.text), this.nodeOf(item, holder)];
    const mayWrap = !holder.node && WRAPPER.test(name) && wrappers.length < MOST_WRAPPERS;
    const isOwn = node && !EDIT_RPC.test(name) && !this.isOfProtocol(item);
    if (mayWrap && !isOwn) return { item, wrappers: [...wrappers, name] };
    if (node) return { item, node, parent: holder, wrappers };
    return holder.node ? undefined : this.enterFragment(holder, item);
  }

  /** The ancestors of a fragment are not in the text, so each gets an item with nothing in it. */
  private enterFragment(top: Place, item: Item): Place | undefined {
    const { wrappers } = top;
    const [prefix, name] = splitName(item.name?.text ?? '');
    const module = this.moduleAt(item, prefix);
    const found = module && fragmentNode(this.nodesIn(top), module, name, wrappers.at(-1) === 'rpc-reply');
    const above = (child: SchemaNode): Place => {
      const node = holderOf(child);
      if (node?.kind === 'output') return above(node);
      return node ? { item: addItem(undefined, 0), node, parent: above(node), wrappers } : top;
    };
    return found ? { item, node: found, parent: above(found), wrappers } : undefined;
  }

  /** Whether an item is qualified as one of NETCONF's or RESTCONF's own. */
  isOfProtocol(item: Item): boolean {
    const [prefix] = splitName(item.name?.text ?? '');
    const qualifier = this.format === 'xml' ? namespaceAt(item, prefix) : prefix;
    return /(^|:)ietf-(restconf|netconf(-nmda)?)$|^urn:ietf:params:xml:ns:netconf:/.test(qualifier ?? '');
  }

  placeOf(item: Item): Place | undefined {
    const lineage: Item[] = [];
    for (let at = item; at.parent; at = at.parent) lineage.push(at);
    return lineage.reduceRight<Place | undefined>((holder, next) => holder && this.enter(holder, next), this.document);
  }

  /** The known children of a place, with each entry of an array in the place of its member. */
  instancesIn(holder: Place): Place[] {
    return holder.item.children.flatMap((item) => {
      const place = this.enter(holder, item);
      if (!place) return [];
      return item.holds === 'array' ? item.children.map((entry) => ({ ...place, item: entry })) : [place];
    });
  }

  /** The nodes that the text has. */
  nodes(): Set<SchemaNode> {
    const nodes = new Set<SchemaNode>();
    const pending = [this.top];
    for (let place = pending.pop(); place; place = pending.pop()) {
      if (place.node) nodes.add(place.node);
      for (const child of this.instancesIn(place)) pending.push(child);
    }
    return nodes;
  }

  /** The innermost wrapper, or else the document. */
  get top(): Place {
    for (let top = this.document; ; ) {
      const holder = top;
      const named = holder.item.children.filter(({ name }) => WRAPPER.test(localNameOf(name?.text ?? '')));
      const inner = named.map((item) => this.enter(holder, item)).find((place) => place && !place.node);
      if (!inner) return top;
      top = inner;
    }
  }
}
