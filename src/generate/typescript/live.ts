import { localNameOf } from '../../base/names';
import type { Module } from '../../schema/link/module';
import type { Schema, SchemaNode } from '../../schema/nodes';
import { NODE_KEYWORDS } from '../../syntax/grammar';
import type { Statement } from '../../syntax/statement';
import { type Definitions, namesFor } from '../shared/definitions';
import { isArray, isData, isOperation, isRequired, isState, memberName, membersOf } from '../shared/members';
import type { NodeTypes } from './nodes';
import { literal, objectType, propertyKey, union } from './text';

/** The name of the description that absolute paths start from. */
export const TOP = 'DatastoreNode';

/** Where a grouping uses itself once more, the content is open, as that of anydata is. */
const isBranch = ({ kind, unfold }: SchemaNode): boolean => !unfold && (kind === 'container' || kind === 'list');

const isNotGrouping = ({ keyword }: Statement): boolean => keyword !== 'grouping';

/** The names of a module's top nodes, as types. The default registry serves those of a module that is only imported. */
function topNamesOf({ sources }: Module): string[] {
  const tops = sources.flatMap(({ statement }) => statement.children);
  const seen = new Set<Statement>();
  const namesIn = (statement: Statement): string[] => {
    const { keyword, argument = '', children } = statement;
    if (seen.has(statement)) return [];
    seen.add(statement);
    if (/^(choice|case|grouping)$/.test(keyword)) return children.filter(isNotGrouping).flatMap(namesIn);
    if (keyword !== 'uses') return NODE_KEYWORDS.has(keyword) ? [literal(argument)] : [];
    const grouping = tops.find((top) => top.keyword === 'grouping' && top.argument === localNameOf(argument));
    return grouping ? namesIn(grouping) : ['string'];
  };
  return tops.filter(isNotGrouping).flatMap(namesIn);
}

function fields(values: Readonly<Record<string, string>>): string[] {
  return Object.entries(values).map(([name, type]) => `${name}: ${type};`);
}

const inline = (values: Readonly<Record<string, string>>): string => `{ ${fields(values).join(' ').slice(0, -1)} }`;

/** Makes the types of live data, and the descriptions of nodes that the library's typed methods read. */
export class LiveTypes {
  private readonly descriptions = new Map<SchemaNode, string>();
  private readonly notifications = new Map<SchemaNode, SchemaNode[]>();

  constructor(
    private readonly schema: Schema,
    private readonly plain: NodeTypes,
    private readonly definitions: Definitions,
  ) {}

  /** The members of a model or store. `Present` is the names of the top members that the model was made with. */
  topMembers(nodes: readonly SchemaNode[]): string {
    const absence = (node: SchemaNode): string => {
      if (node.kind !== 'container' || node.parent || this.plain.mayLack(node)) return 'undefined';
      return `([Extract<Present, ${literal(memberName(node))} | ${literal(node.name)}>] extends [never] ? undefined : never)`;
    };
    return objectType(membersOf(nodes).flatMap((node) => this.member(node, absence(node))));
  }

  /** The fields that describe the top of some modules' data. Paths and events span all the `reached` nodes. */
  top(own: Readonly<Record<string, string>>, reached: readonly SchemaNode[], modules: readonly string[]): string {
    const described = modules.map((name) => this.schema.modules.get(name)!);
    // A module's name comes before another's prefix.
    const spellings = new Map([
      ...described.map(({ prefix, name }) => [prefix, name] as const),
      ...modules.map((name) => [name, name] as const),
    ]);
    const others = [...this.schema.modules.values()].filter(({ name }) => !modules.includes(name));
    const named = [...spellings].flatMap(([spelling, name]) =>
      spelling ? `${propertyKey(spelling)}: ${literal(name)};` : [],
    );
    return objectType(
      fields({
        kind: "'object'",
        ...own,
        children: this.definitions.define(this.children(reached), ['datastore children']),
        events: this.events(reached, ['datastore events']),
        modules: this.definitions.define(objectType(named), ['datastore modules']),
        undescribed: union((others as Module[]).flatMap(topNamesOf)),
      }),
    );
  }

  private children(nodes: readonly SchemaNode[]): string {
    return objectType(membersOf(nodes).map((node) => `${propertyKey(memberName(node))}: ${this.described(node)};`));
  }

  private notificationsIn(nodes: readonly SchemaNode[]): SchemaNode[] {
    return membersOf(nodes).flatMap((node) => {
      if (!isBranch(node)) return node.kind === 'notification' ? [node] : [];
      if (!this.notifications.has(node)) this.notifications.set(node, this.notificationsIn(node.children));
      return this.notifications.get(node)!;
    });
  }

  private events(nodes: readonly SchemaNode[], wishes: readonly string[]): string {
    const subjects = new Map<string, string[]>();
    for (const node of this.notificationsIn(nodes)) {
      const { name, module } = node;
      for (const event of [name, `${module.name}:${name}`, `${module.prefix}:${name}`])
        subjects.set(event, [...(subjects.get(event) ?? []), this.plain.instance(node, 'checked')]);
    }
    const lines = [...subjects].map(([event, types]) => `${propertyKey(event)}: ${union(types)};`);
    return lines.length > 0 ? this.definitions.define(objectType(lines), wishes) : '{}';
  }

