import { schemaError, type YangError } from '../base/error';
import { IS_REFERENCE } from '../base/names';
import type { TextSource } from '../base/text';
import { calledIn, Trace } from '../base/trace';
import { quote } from '../base/wording';
import type { Untyped } from '../datastore/options';
import type { Binding, Data, DataOptions, Store } from '../model/index';
import type { UnitMaker } from '../registry/workspace';
import type { ParserTree } from '../syntax/foreign';
import { NODE_KEYWORDS } from '../syntax/grammar';
import { copyOf } from '../syntax/rewrite';
import { makeStatement } from '../syntax/statement';
import { apply, check, compile, convert, evalSite, validate } from './data/eval';
import { type StandardProps, standardProps } from './data/standard-schema';
import { extend, reduce } from './extend';
import { OpenWorkspace } from './open-workspace';
import { type PrintOptions, printSite } from './print';
import {
  argumentNameOf,
  type BehaviourOf,
  behaviourOf,
  carriesValue,
  constructsData,
  errorAt,
  scopeOfKeyword,
} from './sites/behaviour';
import { bind, copyBindings } from './sites/bind';
import { datakeyOf, datapathOf, isForeign, isNode, jsonOf, type Tag, tagOf, uriOf } from './sites/describe';
import type { MergeOptions } from './sites/edit';
import { type Listener, Listeners } from './sites/listeners';
import { authorOf, locate, lookup, match, originOf, scopesOf, unitFor } from './sites/locate';
import type { Site } from './sites/site';
import { ExpressionUnit } from './sites/unit';
import type { Substatements } from './substatements';
import type { Casting, PlainOf, SchemaTypes, TypedBindings, ValueOf } from './typed/schema-types';
import { makeView, siteOf, substatement } from './view';

const trace = new Trace('yang:expression');

/** YANG text or its bytes, an expression, or a statement tree of the yang-parser package. */
export type SchemaSource = TextSource | Yang<unknown, Untyped, Untyped, Untyped> | ParserTree;

/** What a statement does. In each function, `this` is the expression of the statement. */
export interface Behaviour extends BehaviourOf<Yang> {}

/** Bindings by schema path. A feature may be bound to any value. */
export interface Bindings {
  readonly [path: string]: Binding | Behaviour | object | string | number | boolean | null | undefined;
}

/** @internal */
export function viewOf<S extends Site | undefined>(site: S): S extends Site ? Yang : undefined {
  return (site && (site.view ?? makeView(site, Yang.prototype))) as never;
}

/** @internal */
export const makeUnit: UnitMaker<ExpressionUnit> = (workspace, statement) =>
  new ExpressionUnit(workspace, statement, viewOf);

/** @internal */
export const defaultWorkspace: OpenWorkspace = new OpenWorkspace(makeUnit);

function at(expression: object): Site {
  return siteOf(expression)!;
}

/** The expression of a module whose generated type is `Types`. */
export type TypedYang<Types extends SchemaTypes> = Casting<Types> &
  Yang<Types['model'], Types['data'], TypedBindings<Types['nodes']>, never, ValueOf<Types>>;

// biome-ignore lint/correctness/noUnusedVariables: it must have the type parameters of the class.
export interface Yang<T = Data, Input = Untyped, Paths = Bindings, Own = Binding | Behaviour, Output = PlainOf<T>>
  extends Substatements {
  /** The same as `eval`. */
  (data?: Input, options?: DataOptions | Store | null, more?: DataOptions): T;
}

