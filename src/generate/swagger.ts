import type { Registry } from 'yang-ts';
import type { JsonSchema } from './json-values';
import {
  type ApiOptions,
  failureResponses,
  type Operation,
  type Parameter,
  RestRoutes,
  responsesOf,
} from './openapi-routes';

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
const parameterObject = ({ schema, ...parameter }: Parameter): JsonSchema => ({ ...parameter, ...schema });

function operationObject(operation: Operation): JsonSchema {
  const { operationId, summary, description, tags, body } = operation;
  const parameters = operation.parameters.map(parameterObject);
  if (body) parameters.push({ name: 'request body', in: 'body', required: body.required, ...content(body.schema) });
  return {
    operationId,
    summary,
    ...(description && { description }),
    tags,
    ...(parameters.length > 0 && { parameters }),
    responses: responsesOf(operation, '#/responses/', content),
  };
}

/** The Swagger 2.0 description of the REST API that the server gives a registry's modules. */
export function swagger(registry: Registry, options: ApiOptions = {}): JsonSchema {
  const api = new RestRoutes(registry, options, '#/definitions/', (entry) => entry);
  const paths = api.routes.map(({ path, parameters, operations }) => [
    path,
    {
      ...(parameters.length > 0 && { parameters: parameters.map(parameterObject) }),
      ...Object.fromEntries(operations.map((operation) => [operation.method, operationObject(operation)])),
    },
  ]);
  const description = {
    swagger: '2.0',
    info: api.info,
    basePath: api.base,
    consumes: ['application/json'],
    produces: ['application/json'],
    paths: Object.fromEntries(paths),
    definitions: mapValues(api.definitions, narrowed),
    responses: failureResponses(content),
  };
  // An object that stands in several places would become an alias in YAML.
  return JSON.parse(JSON.stringify(description));
}
