import type { Registry } from 'yang-ts';
import type { JsonSchema } from './json-values';
import { type ApiOptions, failureResponses, type Operation, RestRoutes, responsesOf } from './openapi-routes';

const content = (schema: JsonSchema): JsonSchema => ({ content: { 'application/json': { schema } } });

function operationObject(operation: Operation): JsonSchema {
  const { operationId, summary, description, tags, parameters, body } = operation;
  return {
    operationId,
    summary,
    ...(description && { description }),
    tags,
    ...(parameters.length > 0 && { parameters }),
    ...(body && { requestBody: { required: body.required, ...content(body.schema) } }),
    responses: responsesOf(operation, '#/components/responses/', content),
  };
}

/** The OpenAPI 3.1 description of the REST API that the server gives a registry's modules. */
export function openApi(registry: Registry, options: ApiOptions = {}): JsonSchema {
  const api = new RestRoutes(registry, options, '#/components/schemas/', (entry) => ({
    anyOf: [entry, { type: 'array', items: entry }],
  }));
  const paths = api.routes.map(({ path, parameters, operations }) => [
    path,
    {
      ...(parameters.length > 0 && { parameters }),
      ...Object.fromEntries(operations.map((operation) => [operation.method, operationObject(operation)])),
    },
  ]);
  const description = {
    openapi: '3.1.0',
    info: api.info,
    servers: [{ url: api.base }],
    paths: Object.fromEntries(paths),
    components: { schemas: api.definitions, responses: failureResponses(content) },
  };
  // An object that stands in several places would become an alias in YAML.
  return JSON.parse(JSON.stringify(description));
}
