import type { SchemaNode } from '../../schema/nodes';
import { Definitions, namesFor, valueNamesFor } from '../shared/definitions';
import {
  descriptionOf,
  isArray,
  isConditional,
  isData,
  isRequired,
  isRetired,
  isState,
  isTransparent,
  memberName,
  membersOf,
} from '../shared/members';
import type { MountedNodes } from '../shared/mounted-nodes';
import { anyOf, defaultsOf, type JsonSchema, typeSchema } from './values';

/** The schema of a value is written in place up to this length. A longer one becomes a definition. */
const LONGEST_INLINE = 100;

/** Where an object stands. */
export interface Setting {
  /** Whether it demands nothing until it has data. Its members may then stand empty too. */
  readonly mayBeEmpty?: boolean;
  /** Whether it takes any qualified member, as an inline mount point does. */
  readonly isOpen?: boolean;
}

interface NodeSchemaOptions {
  /** Whether `config false` nodes are members. */
  readonly state: boolean;
  /** What stands before a definition's name in a `$ref`. */
  readonly refPrefix: string;
}

/**
 * Whether a node may be written empty to mean that it is absent, in which case its mandatory nodes are not required.
 */
function mayStandEmpty(node: SchemaNode): boolean {
  const { parent } = node;
  if (isConditional(node) || parent?.kind === 'case') return true;
  return parent !== undefined && isTransparent(parent) && mayStandEmpty(parent);
}

/** Makes the JSON Schemas of nodes, and gathers the definitions that they refer to. */
export class NodeSchemas {
  private readonly shared = new Definitions();

  constructor(
    readonly nodes: MountedNodes,
    private readonly options: NodeSchemaOptions,
  ) {}

  get definitions(): Record<string, JsonSchema> {
    return Object.fromEntries(this.shared.entries.map(([name, text]) => [name, JSON.parse(text)]));
  }

  /** The value of a node's member, with its notes for editors. */
  member(node: SchemaNode, inEmpty = false): JsonSchema {
    const description = descriptionOf(node);
    const defaults = defaultsOf(node, this.nodes.schemaOf(node));
    return {
      ...(description && { description }),
      ...(isArray(node) ? this.array(node, inEmpty) : this.instance(node, inEmpty)),
      ...(defaults.length > 0 && { default: isArray(node) ? defaults : defaults[0] }),
      ...(isState(node) && { readOnly: true }),
      ...(isRetired(node) && { deprecated: true }),
    };
  }

  /**
   * One instance: a value, a container, a list's entry, an input, an output or a notification.
   * @param inEmpty Whether what holds it may stand empty, which a mounted node cannot tell from its own ancestors.
   */
  instance(node: SchemaNode, inEmpty = false): JsonSchema {
    if (node.kind === 'anyxml') return {};
    if (node.kind === 'anydata' || node.unfold) return { type: 'object' };
    if (node.kind !== 'leaf' && node.kind !== 'leaf-list') {
      const mayBeEmpty = isTransparent(node) && (inEmpty || mayStandEmpty(node));
      const object = this.object(this.nodes.childrenOf(node), { mayBeEmpty, isOpen: this.nodes.isOpen(node) });
      return this.reference(JSON.stringify(object), namesFor(node));
    }
    const value = typeSchema(node.type, this.nodes.schemaOf(node), node.module.name);
    const text = JSON.stringify(value);
    return text.length > LONGEST_INLINE ? this.reference(text, valueNamesFor(node)) : value;
  }

  /** An object with the data nodes among `nodes` as members. */
  object(nodes: readonly SchemaNode[], { mayBeEmpty = false, isOpen = false }: Setting = {}): JsonSchema {
    const members = membersOf(nodes).filter((node) => this.includes(node));
    const demands = this.demands(nodes);
    const waits = mayBeEmpty && Object.keys(demands).length > 0;
    return {
      ...closedObject(
        members.map((node) => [memberName(node), this.member(node, mayBeEmpty)]),
        isOpen,
      ),
      ...(waits ? implies(this.hasDataOf(nodes), demands) : demands),
    };
  }

