import type { YangError } from '../../base/error';
import { splitName } from '../../base/names';
import { listNames, quote } from '../../base/wording';
import type { Statement } from '../../syntax/statement';
import { type CompiledNode, FEW_SIBLINGS, statusOfNode } from '../draft/compiled-node';
import { findTarget, isWithdrawn } from '../draft/targets';
import { describeNode, isChoiceOrCase, isOperation } from '../kinds';
import type { Written } from '../link/module';
import { checkStatus, statusOf } from '../link/status';
import type { Report } from '../report';

/** RFC 7950 3, "mandatory node". With `configOnly`, state data does not count. */
export function isMandatory(node: CompiledNode, configOnly: boolean): boolean {
  if (configOnly && !node.config) return false;
  if (node.kind !== 'container' || node.mandatory) return node.mandatory || node.minElements > 0;
  return !node.presence && node.checked.some((child) => isMandatory(child, configOnly));
}

/** A fault that is due to a node's place is reported at the `uses` or `augment` that put it there. */
function placeOf(node: CompiledNode): Statement {
  return node.broughtBy.findLast(({ keyword }) => keyword === 'uses') ?? node.statement;
}

function wordsOf({ statement }: Written): string[] {
  return statement.argument!.match(/\S+/g) ?? [];
}

/** A quick test that shows most sets of siblings to have distinct names, without the cost of an index. */
function mayHaveNamesakes(nodes: readonly CompiledNode[]): boolean {
  if (nodes.length > FEW_SIBLINGS) return true;
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i]!;
    if (isChoiceOrCase(node)) return true;
    for (let j = 0; j < i; j++) if (nodes[j]!.name === node.name) return true;
  }
  return false;
}

/** Completes nodes with what they inherit, and checks them against the rules of RFC 7950 7. */
export class TreeRules {
  /**
   * @param isFragment Whether the tree is a grouping's, whose place and `config` are not known.
   * @param isStructure Whether it is a structure's, where `config` is ignored and lists need no key (RFC 8040 8).
   * @param isState Whether it is mounted as state, where `config` is ignored too.
   */
  constructor(
    private readonly report: Report,
    private readonly isFragment: boolean,
    private readonly isStructure = false,
    private readonly isState = false,
  ) {}

  /** Reads the properties of a node, and checks that it may stand under its parent. */
  checkPlace(node: CompiledNode, parent: CompiledNode): void {
    const { kind } = node;
    const startsMessage = isOperation(node) || kind === 'notification';
    const inMessage = parent.inMessage || startsMessage || kind === 'input' || kind === 'output';
    node.inMessage = inMessage;
    node.readProperties();
    node.enabled &&= parent.enabled;
    const stated = this.isStructure || this.isState ? undefined : node.statedConfig;
    node.config = !inMessage && parent.config && stated?.argument !== 'false';
    if (!inMessage && !parent.config && stated?.argument === 'true') {
      this.report.warning(stated, 'invalid-config', `The ${describeNode(node)} is "config true" below state data.`);
    }
    if (startsMessage) this.messageIsWellPlaced(node, parent);
    if (kind === 'case' && parent.kind !== 'choice' && parent.depth > 0) {
      const message = `A case belongs in a choice, not in the ${describeNode(parent)}.`;
      this.leaveOut(node, this.report.error(node.statement, 'invalid-augment', message));
    }
    if (node.minElements > node.maxElements) {
      const message = `The ${describeNode(node)} has min-elements ${node.minElements}, above its max-elements ${node.maxElements}.`;
      this.report.error(node.amendments.at(-1) ?? node.statement, 'invalid-bounds', message);
      [node.minElements, node.maxElements] = [0, Infinity];
    }
  }

  /** Checks what a node says of its children, once each of them has had `checkPlace`. */
  checkContent(node: CompiledNode): void {
    const { kind } = node;
    if (kind === 'list' && (!node.hollow || node.isInstance)) {
      this.resolveKeys(node);
      this.resolveUniques(node);
    }
    if (kind === 'choice') this.resolveDefaultCase(node);
    if (kind !== 'case' && mayHaveNamesakes(node.members)) this.namesAreUnique(node);
  }

