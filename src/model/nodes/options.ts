import type { DocumentOptions, PlaceOptions, TextOptions } from '../../codec/input-options';
import type { Untyped } from '../../datastore/options';
import type { Context } from './context';
import type { Property } from './property';
import type { Store } from './store';

export type XPathValue = Property[] | string | number | boolean;

/** The kinds of XPath value that the caller can use, or all of them if it can use none. */
export type XPathValueFor<Wanted> = [Extract<Wanted, XPathValue>] extends [never]
  ? XPathValue
  : Extract<Wanted, XPathValue>;

export interface DataOptions extends DocumentOptions {
  /** For an rpc, a reply or a notification: the data that its references and conditions are checked against. */
  readonly datastore?: Store;
}

export interface CheckOptions extends DataOptions, PlaceOptions {}

export interface DecodeOptions extends CheckOptions, TextOptions {}

export interface NodeBinding {
  get?(ctx: Context): unknown;
  /** Gives the value to store. */
  set?(ctx: Context, value: Untyped): unknown;
  delete?(ctx: Context): unknown;
  commit?(ctx: Context): unknown;
  /** Gives the error to throw in place of `error`. */
  error?(error: Error): unknown;
}

export type Handler = (this: Context, ctx: Context, input: Untyped) => unknown;

/** The handler of an rpc or action, with how a server is to run it. */
export interface OperationBinding {
  readonly handler: Handler;
  /** With false it is no transaction, and holds no lock while it runs. Each commit that it makes stands alone. */
  readonly transaction?: boolean | undefined;
}

/** A function is the getter of a data node, the handler of an rpc or action, or the receiver of a notification. */
export type Binding = Handler | NodeBinding | OperationBinding;

/** The function that is bound to an rpc, an action or a notification, in either form. */
export function handlerIn(binding: unknown): Handler | undefined {
  const handler = typeof binding === 'function' ? binding : (binding as Partial<OperationBinding> | undefined)?.handler;
  return typeof handler === 'function' ? (handler as Handler) : undefined;
}
