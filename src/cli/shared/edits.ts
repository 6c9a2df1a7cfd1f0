import { type EditOptions, type Registry, Store } from 'yang-ts';
import { combine, isEditRpc, schemaOf, withFormat } from '#engine';
import { oneOf } from './choices';
import type { Source } from './data';
import type { Flags } from './flags';

function optionsFor({ file, format }: Source, flags: Flags): EditOptions {
  const defaultOperation = oneOf('--default-operation', flags['default-operation'], ['merge', 'replace', 'none']);
  return withFormat({ file, defaultOperation }, format);
}

/** Whether a file is to be checked as an edit. An `<edit-config>` rpc is, unless its own module is there to check it. */
export function isEdit(registry: Registry, source: Source, flags: Flags): boolean {
  if (flags.type !== 'rpc' || schemaOf(registry).implemented.has('ietf-netconf')) return flags.type === 'edit';
  return isEditRpc(source.text, optionsFor(source, flags), registry.limits);
}

export function checkEdit(registry: Registry, source: Source, flags: Flags): void {
  const errors = registry.check(source.text, { ...optionsFor(source, flags), content: 'edit' });
  if (errors.length > 0) throw combine(errors);
}

export function applyEdit(store: Store, source: Source, flags: Flags): Promise<Store> {
  // A top node that is named "edit" hides the method.
  return Store.prototype.edit.call(store, source.text, optionsFor(source, flags));
}
