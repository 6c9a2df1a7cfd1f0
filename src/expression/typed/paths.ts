// Follows a literal path through the descriptions of nodes, as `select` follows it through data.
import type { AnyNode, ListNode, TopNode } from './nodes';

/** `many` is true where the path may select several instances. */
export interface Found<Node = AnyNode, Many = boolean> {
  node: Node;
  many: Many;
}

/** A step names no node. The compiler's message and an editor's completions show the `expected` paths. */
export interface Misspelt<Expected = string> {
  expected: Expected;
}

/** Only the run time can tell: the path is general XPath, is no literal, or leaves what is described. */
export type Unchecked = 'unchecked';

type XPathMark = ' ' | '\n' | '\t' | '(' | ')' | '[' | ']' | '*' | '|' | '@' | '=' | '<' | '>' | '+' | '"' | "'" | '::';

type IsName<Text> = Text extends '' | '.' | '..' | `${string}${XPathMark}${string}` ? false : true;

/** False for `string`, and for a template that has it inside. */
export type IsLiteral<Text extends string> = Record<never, never> extends Record<Text, 1> ? false : true;

/** The member that a name means, with its module, with its prefix or bare. */
type MemberNamed<Children, Name extends string, Top extends TopNode> = Name extends keyof Children
  ? Name
  : Name extends `${infer Prefix}:${infer Local}`
    ? Prefix extends keyof Top['modules']
      ? Extract<keyof Children, Local | `${Top['modules'][Prefix] & string}:${Local}`>
      : never
    : Extract<keyof Children, `${string}:${Name}`>;

/** Whether a name may be that of a node which the declarations do not know of. */
type MayBeForeign<Node, Name extends string, Top extends TopNode> = Node extends { open: true }
  ? true
  : Name extends `${infer Prefix}:${string}`
    ? Prefix extends keyof Top['modules']
      ? false
      : true
    : Node extends { undescribed: infer Names }
      ? Name extends Names
        ? true
        : false
      : false;

type ChildrenOf<Node> = Node extends { children: infer Children } ? Children : Record<never, never>;

type Child<Node, Name extends string, Top extends TopNode, Many> =
  MemberNamed<ChildrenOf<Node>, Name, Top> extends infer Member extends keyof ChildrenOf<Node>
    ? [Member] extends [never]
      ? true extends MayBeForeign<Node, Name, Top> | (Name extends `${number}` ? true : false)
        ? Unchecked
        : Misspelt<keyof ChildrenOf<Node>>
      : Found<ChildrenOf<Node>[Member], Many>
    : never;

/** Any text may be a key, unless the list has no key or one that is a number. */
type KeyText<List extends ListNode> = List['keys'] extends infer Key
  ? Key extends keyof List['entry']['plain']
    ? List['entry']['plain'][Key] extends number
      ? [List['keys']] extends [Key]
        ? `${number}`
        : string
      : string
    : never
  : never;

/** After a list, a name is that of a child in every entry, or else it is a key. */
type ListStep<List extends ListNode, Name extends string, Top extends TopNode, Many> = Name extends `key(${string})`
  ? Found<List['entry'], Many>
  : IsName<Name> extends false
    ? Unchecked
    : IsLiteral<Name> extends false
      ? Found<List['entry'], Many>
      : Name extends `${number}`
        ? Found<List['entry'], Many>
        : Child<List['entry'], Name, Top, true> extends infer Outcome
          ? Outcome extends Misspelt
            ? Name extends KeyText<List>
              ? Found<List['entry'], Many>
              : Outcome
            : Outcome
          : never;

type Step<Node, Name extends string, Top extends TopNode, Many> = Name extends '.'
  ? Found<Node, Many>
  : Node extends ListNode
    ? ListStep<Node, Name, Top, Many>
    : Node extends { kind: 'object' | 'leaf' | 'leaf-list' }
      ? [IsName<Name>, IsLiteral<Name>] extends [true, true]
        ? Child<Node, Name, Top, Many>
        : Unchecked
      : Unchecked;

type Trimmed<Text> = Text extends ` ${infer Rest}` | `${infer Rest} ` ? Trimmed<Rest> : Text;

