// The methods of `Property`, as generated types narrow them. A type argument turns the check of a path or event off.
import type { Untyped } from '../../datastore/options';
import type { Context, Data, Listener, Property, WriteOptions, XPath } from '../../model/index';
import type { LiveData, TypedProperty } from './handles';
import type { AnyNode, DeepReadonly, InDialect, ListNode, PartialData, PartialEntry, TopNode } from './nodes';
import type { CheckedPath, Found, IsLiteral, Resolve } from './paths';

/** Keeps the compiler from inferring a type argument, so that only a stated one counts. */
type Stated<Type> = [Type][Type extends unknown ? 0 : never];

type Or<Type, Otherwise> = [Type] extends [never] ? Otherwise : Type;

/** Of several instances, `get` gives an array only if it finds more than one. Lists are joined. */
type DataAt<Outcome, Top extends TopNode> =
  Outcome extends Found<infer Node extends AnyNode, infer Many>
    ? Many extends false
      ? LiveData<Node, Top>
      : Node extends ListNode
        ? LiveData<Node['entry'], Top>[] | undefined
        : LiveData<Node, Top> | NonNullable<LiveData<Node, Top>>[] | undefined
    : Untyped;

type PropertyAt<Outcome, Top extends TopNode> =
  Outcome extends Found<infer Node extends AnyNode> ? TypedProperty<Node, Top> : Property;

type OneOrMore<Item> = Item | readonly Item[];

/** A list or leaf-list also takes one item on its own. Live data may stand for plain data. */
type Replacing<Node extends AnyNode, Top extends TopNode> = Node extends ListNode
  ? OneOrMore<Node['entry']['given'] | LiveData<Node['entry'], Top>>
  : Node extends { kind: 'leaf-list'; given: readonly (infer Value)[] }
    ? OneOrMore<Value>
    : Node extends { kind: 'object' }
      ? InDialect<Node, Node['given']> | LiveData<Node, Top>
      : Node extends { kind: 'operation' }
        ? (input: Untyped, ctx: Context) => unknown
        : Node['given'];

type Merging<Node extends AnyNode, Top extends TopNode> = Node extends ListNode
  ? OneOrMore<PartialEntry<Node>>
  : Node extends { kind: 'object' }
    ? PartialData<Node>
    : Replacing<Node, Top>;

type Creating<Node extends AnyNode, Top extends TopNode> = Node extends ListNode
  ? Replacing<Node, Top>
  : Merging<Node, Top>;

interface Subjects extends Record<'update' | 'create' | 'delete' | 'change' | 'revert', Property & Data> {
  commit: Property[];
  notification: Data;
  log: string;
  error: Error;
}

type Events<Node> = Subjects &
  (Node extends { entry: { events: infer Below } } | { events: infer Below } ? Below : unknown);

type CheckedEvent<Node, Event extends string> = Event extends keyof Events<Node>
  ? Event
  : IsLiteral<Event> extends true
    ? keyof Events<Node>
    : Event;

/** As a method, it takes a listener that states a narrower subject, such as `YangError` for `Error`. */
type ListenerFor<Node, Event> = {
  listener(
    this: Context,
    subject: Event extends keyof Events<Node> ? Events<Node>[Event] : Untyped,
    ...details: Untyped[]
  ): unknown;
}['listener'];

type CallArguments<Operation> = Operation extends { kind: 'operation'; given: infer Input }
  ? undefined extends Input
    ? [input?: Input, options?: WriteOptions]
    : [input: Input, options?: WriteOptions]
  : never;

export type Call<Operation extends AnyNode> = (...args: CallArguments<Operation>) => Promise<Operation['plain']>;

export interface NodeMethods<Node extends AnyNode, Top extends TopNode, Self> {
  get<T = never>(): Or<Stated<T>, LiveData<Node, Top>>;
  get<T = never, Path extends string = string>(
    path: CheckedPath<Node, Path, Top> | XPath | undefined,
  ): Or<Stated<T>, DataAt<Resolve<Node, Path, Top>, Top>>;

  in(): Self;
  in<Nodes extends Property | Property[] | undefined = never, Path extends string = string>(
    path?: CheckedPath<Node, Path, Top> | XPath,
  ): Or<Nodes, PropertyAt<Resolve<Node, Path, Top>, Top>>;

  set(value: Replacing<Node, Top> | null | undefined, options?: WriteOptions): Self;
  merge(value: Merging<Node, Top> | null | undefined, options?: WriteOptions): Self;
  create(value: Creating<Node, Top>, options?: WriteOptions): Self;

  on<Subject = never>(
    event: [Subject] extends [never] ? never : string,
    ...rest: [...filters: string[], listener: Listener<Stated<Subject>>]
  ): Self;
  on<Event extends string, Path extends string>(
    event: CheckedEvent<Node, Event>,
    ...rest: [...filters: CheckedPath<Node, Path, Top>[], listener: ListenerFor<Node, Stated<Event>>]
  ): Self;

  off<Event extends string>(event: CheckedEvent<Node, Event>, listener?: Listener<never>): Self;

  toJSON(tagged?: false, state?: boolean): Node['plain'];
  toJSON(tagged: true, state?: boolean): Record<string, Node['plain']>;
  toJSON(tagged?: unknown, state?: boolean): Untyped;

  snapshot(): DeepReadonly<Node['plain']>;
}

type ArgumentsAt<Outcome> =
  Outcome extends Found<infer Node> ? CallArguments<Node> : [input?: unknown, options?: WriteOptions];

export interface CallMethods<Node extends AnyNode, Top extends TopNode> {
  /** On an rpc or action. */
  own<Output = never>(...args: CallArguments<Node>): Promise<Or<Stated<Output>, Node['plain']>>;
  /** On a model or store. */
  byPath<Output = never, Path extends string = string>(
    path: CheckedPath<Node, Path, Top>,
    ...args: ArgumentsAt<Resolve<Node, Path, Top>>
  ): Promise<
    Or<Stated<Output>, Resolve<Node, Path, Top> extends Found<infer Target extends AnyNode> ? Target['plain'] : Untyped>
  >;
}
