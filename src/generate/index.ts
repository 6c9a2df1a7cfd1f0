export { type JsonSchemaOptions, jsonSchema } from './json-schema';
export type { JsonSchema } from './json-values';
export type { Outline, OutlineOptions } from './outline';
export { outline } from './outline';
export type { TreeOptions } from './tree';
export { tree } from './tree';
export { declarationFor, type TypesOptions, types } from './typescript';
