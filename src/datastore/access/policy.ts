// The procedures of RFC 8341 3.4.4 to 3.4.6, which give the verdict on one node.

import type { DataPath } from '../../path/data-path';
import type { Shape } from '../../tree/shape/shape';
import { isDeniedByDefault } from './marks';
import { type InstanceTest, passes, shapesAlong, testsFor } from './rule-path';
import type { AccessOperation, Rule, UserRules } from './rules';

/** An rpc or a top-level notification. One that a protocol defines has no shape. */
export interface TopName {
  readonly module: string;
  readonly name: string;
  readonly shape?: Shape | undefined;
}

/** The verdict on the instances of one node: that of the first exception whose tests they pass, or else the usual one. */
export interface Verdicts {
  readonly exceptions: readonly { readonly tests: readonly InstanceTest[]; readonly permits: boolean }[];
  readonly usual: boolean;
}

const NETCONF = 'ietf-netconf';
const WRITES = ['create', 'update', 'delete'] as const;

const fits = (pattern: string | undefined, name: string): boolean => pattern === '*' || pattern === name;
const isUntyped = ({ rpc, notification, path }: Rule): boolean => (rpc ?? notification ?? path) === undefined;

/** What one user may do. The rules are gone through once for each node of the schema, when it is first met. */
export class Policy {
  private readonly known = new Map<AccessOperation, Map<Shape, Verdicts>>();

  constructor(private readonly own: UserRules) {}

  verdictsOn(operation: AccessOperation, shape: Shape): Verdicts {
    let byShape = this.known.get(operation);
    if (!byShape) this.known.set(operation, (byShape = new Map()));
    let verdicts = byShape.get(shape);
    if (!verdicts) byShape.set(shape, (verdicts = this.workOut(operation, shape)));
    return verdicts;
  }

  /**
   * The verdict on a data node, an action or a notification inside data, whatever that on its ancestors is. Where the
   * path leaves instances open, it tells whether there can be one that is permitted.
   * @param shape The node, if that lies below the end of the path.
   */
  permits(operation: AccessOperation, path: DataPath<Shape>, shape = path.at(-1)!.shape): boolean {
    const { exceptions, usual } = this.verdictsOn(operation, shape);
    const decisive = exceptions.find(({ tests, permits }) => tests.every((test) => passes(test, path, permits)));
    return decisive?.permits ?? usual;
  }

  /** Whether the user may change the node at a path in any way, or something that could be below it. */
  mayWriteWithin(path: DataPath<Shape>): boolean {
    const { shape } = path.at(-1)!;
    const isWritable = (each: Shape): boolean => WRITES.some((operation) => this.permits(operation, path, each));
    if (isWritable(shape)) return true;
    const named = this.own.rules.flatMap((rule) =>
      rule.permits && rule.path ? shapesAlong(shape.outermost.root, rule.path).flat() : [],
    );
    // The verdict can only change at a node that a rule names, or where the nodes of another module begin.
    const places = [...named.filter((each) => each.lineage()[path.length - 1] === shape), ...augmenting(shape)];
    return places.some(isWritable);
  }

  mayCall(rpc: TopName): boolean {
    if (rpc.module === NETCONF && rpc.name === 'close-session') return true;
    const rule = this.ruleOn('exec', 'rpc', rpc);
    if (rule) return rule.permits;
    if (rpc.module === NETCONF && (rpc.name === 'kill-session' || rpc.name === 'delete-config')) return false;
    return this.usually('exec', rpc.shape);
  }

  /** Whether the rule that decides on an rpc denies it, and names it or its module. */
  deniesByName(rpc: TopName): boolean {
    const rule = this.ruleOn('exec', 'rpc', rpc);
    return rule?.permits === false && (rule.module === rpc.module || rule.rpc === rpc.name);
  }

  mayReceive(notification: TopName): boolean {
    return this.ruleOn('read', 'notification', notification)?.permits ?? this.usually('read', notification.shape);
  }

  private rulesOn(operation: AccessOperation, module: string): Rule[] {
    return this.own.rules.filter(
      (rule) => fits(rule.module, module) && rule.operations.some((each) => fits(each, operation)),
    );
  }

  private ruleOn(operation: AccessOperation, kind: 'rpc' | 'notification', node: TopName): Rule | undefined {
    return this.rulesOn(operation, node.module).find((rule) => isUntyped(rule) || fits(rule[kind], node.name));
  }

  private usually(operation: AccessOperation, shape: Shape | undefined): boolean {
    const byDefault = this.own.defaults[operation === 'read' || operation === 'exec' ? operation : 'write'];
    return byDefault && !(shape && isDeniedByDefault(shape, operation));
  }

  private workOut(operation: AccessOperation, shape: Shape): Verdicts {
    const lineage = shape.lineage();
    const exceptions: Verdicts['exceptions'][number][] = [];
    let usual: boolean | undefined;
    for (const rule of this.rulesOn(operation, shape.module)) {
      const tests = rule.path ? testsFor(rule.path, lineage, this.own.user) : isUntyped(rule) ? [] : undefined;
      if (tests?.length === 0) {
        usual = rule.permits;
        break;
      }
      if (tests) exceptions.push({ tests, permits: rule.permits });
    }
    usual ??= this.usually(operation, shape);
    while (exceptions.at(-1)?.permits === usual) exceptions.pop();
    return { exceptions, usual };
  }
}

const augmentingByShape = new WeakMap<Shape, readonly Shape[]>();

/** The configuration below a node that is of another module than its parent. */
function augmenting(shape: Shape): readonly Shape[] {
  let found = augmentingByShape.get(shape);
  if (!found) {
    const children = shape.isTerminal || shape.recurs ? [] : shape.layout.children.filter(({ state }) => !state);
    found = children.flatMap((child) => [...(child.module === shape.module ? [] : [child]), ...augmenting(child)]);
    augmentingByShape.set(shape, found);
  }
  return found;
}
