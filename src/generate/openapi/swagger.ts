import type { Registry } from 'yang-ts';
import type { JsonSchema } from '../json-schema/values';
import { type ApiFormat, type ApiOptions, describeApi } from './routes';

const SAME_KEYWORDS = new Set(
  `$ref type description default readOnly required enum pattern minimum maximum minLength maxLength minItems maxItems
  uniqueItems`.split(/\s+/),
);

function mapValues(schemas: unknown, change: (schema: JsonSchema) => JsonSchema): JsonSchema {
  return Object.fromEntries(
    Object.entries(schemas as JsonSchema).map(([name, of]) => [name, change(of as JsonSchema)]),
  );
}

/** Swagger 2.0 has no alternatives, conditions or patterns of names. What it cannot express, it lets pass. */
function narrowed(schema: JsonSchema): JsonSchema {
  if (schema.$ref) return { $ref: schema.$ref };
  const result = Object.fromEntries(Object.entries(schema).filter(([keyword]) => SAME_KEYWORDS.has(keyword)));
  const types = new Set((schema.anyOf as JsonSchema[] | undefined)?.map(({ type }) => type));
  if (types.size === 1 && !types.has(undefined)) [result.type] = types;
  if (result.type === 'array') result.items = narrowed((schema.items ?? {}) as JsonSchema);
  if (schema.properties) result.properties = mapValues(schema.properties, narrowed);
  if (schema.contentEncoding) result.format = 'byte';
  const parts = (schema.allOf as JsonSchema[] | undefined)?.filter(({ pattern }) => pattern);
  if (parts?.length) result.allOf = parts.map(narrowed);
  return result;
}

const content = (schema: JsonSchema): JsonSchema => ({ schema: narrowed(schema) });

const SWAGGER: ApiFormat = {
  refPrefixes: { schema: '#/definitions/', response: '#/responses/' },
  entryOrMany: (entry) => entry,
  content,
  parameter: ({ schema, ...parameter }) => ({ ...parameter, ...schema }),
  request: ({ required, schema }) => ({
    parameter: { name: 'request body', in: 'body', required, ...content(schema) },
  }),
  document: ({ info, base, paths, definitions, responses }) => ({
    swagger: '2.0',
    info,
    basePath: base,
    consumes: ['application/json'],
    produces: ['application/json'],
    paths,
    definitions: mapValues(definitions, narrowed),
    responses,
  }),
};

/** The Swagger 2.0 description of the REST API that the server gives a registry's modules. */
export function swagger(registry: Registry, options: ApiOptions = {}): JsonSchema {
  return describeApi(registry, options, SWAGGER);
}
