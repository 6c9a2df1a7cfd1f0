// How generated declarations describe a schema node, and the plain data that follows from a description.

export interface AnyNode {
  /** `object` is a container, an entry or the top. `free` is anydata or anyxml. */
  kind: 'object' | 'list' | 'leaf' | 'leaf-list' | 'free' | 'operation' | 'notification';
  /** The plain data that goes in. For an operation, it is the input. */
  given: unknown;
  /** The plain data that comes out. For an operation, it is the output. */
  plain: unknown;
  /** Only a mounted node has this: the description of the root of its schema. */
  root?: unknown;
}

export interface ObjectNode extends AnyNode {
  kind: 'object';
  /** The members of the data object. */
  members: object;
  /** The description of each child, by member name. */
  children: object;
  /** The data of the notifications at any depth below, by event name. */
  events: object;
  /** Only an inline mount point has this, since any node may be below it. */
  open?: true;
}

export interface ListNode extends AnyNode {
  kind: 'list';
  entry: ObjectNode;
  keys: string;
}

/** Where absolute paths start. */
export interface TopNode extends ObjectNode {
  /** The described modules, by name and by prefix. */
  modules: object;
  /** The names of the top nodes of modules that are not described. */
  undescribed: string;
}

/** The default dialect takes a top member without its module. */
type WithBareNames<Data> = {
  [Name in keyof Data as Name extends `${string}:${infer Local}` ? Local : Name]: Data[Name];
};

export type InDialect<Node, Data> = Node extends { bareNames: true } ? Data | WithBareNames<Data> : Data;

export type DeepReadonly<Value> = Value extends Uint8Array
  ? Value
  : Value extends object
    ? { readonly [Name in keyof Value]: DeepReadonly<Value[Name]> }
    : Value;

type DataName<Children> = {
  [Name in keyof Children]: Children[Name] extends { kind: 'operation' | 'notification' } ? never : Name;
}[keyof Children];

/** The compiler finds members such as `toString` on every object, so an optional one has to allow what is inherited. */
// biome-ignore lint/complexity/noBannedTypes: this is the interface that holds those members.
type Inherited<Name> = Name extends keyof Object ? Object[Name] : never;

type PartialMembers<Children> = {
  [Name in DataName<Children>]?: PartialData<Children[Name]> | Inherited<Name> | null | undefined;
};

type Metadata<Given> = `@${string}` extends keyof Given ? { [metadata: `@${string}`]: unknown } : unknown;

type Mounted<Node> = Node extends { open: true } ? { [mounted: `${string}:${string}`]: unknown } : unknown;

export type PartialEntry<List extends ListNode> = PartialData<List['entry']> & {
  [Key in List['keys']]: List['entry']['given'][Key & keyof List['entry']['given']];
};

/** The data of a node within a merge: any member may be left out or be `null`, but an entry needs its keys. */
export type PartialData<Node> = Node extends { kind: 'object'; children: infer Children; given: infer Given }
  ? InDialect<Node, PartialMembers<Children> & Metadata<Given> & Mounted<Node>>
  : Node extends ListNode
    ? readonly PartialEntry<Node>[]
    : Node['given' & keyof Node];
