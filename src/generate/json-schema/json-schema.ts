import type { Content, Registry } from 'yang-ts';
import { listNames } from '../../base/wording';
import type { SchemaNode } from '../../schema/nodes';
import { badOption, checkOptionNames, schemaOf } from '../shared/input';
import { descriptionOf, isData, isOperation, memberName, membersOf } from '../shared/members';
import { MountedNodes } from '../shared/mounted-nodes';
import { withinStack } from '../shared/stack';
import { closedObject, NodeSchemas } from './nodes';
import type { JsonSchema } from './values';

export interface JsonSchemaOptions {
  /** What a document holds, as for `registry.check`. If omitted, `'config'`. */
  readonly content?: Content | undefined;
}

const CONTENTS: readonly Content[] = ['config', 'all', 'rpc', 'reply', 'notification'];

/** The messages among `nodes`, and the ancestors of those below, each with its keys. */
function messageMembers(nodes: readonly SchemaNode[], content: Content, schemas: NodeSchemas): [string, JsonSchema][] {
  return membersOf(nodes).flatMap((node): [string, JsonSchema][] => {
    if (!isData(node)) {
      if (isOperation(node) === (content === 'notification')) return [];
      const message = isOperation(node) ? node.children[content === 'rpc' ? 0 : 1]! : node;
      const description = descriptionOf(node);
      return [[memberName(node), { ...(description && { description }), ...schemas.instance(message) }]];
    }
    const below = messageMembers(schemas.nodes.childrenOf(node), content, schemas);
    const isOpen = schemas.nodes.isOpen(node);
    if (below.length === 0 && !isOpen) return [];
    const keys = node.keys.map((key) => [key.name, schemas.member(key)] as const);
    const object = closedObject([...keys, ...below], isOpen);
    if (keys.length > 0) object.required = keys.map(([name]) => name);
    return [[memberName(node), node.kind === 'list' ? { type: 'array', items: object } : object]];
  });
}

/** JSON Schema 2020-12 for a registry's data in RFC 7951 form. What it cannot express, it lets pass. */
export function jsonSchema(registry: Registry, options: JsonSchemaOptions = {}): JsonSchema {
  const schema = schemaOf(registry);
  checkOptionNames(options, ['content']);
  const { content = 'config' } = options;
  if (!CONTENTS.includes(content)) throw badOption(content, `one of ${listNames(CONTENTS)} for "content"`);
  const schemas = new NodeSchemas(new MountedNodes(schema), { state: content !== 'config', refPrefix: '#/$defs/' });
  const isDatastore = content === 'config' || content === 'all';
  const root = withinStack(() =>
    isDatastore ? schemas.object(schema.children) : closedObject(messageMembers(schema.children, content, schemas)),
  );
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: [...schema.implemented].join(', '),
    ...root,
    $defs: schemas.definitions,
  };
}
