// The configuration of ietf-netconf-acm (RFC 8341 3.5), as it is stored.

import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { type Branch, branchesIn, slotOf, valuesOf } from '../../tree/storage/branch';
import { textOf } from '../../types/codec';
import { parseRulePath, type RulePath } from './rule-path';

export const NACM = 'ietf-netconf-acm';

export type WriteOperation = 'create' | 'update' | 'delete';
export type AccessOperation = WriteOperation | 'read' | 'exec';

/** The user whom rules are applied to, with the groups that the login gives. */
export interface Principal {
  readonly name: string;
  readonly groups: readonly string[];
}

export interface Rule {
  /** A name, or a star for all. So are `rpc`, `notification` and each of `operations`. */
  readonly module: string;
  readonly rpc: string | undefined;
  readonly notification: string | undefined;
  readonly path: RulePath | undefined;
  readonly operations: readonly string[];
  readonly permits: boolean;
}

/** All that bears on one user: the rules in their order, and the verdicts where none matches. */
export interface UserRules {
  readonly user: string;
  readonly rules: readonly Rule[];
  readonly defaults: Readonly<Record<'read' | 'write' | 'exec', boolean>>;
}

export const nacmShapeIn = (root: Shape): Shape | undefined => root.layout.named('nacm', NACM);

function branchesBelow(parent: Branch | undefined, name: string): readonly Branch[] {
  const shape = parent?.[SHAPE].layout.named(name, NACM);
  return parent && shape ? branchesIn(shape, slotOf(parent, shape)) : [];
}

function textsBelow(parent: Branch | undefined, name: string): string[] {
  const shape = parent?.[SHAPE].layout.named(name, NACM);
  return parent && shape ? valuesOf(shape, slotOf(parent, shape) ?? shape.defaultValue).map(textOf) : [];
}

function readRule(root: Shape, entry: Branch): Rule[] {
  const text = (name: string): string | undefined => textsBelow(entry, name)[0];
  const [permits, written] = [text('action') === 'permit', text('path')];
  const path = written === undefined ? undefined : parseRulePath(root, written);
  // Only the program can store a path that cannot be read. It must never let anyone do more than was meant.
  const isUnreadable = written !== undefined && !path;
  if (isUnreadable && permits) return [];
  const operations = (text('access-operations') ?? '*').split(' ');
  const [module = '*', rpc, notification] = ['module-name', 'rpc-name', 'notification-name'].map(text);
  return [{ module, rpc, notification, path: isUnreadable ? [] : path, operations, permits }];
}

/** The rules as they were at one moment. */
export class Rules {
  readonly isEnabled: boolean;
  private readonly takesExternalGroups: boolean;
  private readonly defaults: UserRules['defaults'];
  private readonly groups: readonly { readonly name: string; readonly users: ReadonlySet<string> }[];
  private readonly lists: readonly { readonly groups: readonly string[]; readonly rules: readonly Rule[] }[];

  /** @param nacm The container of the module, or an empty stand-in for it. */
  constructor(root: Shape, nacm: Branch) {
    const is = (name: string, value: string): boolean => textsBelow(nacm, name)[0] === value;
    this.isEnabled = !is('enable-nacm', 'false');
    this.takesExternalGroups = is('enable-external-groups', 'true');
    this.defaults = {
      read: is('read-default', 'permit'),
      write: is('write-default', 'permit'),
      exec: is('exec-default', 'permit'),
    };
    this.groups = branchesBelow(branchesBelow(nacm, 'groups')[0], 'group').map((group) => ({
      name: textsBelow(group, 'name').join(),
      users: new Set(textsBelow(group, 'user-name')),
    }));
    this.lists = branchesBelow(nacm, 'rule-list').map((list) => ({
      groups: textsBelow(list, 'group'),
      rules: branchesBelow(list, 'rule').flatMap((entry) => readRule(root, entry)),
    }));
  }

  /** RFC 8341 3.4.4, steps 4 to 6. No list applies to a user without a group, not even one for all groups. */
  of({ name, groups: external }: Principal): UserRules {
    const configured = this.groups.filter(({ users }) => users.has(name)).map((group) => group.name);
    const groups = new Set([...configured, ...(this.takesExternalGroups ? external : [])]);
    const applies = (group: string): boolean => (group === '*' ? groups.size > 0 : groups.has(group));
    const rules = this.lists.filter((list) => list.groups.some(applies)).flatMap((list) => list.rules);
    return { user: name, rules, defaults: this.defaults };
  }
}
