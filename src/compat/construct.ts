import type { Cursor } from '../datastore/cursor';
import { siteOf } from '../expression/view';
import type { SchemaSource, Yang } from '../expression/yang';
import * as nodes from '../model/index';
import { openLive } from '../model/live-data';
import type { Binding } from '../model/nodes/options';
import { givenNames } from '../model/nodes/property';
import { parse } from './default-registry/functions';
import { providerOf } from './provide';

/** What yang-js takes in place of an expression. */
interface PlainSchema {
  readonly kind: string;
  readonly config?: unknown;
  readonly binding?: Binding;
  apply?(data: unknown, property: unknown, options: unknown): unknown;
}

interface Unopened extends nodes.Property {
  [OPEN]: (() => Cursor) | undefined;
}

const OPEN = Symbol('open');
const DATA_KINDS = /^(leaf|leaf-list|container|list|anydata|anyxml)$/;

function isPlainSchema(schema: unknown): schema is PlainSchema {
  return typeof schema === 'object' && schema !== null && DATA_KINDS.test((schema as PlainSchema).kind);
}

function expressionOf(schema: PlainSchema): Yang {
  const expression = parse(`${schema.kind} data { ${schema.config === false ? 'config false;' : ''} }`);
  if (typeof schema.apply === 'function') {
    expression.override(() => ({ transform: (data, property, options) => schema.apply!(data, property, options) }));
  }
  return expression.bind(schema.binding);
}

/** Whether making data under it cannot fail, so that no error is put off with it. */
function isSound(schema: unknown): boolean {
  const site = siteOf(schema);
  return site ? site.node !== undefined : schema === undefined || isPlainSchema(schema);
}

const OPEN_ON_FIRST_USE: PropertyDescriptor = {
  configurable: true,
  enumerable: true,
  get(this: Unopened): Cursor {
    const cursor = this[OPEN]!();
    cursor.handle ??= this;
    this[OPEN] = undefined;
    Object.defineProperty(this, 'cursor', { value: cursor, writable: true });
    return cursor;
  },
};

/** The node of a statement on its own, in a datastore of its own. For a module it is the root. */
function openNode(schema: unknown, name?: string): Cursor {
  const expression = isPlainSchema(schema) ? expressionOf(schema) : parse((schema ?? 'anydata data;') as SchemaSource);
  const { root } = openLive(providerOf([expression]), 'config');
  const { children, operations } = root.shape.layout;
  const top = children[0] ?? operations[0];
  const cursor = root.shape.shapes.standalone && top ? root.child(top) : root;
  if (name !== undefined) givenNames.set(cursor, name);
  return cursor;
}

/** Makes an instance of a class, or of the user's subclass of it, for the node at a cursor. */
type Make<Node> = (cursor: Cursor | undefined) => Node;

function makeNode(make: Make<nodes.Property>, spec: unknown = {}): nodes.Property {
  const isWrapped = typeof spec === 'object' && spec !== null && !('kind' in spec);
  const { name, schema }: { name?: string; schema?: unknown } = isWrapped ? spec : { schema: spec };
  if (!isSound(schema)) return make(openNode(schema, name));
  // yang-js does next to nothing in a constructor, so the datastore behind a new node waits for the node's first use.
  const node = make(undefined);
  (node as Unopened)[OPEN] = () => openNode(schema, name);
  return Object.defineProperty(node, 'cursor', OPEN_ON_FIRST_USE);
}

function makeModel(make: Make<nodes.Model>, spec: unknown): nodes.Model {
  const expression = parse(((spec as { schema?: unknown }).schema ?? spec) as SchemaSource);
  return make(openNode(expression)).represent(`${expression.tag}`, false);
}

function makeStore(make: Make<nodes.Store>): nodes.Store {
  return make(openLive(providerOf([]), 'config').root);
}

/**
 * The model's classes are constructed with a cursor. Users construct them with a schema, which the default registry
 * parses, so each is exported behind a proxy that turns the one into the other.
 */
function takingSchema<Node extends nodes.Property, Class extends (new (cursor: Cursor) => Node) & { prototype: Node }>(
  original: Class,
  construct: (make: Make<Node>, spec: unknown) => Node,
): Class {
  const exported: Class = new Proxy(original, {
    construct: (_, [spec], subclass) =>
      construct((cursor) => Reflect.construct(original, [cursor], subclass === exported ? original : subclass), spec),
  });
  original.prototype.constructor = exported;
  return exported;
}

export const Property: typeof nodes.Property = takingSchema(nodes.Property, makeNode);
export const Container: typeof nodes.Container = takingSchema(nodes.Container, makeNode);
export const List: typeof nodes.List = takingSchema(nodes.List, makeNode);
export const Method: typeof nodes.Method = takingSchema(nodes.Method, makeNode);
export const Notification: typeof nodes.Notification = takingSchema(nodes.Notification, makeNode);
export const Model: typeof nodes.Model = takingSchema(nodes.Model, makeModel);
export const Store: typeof nodes.Store = takingSchema(nodes.Store, makeStore);
Object.assign(List, { Item: takingSchema(nodes.ListItem, makeNode) });

export type Property = nodes.Property;
export type Container = nodes.Container;
export type List = nodes.List;
export type Method = nodes.Method;
export type Notification = nodes.Notification;
export type Model = nodes.Model;
export type Store = nodes.Store;
