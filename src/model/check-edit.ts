import { YangError } from '../base/error';
import { type Limits, limitsFrom } from '../base/limits';
import { type EditConfigOptions, isEditRpc, readEditConfig } from '../codec/edit-config/request';
import type { SchemaProvider } from '../datastore/schema-provider';
import { ShapeSet } from '../tree/shape/shape-set';
import type { DecodeOptions } from './nodes/options';

export interface EditCheckOptions extends EditConfigOptions {
  readonly content: 'edit';
  /** Limits for this call, over those of the registry. */
  readonly limits?: Partial<Limits>;
}

/** The faults of an edit-config that show without a datastore. */
export function checkEdit(
  provider: SchemaProvider,
  edit: unknown,
  options: Omit<EditCheckOptions, 'content'>,
): YangError[] {
  const { schema, top } = provider.resolve(new Set());
  try {
    readEditConfig(ShapeSet.of(schema, top), edit, options, limitsFrom(options.limits, schema.limits));
    return [];
  } catch (error) {
    if (error instanceof YangError && error.code !== 'bad-option') return [...error.errors];
    throw error;
  }
}

/** The faults of the edit inside an rpc, if it has one. To the rpc's own schema, that is anyxml. */
export function checkEditInRpc(provider: SchemaProvider, rpc: unknown, options: DecodeOptions = {}): YangError[] {
  if (options.content !== 'rpc') return [];
  const limits = limitsFrom(options.limits, provider.resolve(new Set()).schema.limits);
  return isEditRpc(rpc, options, limits) ? checkEdit(provider, rpc, options) : [];
}
