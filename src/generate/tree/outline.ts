import type { Registry } from 'yang-ts';
import { type Outline, outlineOf } from '../../codec/format/outline';
import { schemaOf } from '../shared/input';

export type { Outline };

export interface OutlineOptions {
  /** With `'reply'`, an operation's members are its output, and else its input. */
  readonly content?: string | undefined;
  readonly structure?: string | undefined;
}

export function outline(registry: Registry, { content, structure }: OutlineOptions = {}): Outline {
  const schema = schemaOf(registry);
  return outlineOf(registry.shapesOf(schema.structures.get(structure ?? '')?.schema ?? schema).root, content);
}