  /** Holds for an object that surely has data of one of these nodes. An empty array or container is no data. */
  private hasDataOf(nodes: readonly SchemaNode[]): JsonSchema {
    return anyOf(
      membersOf(nodes)
        .filter(isData)
        .map((node) => {
          const name = memberName(node);
          if (!isArray(node) && !isTransparent(node)) return { required: [name] };
          const filled = isArray(node) ? { type: 'array', minItems: 1 } : { type: 'object', ...this.hasDataIn(node) };
          return { required: [name], properties: { [name]: filled } };
        }),
    );
  }

  /** Nested containers are passed over, which keeps the test short. But nearly all that is mounted is in containers. */
  private hasDataIn(container: SchemaNode): JsonSchema {
    const children = this.nodes.childrenOf(container);
    return this.hasDataOf(children.filter((child) => !isTransparent(child) || !child.parent));
  }

  private includes(node: SchemaNode): boolean {
    return node.enabled && isData(node) && (this.options.state || !isState(node));
  }

  private reference(text: string, wishes: readonly string[]): JsonSchema {
    return { $ref: this.options.refPrefix + this.shared.define(text, wishes) };
  }

  private array(node: SchemaNode, inEmpty: boolean): JsonSchema {
    return {
      type: 'array',
      items: this.instance(node),
      ...(node.minElements > 0 && !inEmpty && !mayStandEmpty(node) && { minItems: node.minElements }),
      ...(node.maxElements !== Infinity && { maxItems: node.maxElements }),
      ...(node.kind === 'leaf-list' && node.config && { uniqueItems: true }),
    };
  }

  private demands(nodes: readonly SchemaNode[]): JsonSchema {
    const included = nodes.filter((node) => this.includes(node));
    const required = included
      .filter((node) => node.kind !== 'choice' && isRequired(node, isConditional, this.nodes.childrenOf))
      .map(memberName);
    const rules = included.filter(({ kind }) => kind === 'choice').flatMap((choice) => this.choiceRules(choice));
    return { ...(required.length > 0 && { required }), ...(rules.length > 0 && { allOf: rules }) };
  }

  /** RFC 7950 7.9: at most one case has data, and only that one's mandatory nodes are needed. */
  private choiceRules(choice: SchemaNode): JsonSchema[] {
    const cases = choice.children.filter((option) => membersOf([option]).some((node) => this.includes(node)));
    const tests = cases.map((option) => this.hasDataOf([option]));
    const rules = cases.flatMap((option, index) => {
      const demands = this.demands(option.children);
      return Object.keys(demands).length > 0 ? [implies(tests[index]!, demands)] : [];
    });
    if (cases.length > 1) rules.push({ oneOf: [...tests, { not: { anyOf: tests } }] });
    if (isRequired(choice)) rules.push(anyOf(membersOf(cases).map((node) => ({ required: [memberName(node)] }))));
    return rules;
  }
}

function implies(condition: JsonSchema, consequence: JsonSchema): JsonSchema {
  // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword, and never a function.
  return { if: condition, then: consequence };
}

/** An object with only these members, and metadata (RFC 7952 5.2). With `isOpen`, it takes any qualified member too. */
export function closedObject(members: readonly (readonly [string, JsonSchema])[], isOpen = false): JsonSchema {
  // Strict validators refuse a pattern that matches one of the properties.
  const known = members.flatMap(([name]) => (isOpen && name.includes(':') ? name.replaceAll('.', '\\.') : []));
  const others = `^${known.length > 0 ? `(?!(?:${known.join('|')})$)` : ''}[^@:]+:`;
  return {
    type: 'object',
    properties: Object.fromEntries(members),
    patternProperties: { '^@': {}, ...(isOpen && { [others]: {} }) },
    additionalProperties: false,
  };
}