type IsConstant<Text> = Text extends `'${string}'${string}'` | `"${string}"${string}"`
  ? false
  : Text extends `'${string}'` | `"${string}"` | `${number}`
    ? true
    : false;

/** The keys that a predicate gives a value for, or `Misspelt`. A key on its own, or a position, stands for them all. */
type KeysFixed<List extends ListNode, Test, Top extends TopNode> =
  IsConstant<Trimmed<Test>> extends true
    ? List['keys'] | Position
    : Test extends `${infer Left}=${infer Right}`
      ? [Trimmed<Left>, IsConstant<Trimmed<Right>>] extends [infer Name extends string, true]
        ? Name extends `${string}${'/' | '!'}${string}`
          ? never
          : Step<List['entry'], Name, Top, false> extends Misspelt<infer Expected>
            ? Misspelt<Expected>
            : MemberNamed<List['entry']['children'], Name, Top>
        : never
      : never;

/** The position is all that tells the entries of a list without keys apart. */
type Position = '[position]';

type Identifying<List extends ListNode> = [List['keys']] extends [never] ? Position : List['keys'];

/** `Path` starts with the predicates of a list, if any are left. */
type Filter<
  List extends ListNode,
  Path extends string,
  Top extends TopNode,
  Many,
  Done extends string,
  Fixed = never,
> = Path extends `[${infer Test}]${infer Rest}`
  ? Test extends `${string}[${string}`
    ? Unchecked
    : Extract<KeysFixed<List, Test, Top>, Misspelt> extends infer Fault
      ? [Fault] extends [never]
        ? Filter<List, Rest, Top, Many, `${Done}[${Test}]`, Fixed | KeysFixed<List, Test, Top>>
        : Suggest<Fault, `${Done}[`>
      : never
  : Continue<Found<List['entry'], [Identifying<List>] extends [Fixed] ? Many : true>, Path, Top, Done>;

type Suggest<Outcome, Done extends string> =
  Outcome extends Misspelt<infer Names> ? Misspelt<`${Done}${Names & string}`> : Outcome;

/** `Path` is what follows a name: nothing, a slash or a predicate. */
type Continue<Outcome, Path extends string, Top extends TopNode, Done extends string> =
  Outcome extends Found<infer Node, infer Many>
    ? Path extends '' | '/'
      ? Outcome
      : Path extends `/${infer Rest}`
        ? Walk<Node, Rest, Top, Many, `${Done}/`>
        : [Node, Path] extends [infer List extends ListNode, `[${string}]${string}`]
          ? Filter<List, Path, Top, Many, Done>
          : Unchecked
    : Outcome;

type Before<Text extends string, Mark extends string> = Text extends `${infer Head}${Mark}${string}` ? Head : Text;

/** What follows the first name of a path. */
type AfterName<Path extends string> =
  Before<Path, '/'> extends `${string}[${string}`
    ? Path extends `${string}[${infer Rest}`
      ? `[${Rest}`
      : never
    : Path extends `${string}/${infer Rest}`
      ? `/${Rest}`
      : '';

type Walk<Node, Path extends string, Top extends TopNode, Many, Done extends string> =
  Before<Before<Path, '/'>, '['> extends infer Name extends string
    ? Continue<Suggest<Step<Node, Name, Top, Many>, Done>, AfterName<Path>, Top, `${Done}${Name}`>
    : never;

/** Below a mount point, absolute paths start there. */
type RootOf<Node, Top> = Node extends { root: infer Root } ? Root : Top;

/** What a path leads to from a node: `Found`, `Misspelt` or `Unchecked`. */
export type Resolve<Node, Path extends string, Top extends TopNode> = string extends Path
  ? Unchecked
  : Path extends '/'
    ? Found<RootOf<Node, Top>, false>
    : Path extends `/${infer Rest}`
      ? Walk<RootOf<Node, Top>, Rest, Top, false, '/'>
      : Walk<Node, Path, Top, false, ''>;

/** The type of a parameter that takes `Path` unless it is misspelt. */
export type CheckedPath<Node, Path extends string, Top extends TopNode> = Path extends unknown
  ? [Resolve<Node, Path, Top>] extends [Misspelt<infer Expected>]
    ? Expected
    : Path
  : never;
