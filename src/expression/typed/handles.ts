// Live data and its handles, as generated declarations name them. `Top` describes where absolute paths start.
import type { Model, Property, Store } from '../../model/index';
import type { Call, CallMethods, NodeMethods } from './methods';
import type { AnyNode, ListNode, ObjectNode, TopNode } from './nodes';

/** The handle of a described node. */
export interface TypedProperty<Node extends AnyNode, Top extends TopNode> extends Property {
  get: NodeMethods<Node, Top, this>['get'];
  in: NodeMethods<Node, Top, this>['in'];
  set: NodeMethods<Node, Top, this>['set'];
  merge: NodeMethods<Node, Top, this>['merge'];
  create: NodeMethods<Node, Top, this>['create'];
  on: NodeMethods<Node, Top, this>['on'];
  once: NodeMethods<Node, Top, this>['on'];
  off: NodeMethods<Node, Top, this>['off'];
  toJSON: NodeMethods<Node, Top, this>['toJSON'];
  snapshot: NodeMethods<Node, Top, this>['snapshot'];
  do: CallMethods<Node, Top>['own'];
}

// An intersection would keep the unchecked signatures as overloads, so each class has its methods replaced by name.
export interface TypedModel<Node extends ObjectNode, Top extends TopNode> extends Model {
  do: CallMethods<Node, Top>['byPath'];
  get: NodeMethods<Node, Top, this>['get'];
  in: NodeMethods<Node, Top, this>['in'];
  set: NodeMethods<Node, Top, this>['set'];
  merge: NodeMethods<Node, Top, this>['merge'];
  create: NodeMethods<Node, Top, this>['create'];
  on: NodeMethods<Node, Top, this>['on'];
  once: NodeMethods<Node, Top, this>['on'];
  off: NodeMethods<Node, Top, this>['off'];
  toJSON: NodeMethods<Node, Top, this>['toJSON'];
  snapshot: NodeMethods<Node, Top, this>['snapshot'];
}

export interface TypedStore<Top extends TopNode> extends Store {
  do: CallMethods<Top, Top>['byPath'];
  get: NodeMethods<Top, Top, this>['get'];
  in: NodeMethods<Top, Top, this>['in'];
  set: NodeMethods<Top, Top, this>['set'];
  merge: NodeMethods<Top, Top, this>['merge'];
  create: NodeMethods<Top, Top, this>['create'];
  on: NodeMethods<Top, Top, this>['on'];
  once: NodeMethods<Top, Top, this>['on'];
  off: NodeMethods<Top, Top, this>['off'];
  toJSON: NodeMethods<Top, Top, this>['toJSON'];
  snapshot: NodeMethods<Top, Top, this>['snapshot'];
}

type Reading = 'get' | 'find' | 'in' | 'toJSON' | 'snapshot';
type Writing = 'set' | 'merge' | 'create' | 'delete' | 'commit' | 'revert' | 'transaction';
type Listening = 'on' | 'once' | 'off' | 'subscribe';

/** What a data object offers of its `Property`. */
export type Offered<Handle> = { readonly _: Handle } & Pick<Handle, keyof Handle & (Reading | Writing | Listening)>;

/** A container or an entry. A child hides the method of the same name. */
export type TypedObject<Node extends ObjectNode, Top extends TopNode> = Node['members'] &
  Omit<Offered<TypedProperty<Node, Top>>, keyof Node['members']>;

/** An array that takes plain data and gives live data. */
export interface LiveArray<Item, Given> extends Array<Item> {
  push(...items: (Given | Item)[]): number;
  unshift(...items: (Given | Item)[]): number;
  splice(start: number, deleteCount?: number, ...items: (Given | Item)[]): Item[];
}

interface KeyedArray<Item, Given> extends LiveArray<Item, Given> {
  [key: `key(${string})`]: Item;
}

type ItemOf<Items> = Items extends readonly (infer Item)[] ? Item : never;

/** An optional member whose type has `void` in it gets no `undefined` added. */
// biome-ignore lint/suspicious/noConfusingVoidType: only `void` has that effect.
type Voided<Members> = { [Name in keyof Members]: void & { lacking: true } };

/** Optional members of the type `never`, which add nothing to a union whose other part has them. */
type Lacking<Names extends PropertyKey, Members = Partial<Record<Names, undefined>>> = Members & Voided<Members>;

/** `e.tag ??= []` has the type of both its sides, unless the left one has a part that `[]` is a subtype of. */
export type BlankArray<Node extends AnyNode> = LiveArray<ItemOf<Node['plain']>, ItemOf<Node['given']>> &
  Lacking<Exclude<keyof Offered<Property>, 'find'>>;

/** What may be assigned to a leaf-list. The compiler gives `e['a-tag'] ??= []` this type, so it must have `push`. */
export type AssignedArray<Node extends AnyNode> =
  ItemOf<Node['given']>[] | (Node['given'] & Lacking<'push' | 'unshift'>);

/** A list or a leaf-list. */
export type TypedArray<Node extends AnyNode, Top extends TopNode> = (Node extends ListNode
  ? KeyedArray<TypedObject<Node['entry'], Top>, Node['entry']['given']>
  : LiveArray<ItemOf<Node['plain']>, ItemOf<Node['given']>>) &
  Omit<Offered<TypedProperty<Node, Top>>, 'find'>;

/** What reading a node gives. */
export type LiveData<Node extends AnyNode, Top extends TopNode> = Node extends ObjectNode
  ? TypedObject<Node, Top>
  : Node extends { kind: 'list' | 'leaf-list' }
    ? TypedArray<Node, Top> | Extract<Node['plain'], undefined>
    : Node extends { kind: 'operation' }
      ? Call<Node> | undefined
      : Node['plain'];
