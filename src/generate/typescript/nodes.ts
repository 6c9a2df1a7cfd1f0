import { withMounted } from '../../schema/mounts';
import type { SchemaNode } from '../../schema/nodes';
import { childOf } from '../../syntax/statement';
import { scalarsOf } from '../../types/scalars';
import { defaultsOf } from '../json-schema/values';
import { type Definitions, namesFor, valueNamesFor } from '../shared/definitions';
import {
  descriptionOf,
  isArray,
  isConditional,
  isData,
  isOperation,
  isRequired,
  isRetired,
  isState,
  memberName,
  membersOf,
  type NodeTest,
} from '../shared/members';
import type { MountedNodes } from '../shared/mounted-nodes';
import { docComment, literal, objectType, propertyKey, union } from './text';
import { valueTypes } from './values';

/** Plain data going in, or coming out of a check. */
type View = 'given' | 'checked';

const SUFFIXES = { given: 'data', checked: 'value' } as const;
const LONGEST_INLINE = 80;
/**
 * The choices of one object multiply into one union. This bounds its size, since TypeScript gives up on large unions.
 */
const MOST_ALTERNATIVES = 256;
/** The compiler finds these on every object, so an optional member of such a name has to allow what is inherited. */
const INHERITED = /^(constructor|toString|toLocaleString|valueOf|hasOwnProperty|isPrototypeOf|propertyIsEnumerable)$/;

/** What an inline mount point has beside its own members. */
export const ANY_QUALIFIED = `{ [mounted: \`\${string}:\${string}\`]: unknown }`;

export interface Dialect {
  readonly strict: boolean;
  /** Whether a feature that is on now may be off at run time, as in the default registry. */
  readonly featuresVary: boolean;
}

function hasIfFeature({ statement, broughtBy, amendments }: SchemaNode): boolean {
  return [statement, ...broughtBy, ...amendments].some((each) => childOf(each, 'if-feature'));
}

const choicesIn = (nodes: readonly SchemaNode[]): SchemaNode[] =>
  nodes.filter(({ kind, enabled }) => kind === 'choice' && enabled);

function alternativesIn(nodes: readonly SchemaNode[]): number {
  const count = ({ children }: SchemaNode): number =>
    children.reduce((sum, option) => sum + alternativesIn(option.children), 1);
  return choicesIn(nodes).reduce((product, choice) => product * count(choice), 1);
}

/**
 * Makes the types of plain data and of bindings. Each method gives a type's text, and defines the names that it uses.
 */
export class NodeTypes {
  private readonly known = { given: new Map<SchemaNode, string>(), checked: new Map<SchemaNode, string>() };
  private readonly hasAnnotations: boolean;
  readonly mayLack: NodeTest;

  constructor(
    private readonly nodes: MountedNodes,
    private readonly dialect: Dialect,
    private readonly definitions: Definitions,
  ) {
    this.hasAnnotations = withMounted(nodes.outermost).some(({ annotations }) => annotations.size > 0);
    this.mayLack = (node) => isConditional(node) || (dialect.featuresVary && hasIfFeature(node));
  }

  /** A plain object, in which each choice is a union of its cases. */
  plain(nodes: readonly SchemaNode[], view: View, isOpen = false): string {
    const parts = this.parts(nodes, view, []);
    if (isOpen) parts.push(ANY_QUALIFIED);
    if (this.hasAnnotations) parts.push(`{ [metadata: \`@\${string}\`]: unknown }`);
    return parts.join(' & ') || '{ [member: string]: never }';
  }

  /** What may be bound to each of the nodes, and below it. */
  bindable(nodes: readonly SchemaNode[], namesOf = (node: SchemaNode) => [memberName(node)]): string {
    const lines = membersOf(nodes).flatMap((node) => {
      const hasBelow = isData(node) && membersOf(node.children).length > 0;
      const below = hasBelow && this.definitions.define(this.bindable(node.children), namesFor(node, 'nodes'));
      return namesOf(node).map((name) => `${propertyKey(name)}: [${this.binding(node)}, ${below || '{}'}];`);
    });
    return objectType(lines);
  }

  private binding(node: SchemaNode): string {
    if (isData(node)) return `$DataBinding<${this.member(node, 'given')}>`;
    if (!isOperation(node)) return `$OperationHandler<${this.instance(node, 'checked')}, unknown>`;
    const [input, output] = node.children as [SchemaNode, SchemaNode];
    const result = this.isFree(output) ? 'unknown' : this.instance(output, 'given');
    return `$OperationHandler<${this.instance(input, 'checked')}, ${result}${this.demands(output) ? '' : ' | void'}>`;
  }

  /** The default dialect passes on any result of an operation that states no output. */
  private isFree(output: SchemaNode): boolean {
    return !this.dialect.strict && membersOf(output.children).length === 0;
  }

  isRequired(node: SchemaNode): boolean {
    return isRequired(node, this.mayLack, this.nodes.childrenOf);
  }

  demands(node: SchemaNode): boolean {
    return this.nodes.childrenOf(node).some((child) => this.isRequired(child));
  }