  /** Checks that nothing is mandatory where that is forbidden. These rules look far down, and only give warnings. */
  checkMandatory(node: CompiledNode): void {
    const needed = node.defaultCase?.members.find((child) => isMandatory(child, false));
    if (needed) {
      const message = `The default case holds the mandatory ${describeNode(needed)}.`;
      this.report.warning(node.statedDefaults[0]!.statement, 'invalid-default', message);
    }
    if (node.foreignAugment && !this.isStructure) this.foreignNodeIsOptional(node, node.foreignAugment);
  }

  private leaveOut(node: CompiledNode, fault: YangError): void {
    if (this.report.lenient) node.fault = fault;
  }

  /**
   * RFC 7950 6.2.1: the nodes under one parent share a namespace through choices, and the cases of a choice have
   * theirs.
   */
  private namesAreUnique(parent: CompiledNode): void {
    const seen = new Map<string, CompiledNode>();
    const visit = (nodes: readonly CompiledNode[]): void => {
      for (let i = 0; i < nodes.length; i++) {
        const node = nodes[i]!;
        if (node.kind !== 'case' || parent.kind === 'choice') {
          const namesake = seen.get(node.name);
          const key =
            namesake && namesake.module.name !== node.module.name ? `${node.module.name}:${node.name}` : node.name;
          const other = namesake && seen.get(key);
          if (!other) seen.set(key, node);
          else {
            const message = `The ${describeNode(node)} has the name of the ${other.kind} from line ${placeOf(other).line}.`;
            this.leaveOut(node, this.report.error(placeOf(node), 'duplicate-node', message));
          }
        }
        if (parent.kind !== 'choice' && isChoiceOrCase(node)) visit(node.members);
      }
    };
    visit(parent.members);
  }

  /** RFC 7950 7.15 and 7.16. */
  private messageIsWellPlaced(node: CompiledNode, parent: CompiledNode): void {
    const { inMessage } = parent;
    const subject = `The ${describeNode(node)}`;
    const atTop = parent.depth === 0;
    const isLone = this.isFragment || !node.module.name;
    if (inMessage || isChoiceOrCase(parent) || (atTop && node.kind === 'action' && !isLone)) {
      const place = inMessage
        ? 'inside an rpc, an action or a notification'
        : `directly in the ${describeNode(parent)}`;
      // A grouping with an action may serve as data and as a reply, as in yang-swagger.
      const isClear = inMessage && node.kind === 'action' && !isChoiceOrCase(parent);
      const message = `${subject} cannot stand ${place}.`;
      if (isClear) this.report.warning(placeOf(node), 'misplaced-statement', message);
      else this.leaveOut(node, this.report.error(placeOf(node), 'misplaced-statement', message));
    }
    for (let above = node.parent; above; above = above.parent) {
      if (above.kind !== 'list' || above.stated('key').length > 0) continue;
      this.report.warning(
        placeOf(node),
        'misplaced-statement',
        `${subject} is below the ${describeNode(above)}, which has no key.`,
      );
    }
  }

  /** RFC 7950 7.8.2. */
  private resolveKeys(list: CompiledNode): void {
    const { report } = this;
    const key = list.stated('key')[0];
    if (!key) {
      if (!list.config || !report.strict || this.isFragment || this.isStructure || list.hollow) return;
      report.error(list.statement, 'missing-key', `The ${describeNode(list)} is configuration, so it needs a key.`);
      return;
    }
    const at = key.statement;
    const keys = new Set<CompiledNode>();
    for (const name of wordsOf(key)) {
      const leaf = findTarget(name, key, list.members, list.module, report, 'checked');
      if (!leaf) continue;
      const subject = (): string => `The key ${quote(name)}`;
      if (leaf.kind !== 'leaf' || leaf.above !== list) {
        report.error(at, 'invalid-key', `${subject()} is a ${leaf.kind}. Expected a leaf directly in the list.`);
        continue;
      }
      if (keys.has(leaf)) report.warning(at, 'invalid-key', `${subject()} is named twice.`);
      if (leaf.config !== list.config)
        report.warning(at, 'invalid-key', `${subject()} must have the "config" of its list.`);
      if (key.source.version === '1') {
        if (leaf.type?.base === 'empty')
          report.warning(at, 'needs-yang-1.1', `${subject()} is of type empty, which needs "yang-version 1.1".`);
      } else if (leaf.whens.length > 0 || leaf.gated) {
        report.warning(at, 'invalid-key', `${subject()} must not depend on "when" or "if-feature".`);
      }
      if (leaf.source.module === list.source.module && statusOf(leaf.statement) > 0)
        checkStatus(at, statusOfNode(list), leaf.statement, report);
      leaf.config = list.config;
      leaf.enabled = list.enabled;
      // An entry cannot do without its key, so one whose type is at fault takes any value.
      leaf.fault = undefined;
      keys.add(leaf);
    }
    list.keyLeaves = [...keys];
  }

