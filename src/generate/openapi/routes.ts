import type { Registry } from 'yang-ts';
import type { Schema, SchemaNode } from '../../schema/nodes';
import { NodeSchemas, type Setting } from '../json-schema/nodes';
import type { JsonSchema } from '../json-schema/values';
import { Definitions } from '../shared/definitions';
import { badOption, checkOptionNames, schemaOf } from '../shared/input';
import { descriptionOf, isArray, isData, isOperation, memberName, membersOf } from '../shared/members';
import { MountedNodes } from '../shared/mounted-nodes';
import { withinStack } from '../shared/stack';

export interface ApiOptions {
  /** The path where the server is mounted, such as `/api`. */
  readonly base?: string | undefined;
}

interface Parameter {
  readonly name: string;
  readonly in: 'path' | 'query';
  readonly required: boolean;
  readonly description: string;
  readonly schema: JsonSchema;
}

interface Body {
  readonly schema: JsonSchema;
  readonly required: boolean;
}

interface Operation {
  readonly method: 'get' | 'put' | 'post' | 'delete' | 'options';
  readonly operationId: string;
  readonly summary: string;
  readonly description: string | undefined;
  readonly tags: readonly string[];
  readonly parameters: readonly Parameter[];
  readonly body: Body | undefined;
  /** By status, the body of each kind of success. */
  readonly replies: Readonly<Record<number, JsonSchema | undefined>>;
  readonly failures: readonly (keyof typeof FAILURES)[];
}

interface Route {
  readonly path: string;
  readonly parameters: readonly Parameter[];
  readonly operations: Operation[];
}

const SUCCESSES: Readonly<Record<string, string>> = { 200: 'Done.', 201: 'Created.', 204: 'Done, with no body.' };

const FAILURES = {
  400: { name: 'Invalid', description: 'The request or its data is invalid.' },
  404: { name: 'NotFound', description: 'There is no such resource.' },
  409: { name: 'Duplicate', description: 'An entry with that key exists.' },
  default: { name: 'Failure', description: 'The request was refused, or it failed.' },
} as const;

const objectWith = (name: string, value: JsonSchema): JsonSchema => ({
  type: 'object',
  properties: { [name]: value },
  required: [name],
});

const ERROR_BODY = objectWith('error', objectWith('message', { type: 'string' }));

const NODE_DESCRIPTION: JsonSchema = {
  type: 'object',
  properties: { name: { type: 'string' }, kind: { type: 'string' }, path: { type: 'string' } },
};

const PAGE: readonly Parameter[] = [
  ['offset', 'How many entries to skip.'],
  ['limit', 'The most entries to give.'],
].map(([name, description]) => ({
  name: name!,
  in: 'query',
  required: false,
  description: description!,
  schema: { type: 'integer', minimum: 0 },
}));

/** Nothing is demanded where data is merged into what exists, or where a reply leaves defaults and state out. */
class PartialSchemas extends NodeSchemas {
  override object(nodes: readonly SchemaNode[], setting?: Setting): JsonSchema {
    const { required: _, allOf: __, ...object } = super.object(nodes, { ...setting, mayBeEmpty: false });
    return object;
  }

  override member(node: SchemaNode): JsonSchema {
    const { minItems: _, default: __, ...member } = super.member(node);
    return member;
  }
}

type Place = Pick<Route, 'path' | 'parameters'>;
type Details = Partial<Pick<Operation, 'parameters' | 'body' | 'failures'>>;

/** The routes of the REST API, in terms that both OpenAPI and Swagger can state. */
class RestRoutes {
  readonly routes: Route[] = [];
  readonly base: string;
  readonly info: JsonSchema;
  private readonly whole: NodeSchemas;
  private readonly partial: NodeSchemas;
  private readonly ids = new Definitions();

