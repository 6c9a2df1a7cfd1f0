import type { Schema, SchemaNode } from '../schema/nodes';

/** What the model layer knows of a `Yang` expression. */
export interface SchemaExpression {
  readonly kind: string;
  readonly tag: unknown;
  readonly uri: string;
  readonly datakey: string;
  readonly datapath: string;
  readonly external: boolean;
  readonly binding: unknown;
  readonly nodes: readonly SchemaExpression[];
  locate(path: string): SchemaExpression | undefined;
  lookup(kind: string, tag: string): SchemaExpression | undefined;
}

/** What a user's extension or `override` does to the data given for a node: it returns the data to use, or throws. */
export type Transform = (data: unknown, property: object, options: object) => unknown;

/** The schema that a model is made from, as of one moment. */
export interface BoundSchema {
  readonly schema: Schema;
  /** The nodes at the top of the data: `schema.children`, or the one node that an expression evaluates alone. */
  readonly top: readonly SchemaNode[];
  /** False promises that `bindingOf` and `transformOf` have nothing for any node. */
  readonly hasBindings: boolean;
  /** False promises that no node has a commit binding, which spares a search through all nodes. */
  hasCommitBindings(): boolean;
  bindingOf(node: SchemaNode): unknown;
  transformOf(node: SchemaNode): Transform | undefined;
  expressionOf(node: SchemaNode): SchemaExpression;
  moduleExpression(name: string): SchemaExpression | undefined;
  /** What is bound to a feature, named as the text of `module` would name it. */
  featureBinding(name: string, module: string | undefined): unknown;
  /** The one that answers for the nodes of `schema`: itself, or that of the registry which a mounted schema comes from. */
  answering(schema: Schema): BoundSchema;
}

/** Ties live data to the expressions that it was made from, so that it follows `bind`, `extends` and the like. */
export interface SchemaProvider {
  /** Its `count` goes up whenever `resolve` may answer differently. It is read on every access to data. */
  readonly changes: { readonly count: number };
  /** @param features Those that `model.enable` turned on, each as `module:name`. */
  resolve(features: ReadonlySet<string>): BoundSchema;
}