  /** RFC 7950 7.8.3. */
  private resolveUniques(list: CompiledNode): void {
    const stated = list.stated('unique');
    if (stated.length === 0) return;
    list.uniqueLeaves = stated
      .filter((unique) => !wordsOf(unique).some((path) => isWithdrawn(list, path)))
      .map((unique) => ({ unique, leaves: this.resolveUnique(list, unique) }))
      // Some of the leaves alone would make a stricter rule than the one that was meant.
      .flatMap(({ unique, leaves }) => (leaves.length === wordsOf(unique).length ? [leaves] : []));
  }

  private resolveUnique(list: CompiledNode, unique: Written): CompiledNode[] {
    const { report } = this;
    const at = unique.statement;
    const leaves = wordsOf(unique).flatMap((path) => {
      const leaf = findTarget(path, unique, list.members, list.module, report, 'checked');
      if (!leaf) return [];
      let above = leaf.above!;
      while (above !== list && (above.kind === 'container' || isChoiceOrCase(above))) above = above.above!;
      if (leaf.kind !== 'leaf' || above !== list) {
        const found = leaf.kind === 'leaf' ? `inside the ${describeNode(above)}` : `a ${leaf.kind}`;
        report.error(
          at,
          'invalid-unique',
          `${quote(path)} is ${found}. Expected a leaf that each entry has at most once.`,
        );
        return [];
      }
      if (leaf.source.module === unique.source.module) checkStatus(at, statusOfNode(list), leaf.statement, report);
      return leaf;
    });
    if (!this.isFragment && leaves.some((leaf) => leaf.config !== leaves[0]!.config)) {
      report.warning(
        at,
        'invalid-unique',
        `${quote(at.argument)} mixes configuration and state. Expected only one of them.`,
      );
    }
    return leaves;
  }

  /** RFC 7950 7.9.3. */
  private resolveDefaultCase(choice: CompiledNode): void {
    const [stated] = choice.statedDefaults;
    if (!stated || isWithdrawn(choice, stated.statement.argument!)) return;
    const { statement: at, source } = stated;
    const [prefix, name] = splitName(at.argument!);
    const named = choice.members.filter((option) => option.name === name);
    const module = prefix ? source.prefixes(prefix) : choice.module.name;
    const option = named.find((one) => one.module.name === module) ?? (module === undefined ? undefined : named[0]);
    const subject = `The ${describeNode(choice)}`;
    if (!option) {
      const cases = listNames(choice.members.map((one) => one.name));
      this.report.error(
        at,
        'invalid-default',
        `${subject} has no case ${quote(at.argument)}. Its cases are: ${cases}.`,
      );
    } else if (choice.mandatory) {
      this.report.error(at, 'invalid-default', `${subject} is mandatory, so it cannot have a default.`);
    } else choice.defaultCase = option;
  }

  /** RFC 7950 7.17 and RFC 6020 7.15: an augment must not make another module's valid data invalid. */
  private foreignNodeIsOptional(node: CompiledNode, { statement, source }: Written): void {
    const is11 = source.version === '1.1';
    if (!isMandatory(node, is11)) return;
    const isForeign = statement.argument!.startsWith('/');
    const message = `The augment adds the mandatory ${describeNode(node)} to ${isForeign ? 'another module' : 'a complex type'}.`;
    this.report.warning(
      statement,
      'invalid-augment',
      message,
      isForeign ? `That needs a "when" on the augment${is11 ? '' : ', and YANG 1.1'}.` : undefined,
    );
  }
}