  /** What a call of an rpc or action takes and gives. */
  call(operation: SchemaNode): { given: string; plain: string } {
    const [input, output] = operation.children as [SchemaNode, SchemaNode];
    const result = this.isFree(output) ? 'unknown' : this.instance(output, 'checked');
    return {
      given: `${this.instance(input, 'given')}${this.demands(input) ? '' : ' | undefined'}`,
      plain: `${result}${this.demands(output) ? '' : ' | undefined'}`,
    };
  }

  member(node: SchemaNode, view: View): string {
    const instance = this.instance(node, view);
    if (!isArray(node)) return instance;
    const array = /^\w+$/.test(instance) ? `${instance}[]` : `(${instance})[]`;
    return view === 'checked' ? array : `readonly ${array}`;
  }

  instance(node: SchemaNode, view: View): string {
    const text = this.known[view].get(node) ?? this.describe(node, view);
    this.known[view].set(node, text);
    return text;
  }

  private describe(node: SchemaNode, view: View): string {
    if (node.kind === 'anyxml') return 'unknown';
    if (node.kind === 'anydata' || node.unfold) return '$Data';
    if (node.kind !== 'leaf' && node.kind !== 'leaf-list') {
      const text = this.plain(this.nodes.childrenOf(node), view, this.nodes.isOpen(node));
      return this.definitions.define(text, namesFor(node, SUFFIXES[view]));
    }
    const form = { strict: this.dialect.strict, given: view === 'given', module: node.module.name };
    const text = union(scalarsOf(node.type).flatMap((type) => valueTypes(type, this.nodes.schemaOf(node), form)));
    return text.length > LONGEST_INLINE ? this.definitions.define(text, valueNamesFor(node)) : text;
  }

  /** Whether reading the node always gives something: it is required, or a default stands in. */
  isAssured(node: SchemaNode): boolean {
    if (this.isRequired(node)) return true;
    if (this.mayLack(node) || isState(node)) return false;
    return defaultsOf(node, this.nodes.schemaOf(node)).length > 0;
  }

  notes(node: SchemaNode): string[] {
    const defaults = defaultsOf(node, this.nodes.schemaOf(node));
    const text = [
      descriptionOf(node),
      node.keys.length > 0 && `Key: ${node.keys.map(({ name }) => name).join(', ')}.`,
      node.units && `Units: ${node.units}.`,
      defaults.length > 0 && `Default: ${JSON.stringify(isArray(node) ? defaults : defaults[0])}.`,
    ];
    return docComment(text.filter(Boolean).join('\n'), isRetired(node) ? ['@deprecated'] : []);
  }

  private plainMember(node: SchemaNode, view: View, isSure: boolean): string[] {
    const name = memberName(node);
    const inherited = !isSure && view === 'given' && INHERITED.test(name) ? ` | Object[${literal(name)}]` : '';
    const key = `${isState(node) ? 'readonly ' : ''}${propertyKey(name)}${isSure ? '' : '?'}`;
    return [...this.notes(node), `${key}: ${this.member(node, view)}${inherited};`];
  }

  /** The types whose intersection has the members of `nodes`, and none of `barred`. */
  private parts(nodes: readonly SchemaNode[], view: View, barred: readonly SchemaNode[]): string[] {
    const choices: SchemaNode[] = [];
    const lines = nodes.flatMap((node) => {
      if (!node.enabled || !isData(node)) return [];
      if (node.kind !== 'choice') {
        return this.plainMember(node, view, view === 'given' ? this.isRequired(node) : this.isAssured(node));
      }
      const members = membersOf([node]).filter(isData);
      if (members.length === 0 || alternativesIn([...choices, node]) > MOST_ALTERNATIVES) {
        return members.flatMap((member) => this.plainMember(member, view, false));
      }
      choices.push(node);
      return [];
    });
    for (const name of barred.map(memberName)) if (!INHERITED.test(name)) lines.push(`${propertyKey(name)}?: never;`);
    return [...(lines.length > 0 ? [objectType(lines)] : []), ...choices.map((choice) => this.choice(choice, view))];
  }

  private choice(choice: SchemaNode, view: View): string {
    const all = membersOf([choice]);
    const cases = choice.children.filter((option) => membersOf([option]).length > 0);
    const alternatives = cases.map((option) => {
      const own = membersOf([option]);
      const others = all.filter((node) => !own.includes(node));
      // A case is chosen by having data, so if it has only one member, that member is required.
      const isLone = own.length === 1 && own[0]!.parent === option && isData(own[0]!);
      if (!isLone) return this.parts(option.children, view, others).join(' & ') || '{}';
      return [objectType(this.plainMember(own[0]!, view, true)), ...this.parts([], view, others)].join(' & ');
    });
    if (!this.isRequired(choice)) alternatives.push(this.parts([], view, all)[0] ?? '{}');
    return this.definitions.define(union(alternatives), namesFor(choice, `choice ${SUFFIXES[view]}`));
  }
}
