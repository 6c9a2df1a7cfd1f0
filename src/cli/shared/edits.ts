import { type EditOptions, type Registry, Store } from 'yang-ts';
import {
  combine,
  cursorOf,
  type EditRequest,
  editAsJson,
  editAsXml,
  isEditRpc,
  readEditConfig,
  schemaOf,
  withFormat,
  writtenData,
} from '#engine';
import { UsageError } from '../../front/usage';
import { oneOf } from './choices';
import type { Source } from './data';
import type { Flags } from './flags';

function optionsFor({ file, format, onWarning }: Source, flags: Flags): EditOptions {
  const defaultOperation = oneOf('--default-operation', flags['default-operation'], ['merge', 'replace', 'none']);
  const unknown = oneOf('--unknown', flags.unknown, ['error', 'drop']);
  return withFormat({ file, defaultOperation, unknown, onWarning }, format);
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

function readEdit(store: Store, source: Source, flags: Flags): EditRequest {
  const { tree, limits } = cursorOf(store).datastore;
  return readEditConfig(tree.shapes, source.text, optionsFor(source, flags), limits);
}

/** The nodes that an edit writes, as partial data. */
export function openEdit(registry: Registry, source: Source, flags: Flags): Store {
  const { nodes } = readEdit(registry.eval({}, { partial: true }), source, flags);
  return registry.eval(writtenData(nodes), { partial: true });
}

/** An edit in another format, with its operations and places. */
export function convertEdit(registry: Registry, source: Source, flags: Flags, format: string): string {
  if (format !== 'json' && format !== 'xml') throw new UsageError('An edit can be written as json or xml.');
  const store = registry.eval({}, { partial: true });
  const { nodes, defaultOperation } = readEdit(store, source, flags);
  if (defaultOperation !== 'merge')
    throw new UsageError(
      `The default operation "${defaultOperation}" would be lost, since only the config is written.`,
    );
  const { shapes } = cursorOf(store).shape;
  return `${format === 'xml' ? editAsXml(shapes, nodes, 2) : JSON.stringify(editAsJson(shapes, nodes), null, 2)}\n`;
}