  constructor(
    registry: Registry,
    options: ApiOptions,
    private readonly format: ApiFormat,
  ) {
    const schema = schemaOf(registry);
    checkOptionNames(options, ['base']);
    const { base = '' } = options;
    if (typeof base !== 'string' || !/^(\/[^?#{}]*)?$/.test(base))
      throw badOption(base, 'a path that starts with "/" for "base"');
    this.base = base.replace(/\/$/, '') || '/';
    this.info = infoOf(schema);
    const refPrefix = format.refPrefixes.schema;
    const nodes = new MountedNodes(schema);
    this.whole = new NodeSchemas(nodes, { state: true, refPrefix });
    this.partial = new PartialSchemas(nodes, { state: false, refPrefix: `${refPrefix}Partial.` });
    this.addAll(schema.children, { path: '', parameters: [] });
  }

  get definitions(): Record<string, JsonSchema> {
    const partial = Object.entries(this.partial.definitions).map(([name, schema]) => [`Partial.${name}`, schema]);
    return { ...this.whole.definitions, ...Object.fromEntries(partial) };
  }

  private addAll(nodes: readonly SchemaNode[], above: Place): void {
    for (const node of membersOf(nodes)) {
      const place = { ...above, path: `${above.path}/${memberName(node)}` };
      if (isOperation(node)) this.addOperation(node, place);
      else if (node.kind === 'list') this.addList(node, place);
      else if (isData(node)) this.addInstance(node, place);
    }
  }

  private addOperation(node: SchemaNode, place: Place): void {
    const [input, output] = node.children.map((part) =>
      membersOf(part.children).length > 0 ? this.whole.instance(part) : undefined,
    );
    const body = input && { schema: input, required: false };
    this.route(node, place)('post', 'Call', { ...(output && { 200: output }), 204: undefined }, { body });
  }

  private addList(node: SchemaNode, place: Place): void {
    const add = this.route(node, place);
    const entry = this.whole.instance(node);
    const entries = tagged(node, { type: 'array', items: entry });
    add('get', 'List', { 200: entries }, { parameters: PAGE });
    if (node.config) {
      const body = { schema: this.format.entryOrMany(entry), required: true };
      add('post', 'Create', { 201: entries }, { body, failures: [400, 404, 409, 'default'] });
    }
    if (node.keys.length === 0) return;
    const parameters = [...place.parameters];
    for (const key of node.keys) {
      let name = key.name;
      while (parameters.some((other) => other.name === name)) name = `${node.name}-${name}`;
      const description = `The key "${key.name}" of "${node.name}".`;
      parameters.push({ name, in: 'path', required: true, description, schema: { type: 'string' } });
    }
    const keys = parameters.slice(place.parameters.length).map(({ name }) => `{${name}}`);
    this.addInstance(node, { path: `${place.path}/${keys.join()}`, parameters });
  }

  private addInstance(node: SchemaNode, place: Place): void {
    const add = this.route(node, place);
    const valueIn = (schemas: NodeSchemas): JsonSchema =>
      node.kind === 'leaf-list' ? { type: 'array', items: schemas.instance(node) } : schemas.instance(node);
    const reply = tagged(node, valueIn(this.whole));
    const isKey = node.parent?.keys.includes(node);
    add('get', 'Read', { 200: reply }, { parameters: node.kind === 'leaf-list' ? PAGE : [] });
    if (node.config) {
      const body = { schema: valueIn(this.partial), required: true };
      const failures = isArray(node) || isKey ? ([400, 404, 409, 'default'] as const) : undefined;
      add('put', 'Update', { 200: reply }, { body, ...(failures && { failures }) });
      if (!isKey) add('delete', 'Delete', { 204: undefined });
    }
    this.addAll(this.whole.nodes.childrenOf(node), place);
  }

  /** Starts a route, which has OPTIONS, and gives the function that adds its other methods. */
  private route(node: SchemaNode, place: Place) {
    const operations: Operation[] = [];
    this.routes.push({ ...place, operations });
    const words = place.path
      .replace(/\/[^/:]*:/g, '/')
      .replace(/\/\{[^/]*$/, ' entry')
      .replace(/\{[^/]*/g, '');
    const add = (method: Operation['method'], verb: string, replies: Operation['replies'], more?: Details): void => {
      operations.push({
        method,
        operationId: this.ids.claim([`${verb} ${words}`]),
        summary: `${verb} ${node.name}`,
        description: method === 'options' ? undefined : descriptionOf(node),
        tags: [place.path.slice(1).split(':')[0]!],
        parameters: [],
        body: undefined,
        replies,
        failures: [400, 404, 'default'],
        ...more,
      });
    };
    add('options', 'Describe', { 200: NODE_DESCRIPTION });
    return add;
  }
}

function tagged({ module, name }: SchemaNode, value: JsonSchema): JsonSchema {
  return objectWith(`${module.name}:${name}`, value);
}

function infoOf({ implemented, modules }: Schema): JsonSchema {
  const revisions = [...implemented].flatMap((name) => modules.get(name)?.revision ?? []);
  return { title: [...implemented].join(', '), version: revisions.sort().at(-1) ?? 'unversioned' };
}

/** What OpenAPI and Swagger write differently. */
export interface ApiFormat {
  /** What stands before a name in the `$ref` of a schema, and in that of a response. */
  readonly refPrefixes: { readonly schema: string; readonly response: string };
  /** The body that creates entries. */
  entryOrMany(entry: JsonSchema): JsonSchema;
  /** The members that state the body of a response. */
  content(schema: JsonSchema): JsonSchema;
  parameter(parameter: Parameter): object;
  /** The parameter, or the members of the operation, that state the body of a request. */
  request(body: Body): { readonly parameter?: object; readonly members?: JsonSchema };
  document(parts: DocumentParts): JsonSchema;
}

interface DocumentParts extends Pick<RestRoutes, 'info' | 'base' | 'definitions'> {
  readonly paths: JsonSchema;
  /** The definitions that the operations refer to. */
  readonly responses: JsonSchema;
}

function operationObject(operation: Operation, format: ApiFormat): JsonSchema {
  const { operationId, summary, description, tags, body, replies, failures } = operation;
  const request = body && format.request(body);
  const parameters = operation.parameters.map(format.parameter).concat(request?.parameter ?? []);
  return {
    operationId,
    summary,
    ...(description && { description }),
    tags,
    ...(parameters.length > 0 && { parameters }),
    ...request?.members,
    responses: Object.fromEntries([
      ...Object.entries(replies).map(([status, reply]) => [
        status,
        { description: SUCCESSES[status], ...(reply && format.content(reply)) },
      ]),
      ...failures.map((status) => [status, { $ref: format.refPrefixes.response + FAILURES[status].name }]),
    ]),
  };
}

function pathObject({ parameters, operations }: Route, format: ApiFormat): JsonSchema {
  return {
    ...(parameters.length > 0 && { parameters: parameters.map(format.parameter) }),
    ...Object.fromEntries(operations.map((operation) => [operation.method, operationObject(operation, format)])),
  };
}

/** The description, in one format, of the REST API that the server gives a registry's modules. */
export function describeApi(registry: Registry, options: ApiOptions, format: ApiFormat): JsonSchema {
  const { routes, info, base, definitions } = withinStack(() => new RestRoutes(registry, options, format));
  const paths = Object.fromEntries(routes.map((route) => [route.path, pathObject(route, format)]));
  const responses = Object.fromEntries(
    Object.values(FAILURES).map(({ name, description }) => [name, { description, ...format.content(ERROR_BODY) }]),
  );
  // An object that stands in several places would become an alias in YAML.
  return JSON.parse(JSON.stringify(format.document({ info, base, definitions, paths, responses })));
}
