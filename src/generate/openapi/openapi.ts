import type { Registry } from 'yang-ts';
import type { JsonSchema } from '../json-schema/values';
import { type ApiFormat, type ApiOptions, describeApi } from './routes';

const content = (schema: JsonSchema): JsonSchema => ({ content: { 'application/json': { schema } } });

const OPEN_API: ApiFormat = {
  refPrefixes: { schema: '#/components/schemas/', response: '#/components/responses/' },
  entryOrMany: (entry) => ({ anyOf: [entry, { type: 'array', items: entry }] }),
  content,
  parameter: (parameter) => parameter,
  request: ({ required, schema }) => ({ members: { requestBody: { required, ...content(schema) } } }),
  document: ({ info, base, paths, definitions, responses }) => ({
    openapi: '3.1.0',
    info,
    servers: [{ url: base }],
    paths,
    components: { schemas: definitions, responses },
  }),
};

/** The OpenAPI 3.1 description of the REST API that the server gives a registry's modules. */
export function openApi(registry: Registry, options: ApiOptions = {}): JsonSchema {
  return describeApi(registry, options, OPEN_API);
}