/** A YANG statement that can be called on data. `T` is what it evaluates to. `TypedYang` sets the others. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the constructor returns a function that has the substatements.
export class Yang<T = Data, Input = Untyped, Paths = Bindings, Own = Binding | Behaviour, Output = PlainOf<T>> {
  /** A statement without substatements, to be filled with `extends`. It is compiled on first use. */
  constructor(kind: string, tag?: string | number | boolean | null) {
    if (typeof kind !== 'string' || !IS_REFERENCE.test(kind)) {
      throw schemaError({ code: 'syntax', message: `Found ${quote(kind)}. Expected the keyword of a statement.` });
    }
    const { root } = defaultWorkspace.unitOf(
      makeStatement(kind, tag === undefined || tag === null ? undefined : String(tag)),
    );
    // biome-ignore lint/correctness/noConstructorReturn: an expression must be callable.
    return makeView(root, new.target.prototype) as this;
  }

  /** The keyword. */
  get kind(): string {
    return at(this).kind;
  }

  /** The argument. Only the `resolve` of a user's extension may assign it. */
  get tag(): Tag {
    return tagOf(at(this));
  }

  set tag(tag: Tag) {
    const site = at(this);
    if (!behaviourOf(site)) throw errorAt(site, 'A tag cannot be assigned. Use merge with { replace: true }.');
    site.assigned = { tag };
  }

  get parent(): Yang | undefined {
    return viewOf(at(this).parent);
  }

  get root(): Yang {
    return viewOf(at(this).unit.root);
  }

  /** Where a node was written, if a `uses`, an `augment` or an `include` brought it. */
  get origin(): Yang | undefined {
    return viewOf(originOf(at(this)));
  }

  /** The module that an `import`, `include` or `belongs-to` names. */
  get module(): Yang | undefined {
    const { kind, unit, statement } = at(this);
    return /^(import|include|belongs-to)$/.test(kind) ? viewOf(unitFor(unit, statement)?.root) : undefined;
  }

  /** All substatements, with the nodes that `uses` and `augment` brought. */
  get exprs(): Yang[] {
    return at(this).children.map(viewOf);
  }

  get children(): Yang[] {
    return this.exprs;
  }

  get nodes(): Yang[] {
    return this.exprs.filter(({ node }) => node);
  }

  get attrs(): Yang[] {
    return this.exprs.filter(({ node }) => !node);
  }

  get node(): boolean {
    const site = at(this);
    return isNode(site) || constructsData(site);
  }

  /** Whether it holds data, which a module and an operation do not. */
  get data(): boolean {
    return NODE_KEYWORDS.has(this.kind) && !/^(case|rpc|action)$/.test(this.kind);
  }

  /** Whether another module wrote it. */
  get external(): boolean {
    const site = at(this);
    return isForeign(site) || (isNode(site) && (authorOf(site) ?? site.unit).moduleName !== site.unit.moduleName);
  }

  /** The name of its member in data. */
  get datakey(): string {
    return datakeyOf(at(this));
  }

  get datapath(): string {
    return datapathOf(at(this));
  }

  get uri(): string {
    return uriOf(at(this));
  }

  /** The name of its argument. In an `extension`, the `argument` substatement. */
  get argument(): string | Yang | undefined {
    const site = at(this);
    return (substatement(site, 'argument') as Yang | undefined) ?? argumentNameOf(site);
  }

  /** How often each substatement may appear. */
  get scope(): Readonly<Record<string, string>> | undefined {
    return behaviourOf(at(this))?.scope ?? scopeOfKeyword(this.kind);
  }

  /** What it does now, as `override` is given it. The built-in checks always follow its `transform`. */
  get source(): Behaviour {
    const site = at(this);
    return {
      argument: argumentNameOf(site),
      scope: this.scope,
      resolve: () => {},
      transform: (data) => data,
      construct: (data, ctx, options) => evalSite(site, data, ctx, options),
      ...(behaviourOf(site) as Behaviour | undefined),
    };
  }

  /** Free for users' logic to keep things in. */
  get state(): Record<string, unknown> {
    const site = at(this);
    site.state ??= {};
    return site.state;
  }

  get resolved(): boolean {
    return at(this).unit.compiled;
  }

  get binding(): unknown {
    const site = at(this);
    return site.binding ?? originOf(site)?.binding;
  }

  set binding(binding: unknown) {
    bind(at(this), binding);
  }

  /** Checks a schema that was parsed with `compile: false`, or made with `new`. */
  compile(): this {
    compile(at(this).unit);
    return this;
  }

  /** Attaches logic to this statement, or by path to those below. It replaces what was bound there. */
  bind(binding?: Own | null): this;
  bind(bindings: Paths): this;
  bind(binding?: unknown): this {
    bind(at(this), binding);
    return this;
  }

  /** Puts data under this schema: a module gives a `Model`, and a data statement the object passed in. */
  eval(data?: Input, options?: DataOptions | Store | null, more?: DataOptions): T {
    const site = at(this);
    const construct = site.kind === 'typedef' ? undefined : behaviourOf(site)?.construct;
    return (
      construct ? construct.call(this as Yang, data ?? {}, options, more) : evalSite(site, data, options, more)
    ) as T;
  }

  /** As `eval`, but takes the content of the node and not an object that holds the node. */
  apply(data?: unknown, ctx?: unknown, options?: DataOptions): unknown {
    return apply(at(this), data, ctx, options);
  }

  /** A plain, checked copy of the content of this node. Throws if it is invalid. */
  validate(data: unknown, options?: DataOptions): Data {
    return validate(at(this), data, options) as Data;
  }

  /** Every fault in data of the form that `eval` takes. */
  check(data: unknown, options?: DataOptions): YangError[] {
    return check(at(this), data, options);
  }

  /** Makes the expression a Standard Schema. */
  get '~standard'(): StandardProps<Input, Output> {
    return standardProps(at(this));
  }

  /** One value as a type, a typedef or a leaf takes it. Throws if it is invalid. */
  convert(value: unknown): unknown {
    return convert(at(this), value);
  }

  /** Adds substatements, all or none. Live data adapts. */
  extends(...sources: (SchemaSource | readonly SchemaSource[] | null | undefined)[]): this {
    const given = sources.flat().filter(Boolean);
    if (given.length > 0) extend(at(this), given, {});
    return this;
  }

  /** Adds one substatement, and gives its expression. */
  merge(source: SchemaSource, options?: MergeOptions): Yang {
    return extend(at(this), [source], options ?? {})[0]!;
  }

  /** Takes out the substatements that have the keywords and arguments of these. */
  removes(...sources: (SchemaSource | readonly SchemaSource[] | null | undefined)[]): this {
    const given = sources.flat().filter(Boolean);
    if (given.length > 0) reduce(at(this), given);
    return this;
  }

  remove(source: SchemaSource): this {
    return this.removes(source);
  }

  /** A copy of the statement and its bindings that stands alone. It is compiled on first use. */
  clone(): Yang<T, Input, Paths, Own, Output> {
    const site = at(this);
    const { root } = site.unit.workspace.unitOf(copyOf(site.statement));
    copyBindings(site, root);
    return viewOf(root) as this;
  }

  /** Changes what this one statement does. `change` is given its `source`, and returns the parts to replace. */
  override(change: (source: Behaviour) => Behaviour): this {
    const site = at(this);
    if (typeof change !== 'function')
      throw errorAt(site, `Found ${quote(change)}. Expected a function to override with.`);
    site.behaviour = { ...behaviourOf(site), ...change(this.source) };
    site.unit.noteBinding(site);
    return this;
  }

  /** The expression at a schema path, whose steps may also be `kind(tag)`, `{grouping}` or `[feature]`. */
  locate(path: string | readonly string[]): Yang | undefined {
    return typeof path === 'string' || Array.isArray(path) ? viewOf(locate(at(this), path)) : undefined;
  }

  at(path: string | readonly string[]): Yang | undefined {
    return this.locate(path);
  }

  /** A substatement by keyword and argument. Without an argument, what the property of that keyword holds. */
  match(kind: string, tag: string): Yang | undefined;
  match(kind: string, tag?: string): Yang | Yang[] | undefined;
  match(kind: string, tag?: string): Yang | Yang[] | undefined {
    const site = at(this);
    if (typeof kind !== 'string') return undefined;
    if (kind === '*') return tag === undefined || tag === '*' ? this.nodes : this.locate(tag);
    if (tag === undefined || tag === null) return substatement(site, kind);
    return tag === '*' ? site.childrenOfKind(kind).map(viewOf) : viewOf(match(site, kind, String(tag)));
  }

  /** As `match`, but also in the statements around this one, and then in the registry. */
  lookup(kind: string, tag: string): Yang | undefined;
  lookup(kind: string, tag?: string): Yang | Yang[] | undefined;
  lookup(kind: string, tag?: string): Yang | Yang[] | undefined {
    const site = at(this);
    if (typeof kind !== 'string') return undefined;
    if (tag !== undefined && tag !== null) return viewOf(lookup(site, kind, String(tag)));
    for (const scope of scopesOf(site)) {
      const found = substatement(scope, kind);
      if (found) return found;
    }
    const globals = site.unit.workspace.heldOfKind(kind);
    return globals.length > 0 ? globals.map(({ root }) => viewOf(root)) : undefined;
  }

  /** Listens for `change`, which also reaches the root, or for `bind`. */
  on(event: string, listener: Listener): this {
    const site = at(this);
    site.listeners ??= new Listeners();
    site.listeners.add(event, listener, false);
    return this;
  }

  once(event: string, listener: Listener): this {
    const site = at(this);
    site.listeners ??= new Listeners();
    site.listeners.add(event, listener, true);
    return this;
  }

  off(event: string, listener: Listener): this {
    at(this).listeners?.remove(event, listener);
    return this;
  }

  emit(event: string, ...args: unknown[]): boolean {
    return at(this).listeners?.emit(event, this, args) ?? false;
  }

  /** An error that points at this statement, for users' logic to throw. */
  error(reason: unknown, ctx?: unknown): YangError {
    return errorAt(at(this), reason, ctx);
  }

  /** Traces under `yang:expression`. A function is only called when that is on. */
  debug(...parts: unknown[]): void {
    if (trace.enabled) trace.log(this.uri, ...calledIn(parts));
  }

  /** The statement as written, in text that parses back the same. */
  toString(options?: PrintOptions): string {
    return printSite(at(this), options ?? {});
  }

  /** The statement as YIN, the XML form of YANG. */
  toYIN(options?: Omit<PrintOptions, 'format'>): string {
    return printSite(at(this), { ...options, format: 'yin' });
  }

  /** @param options `tag: false` gives only the substatements. */
  toJSON(options?: { readonly tag?: boolean } | string): Record<string, unknown> {
    const site = at(this);
    return jsonOf(typeof options === 'object' && options?.tag === false ? site.children : [site]);
  }

  /** The tag of a statement that only carries a value or a text, and else the expression. */
  valueOf(): Tag | this {
    return carriesValue(at(this)) ? this.tag : this;
  }
}

Object.defineProperty(Yang.prototype, Symbol.for('nodejs.util.inspect.custom'), {
  value(this: Yang): unknown {
    return siteOf(this) ? { ...this } : 'Yang';
  },
});

/** A keyword defined in JavaScript. After `Yang.use`, any schema of the default registry may have it. */
export class Extension extends Yang {
  constructor(name: string, behaviour: Behaviour = {}) {
    super('extension', name);
    this.override(() => behaviour);
  }
}

/**
 * A type defined in JavaScript by its `construct`. After `Yang.use`, any schema of the default registry may have it.
 */
export class Typedef extends Yang {
  constructor(name: string, behaviour: Behaviour = {}) {
    super('typedef', name);
    this.override(() => behaviour);
  }
}
