export type { Format } from '../codec/decode';
export type { PatchEdit, YangPatch } from '../codec/patch';
export type { DefaultsMode } from '../codec/selection';
export type { Content } from '../tree/tree';
export { Container } from './container';
export { Context } from './context';
export {
  castStatement,
  checkData,
  convertValue,
  createModel,
  createStore,
  decodeStore,
  validateData,
} from './evaluate';
export { List, ListItem } from './list';
export { Method } from './method';
export { Model } from './model';
export { Notification } from './notification';
export type {
  Binding,
  Data,
  DataOptions,
  DecodeOptions,
  EncodeOptions,
  Handler,
  NodeBinding,
  PatchOptions,
  RetrieveOptions,
  WriteOptions,
} from './options';
export type { Place } from './ordering';
export type { Persist } from './persist';
export { type Listener, Property, type PropertySpec } from './property';
export { Store } from './store';
export { installAsyncScope } from './turns';
export { XPath } from './xpath';
