import { localNameOf } from '../../base/names';
import type { Module } from '../../schema/link/module';
import { withMounted } from '../../schema/mounts';
import type { Schema, SchemaNode } from '../../schema/nodes';
import { NODE_KEYWORDS } from '../../syntax/grammar';
import type { Statement } from '../../syntax/statement';
import { type Definitions, namesFor } from '../shared/definitions';
import { isArray, isData, isOperation, isState, memberName, membersOf } from '../shared/members';
import type { MountedNodes } from '../shared/mounted-nodes';
import { ANY_QUALIFIED, type NodeTypes } from './nodes';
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
  /** The name of the description of each mounted schema's root. */
  private readonly roots = new Map<Schema, string>();

  constructor(
    private readonly nodes: MountedNodes,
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
    const schema = this.nodes.outermost;
    const described = modules.map((name) => schema.modules.get(name)!);
    // A module's name comes before another's prefix.
    const spellings = new Map<string, readonly string[]>([
      ...described.map(({ prefix, name }) => [prefix, [name]] as const),
      ...modules.map((name) => [name, [name]] as const),
    ]);
    const others = [...schema.modules.values()].filter(({ name }) => !modules.includes(name));
    // A mounted module may go by the same prefix as one outside. What names an undescribed one must stay unchecked.
    const unchecked = new Set(others.flatMap(({ prefix, name }) => [prefix, name]));
    for (const mounted of withMounted(schema).slice(1)) {
      for (const { prefix, name } of [...mounted.implemented].map((each) => mounted.modules.get(each)!))
        for (const spelling of [prefix, name])
          if (spellings.has(spelling) || !unchecked.has(spelling))
            spellings.set(spelling, [...(spellings.get(spelling) ?? []), name]);
    }
    const named = [...spellings].flatMap(([spelling, names]) =>
      spelling ? `${propertyKey(spelling)}: ${union(names.map(literal))};` : [],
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

  /** The descriptions that absolute paths start from below mount points. Call it when all nodes have been described. */
  mountedRoots(): [name: string, text: string][] {
    return [...this.roots].map(([{ children: tops }, name]) => {
      const part = (text: string, suffix: string): string => this.definitions.define(text, [`${name} ${suffix}`]);
      const children = part(this.children(tops), 'children');
      const description = fields({
        kind: "'object'",
        given: part(this.plain.plain(tops, 'given'), 'data'),
        plain: part(this.plain.plain(tops, 'checked'), 'value'),
        members: part(objectType(membersOf(tops).flatMap((top) => this.member(top))), 'members'),
        // A path whose first node is not mounted starts at the top of the store.
        children: `${children} & { [Name in keyof ${TOP}['children'] as Name extends keyof ${children} ? never : Name]: ${TOP}['children'][Name] }`,
        events: this.events(tops, [`${name} events`]),
        undescribed: `${TOP}['undescribed']`,
      });
      return [name, objectType(description)];
    });
  }

  /** The field that the description of a mounted node has beside the others. */
  private rootOf(node: SchemaNode): { root?: string } {
    const schema = this.nodes.schemaOf(node);
    if (schema === this.nodes.outermost) return {};
    if (!this.roots.has(schema)) this.roots.set(schema, this.definitions.claim(['mounted root']));
    return { root: this.roots.get(schema)! };
  }

  private children(nodes: readonly SchemaNode[]): string {
    return objectType(membersOf(nodes).map((node) => `${propertyKey(memberName(node))}: ${this.described(node)};`));
  }

  private notificationsIn(nodes: readonly SchemaNode[]): SchemaNode[] {
    return membersOf(nodes).flatMap((node) => {
      if (!isBranch(node)) return node.kind === 'notification' ? [node] : [];
      if (!this.notifications.has(node))
        this.notifications.set(node, this.notificationsIn(this.nodes.childrenOf(node)));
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
    const [children, isOpen] = [this.nodes.childrenOf(node), this.nodes.isOpen(node)];
    const members = objectType(membersOf(children).flatMap((child) => this.member(child)));
    const description = fields({
      kind: "'object'",
      given: this.plain.instance(node, 'given'),
      plain: this.plain.instance(node, 'checked'),
      members: this.definitions.define(isOpen ? `${members} & ${ANY_QUALIFIED}` : members, namesFor(node, 'members')),
      children: this.definitions.define(this.children(children), namesFor(node, 'children')),
      events: this.events(children, namesFor(node, 'events')),
      ...(isOpen && { open: 'true' }),
      ...this.rootOf(node),
    });
    const name = this.definitions.define(objectType(description), namesFor(node, 'node'));
    this.descriptions.set(node, name);
    return name;
  }

  private described(node: SchemaNode): string {
    if (isBranch(node) && !isArray(node)) return this.object(node);
    const root = this.rootOf(node);
    if (isOperation(node)) return inline({ kind: "'operation'", ...this.plain.call(node), ...root });
    const kind = `'${node.unfold || node.kind.startsWith('any') ? 'free' : node.kind}'`;
    const given = this.plain.member(node, 'given');
    const plain = this.plain.member(node, 'checked');
    if (!isBranch(node))
      return inline({ kind, given, plain: this.isSure(node) ? plain : `${plain} | undefined`, ...root });
    const keys = union(node.keys.map((key) => literal(memberName(key))));
    const list = inline({ kind, given, plain, entry: this.object(node), keys, ...root });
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
      !membersOf(this.nodes.childrenOf(node)).some((child) => this.isSure(child));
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
    const required = plain.isRequired(node);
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