  /** The description of a container, or of an entry of a list. */
  private object(node: SchemaNode): string {
    const known = this.descriptions.get(node);
    if (known) return known;
    const members = objectType(membersOf(node.children).flatMap((child) => this.member(child)));
    const description = fields({
      kind: "'object'",
      given: this.plain.instance(node, 'given'),
      plain: this.plain.instance(node, 'checked'),
      members: this.definitions.define(members, namesFor(node, 'members')),
      children: this.definitions.define(this.children(node.children), namesFor(node, 'children')),
      events: this.events(node.children, namesFor(node, 'events')),
    });
    const name = this.definitions.define(objectType(description), namesFor(node, 'node'));
    this.descriptions.set(node, name);
    return name;
  }

  private described(node: SchemaNode): string {
    if (isBranch(node) && !isArray(node)) return this.object(node);
    if (isOperation(node)) return inline({ kind: "'operation'", ...this.plain.call(node) });
    const kind = `'${node.unfold || node.kind.startsWith('any') ? 'free' : node.kind}'`;
    const given = this.plain.member(node, 'given');
    const plain = this.plain.member(node, 'checked');
    if (!isBranch(node)) return inline({ kind, given, plain: this.isSure(node) ? plain : `${plain} | undefined` });
    const keys = union(node.keys.map((key) => literal(memberName(key))));
    const list = inline({ kind, given, plain, entry: this.object(node), keys });
    return this.definitions.define(list, namesFor(node, 'list node'));
  }

  /** Whether reading a member always gives something. A model gives an absent list as an empty array. */
  private isSure(node: SchemaNode): boolean {
    if (node.parent?.kind === 'case') return false;
    return node.kind === 'list' ? !this.plain.mayLack(node) : this.plain.isAssured(node);
  }

  /** The live type of a container or an entry, or the value of another node. */
  private instance(node: SchemaNode): string {
    if (!isBranch(node)) return this.plain.instance(node, 'checked');
    // `o.box ??= {}` has the type of both its sides, unless the left one has a part that `{}` is a subtype of.
    const mayBeBlank =
      node.kind === 'container' &&
      !isState(node) &&
      !this.isSure(node) &&
      !this.plain.demands(node) &&
      !membersOf(node.children).some((child) => this.isSure(child));
    const text = `$TypedObject<${this.object(node)}, ${TOP}>${mayBeBlank ? ' | { [member: string]: never }' : ''}`;
    return this.definitions.define(text, namesFor(node));
  }

  private read(node: SchemaNode): string {
    const instance = this.instance(node);
    if (!isArray(node)) return instance;
    if (isState(node)) return `readonly (${instance})[]`;
    if (node.unfold) return `${instance}[]`;
    const description = this.described(node);
    const mayBeBlank = node.kind === 'leaf-list' && !this.isSure(node);
    return `$TypedArray<${description}, ${TOP}>${mayBeBlank ? ` | $BlankArray<${description}>` : ''}`;
  }

  /** Live data may be assigned as it is, although it has the members of all the cases of a choice. */
  private written(node: SchemaNode): string {
    if (node.kind === 'leaf-list') return `$AssignedArray<${this.described(node)}>`;
    if (!isBranch(node)) return this.plain.member(node, 'given');
    const either = `${this.plain.instance(node, 'given')} | $TypedObject<${this.object(node)}, ${TOP}>`;
    return isArray(node) ? `readonly (${either})[]` : either;
  }

  /** The members of all cases are there to assign, since writing one case removes the others. */
  private member(node: SchemaNode, absence = 'undefined'): string[] {
    if (node.kind === 'notification') return [];
    const { plain } = this;
    const key = propertyKey(memberName(node));
    if (!isData(node)) {
      const { given, plain: output } = plain.call(node);
      const parameter = `input${plain.demands(node.children[0]!) ? '' : '?'}: ${given}`;
      return [...plain.notes(node), `readonly ${key}?: (${parameter}) => Promise<${output}>;`];
    }
    const [isSure, read, written] = [this.isSure(node), this.read(node), this.written(node)];
    const required = isRequired(node, plain.mayLack);
    if (isState(node) || (read === written && (!isSure || required))) {
      return [...plain.notes(node), `${isState(node) ? 'readonly ' : ''}${key}${isSure ? '' : '?'}: ${read};`];
    }
    // An accessor named `constructor` is only allowed in quotes.
    const accessor = key === 'constructor' ? `[${literal(key)}]` : key;
    return [
      ...plain.notes(node),
      `get ${accessor}(): ${read}${isSure ? '' : ` | ${absence}`};`,
      `set ${accessor}(value: ${written}${required && node.parent?.kind !== 'case' ? '' : ' | undefined'});`,
    ];
  }
}
