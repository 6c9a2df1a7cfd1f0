export type { GnmiPath, GnmiSetRequest, GnmiUpdate } from '../codec/diff/gnmi';
export type { DefaultOperation } from '../codec/edit-config/request';
export type { Format } from '../codec/formats';
export type { DefaultsMode } from '../codec/output/output-rules';
export type { PatchEdit, YangPatch } from '../codec/patch/patch';
export type { Place } from '../datastore/edit/ordering';
export type {
  Data,
  DiffOptions,
  EditOptions,
  EncodeOptions,
  PatchOptions,
  Persist,
  RetrieveOptions,
  WriteOptions,
} from '../datastore/options';
export { installAsyncScope } from '../datastore/transactions';
export type { Content } from '../tree/storage/stored-tree';
export { checkEdit, checkEditInRpc, type EditCheckOptions } from './check-edit';
export {
  castStatement,
  checkData,
  checkPlaced,
  convertValue,
  createModel,
  createStore,
  decodeStore,
  validateData,
} from './evaluate';
export { Container } from './nodes/container';
export { Context } from './nodes/context';
export { List, ListItem } from './nodes/list';
export { Method } from './nodes/method';
export { Model } from './nodes/model';
export { Notification } from './nodes/notification';
export type {
  Binding,
  CheckOptions,
  DataOptions,
  DecodeOptions,
  Handler,
  NodeBinding,
  OperationBinding,
} from './nodes/options';
export { type Listener, Property, type PropertySpec } from './nodes/property';
export { Store } from './nodes/store';
export { XPath } from './nodes/xpath';
