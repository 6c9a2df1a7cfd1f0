import { splitName } from '../../base/names';
import { listNames, quote } from '../../base/wording';
import type { Statement } from '../../syntax/statement';
import { type CompiledNode, FEW_SIBLINGS, statusOfNode } from '../draft/compiled-node';
import { findTarget, isWithdrawn } from '../draft/targets';
import { describeNode, isChoiceOrCase, isLeafLike, isOperation } from '../kinds';
import type { Written } from '../link/module';
import { checkStatus, statusOf } from '../link/status';
import type { Report } from '../report';

/** RFC 7950 3, "mandatory node". With `configOnly`, state data does not count. */
function isMandatory(node: CompiledNode, configOnly: boolean): boolean {
  if (configOnly && !node.config) return false;
  if (node.kind !== 'container' || node.mandatory) return node.mandatory || node.minElements > 0;
  return !node.presence && node.children.some((child) => isMandatory(child, configOnly));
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

/** Completes a built tree with what nodes inherit, and checks it against the rules of RFC 7950 7. */
export class TreeRules {
  readonly leaves: CompiledNode[] = [];
  /** The nodes that have a `when`. */
  readonly conditional: CompiledNode[] = [];

  /**
   * @param isFragment Whether the tree is a grouping's, whose place and `config` are not known.
   * @param isStructure Whether it is a structure's, where `config` is ignored and lists need no key (RFC 8040 8).
   */
  constructor(
    private readonly report: Report,
    private readonly isFragment: boolean,
    private readonly isStructure = false,
  ) {}

  check(root: CompiledNode): void {
    for (const node of root.children) this.visit(node, root, false);
    this.namesAreUnique(root);
  }

  /** Checks one node of a tree that is otherwise complete, with all below it. */
  checkSubtree(node: CompiledNode): void {
    let inMessage = false;
    for (let above = node.parent; above; above = above.parent) {
      inMessage ||= isOperation(above) || above.kind === 'notification';
    }
    this.visit(node, node.parent!, inMessage);
  }

  private visit(node: CompiledNode, parent: CompiledNode, parentInMessage: boolean): void {
    const { kind, children } = node;
    const startsMessage = isOperation(node) || kind === 'notification';
    const inMessage = parentInMessage || startsMessage || kind === 'input' || kind === 'output';
    node.readProperties();
    node.enabled &&= parent.enabled;
    const stated = this.isStructure ? undefined : node.statedConfig;
    node.config = !inMessage && parent.config && stated?.argument !== 'false';
    if (!inMessage && !parent.config && stated?.argument === 'true') {
      this.report.warning(stated, 'invalid-config', `The ${describeNode(node)} is "config true" below state data.`);
    }
    if (startsMessage) this.messageIsWellPlaced(node, parent, parentInMessage);
    if (kind === 'case' && parent.kind !== 'choice' && parent.depth > 0) {
      this.report.error(
        node.statement,
        'invalid-augment',
        `A case belongs in a choice, not in the ${describeNode(parent)}.`,
      );
    }
    if (node.minElements > node.maxElements) {
      const message = `The ${describeNode(node)} has min-elements ${node.minElements}, above its max-elements ${node.maxElements}.`;
      this.report.error(node.amendments.at(-1) ?? node.statement, 'invalid-bounds', message);
    }
    if (node.whens.length > 0) this.conditional.push(node);
    if (isLeafLike(node)) this.leaves.push(node);
    for (let i = 0; i < children.length; i++) this.visit(children[i]!, node, inMessage);
    if (kind === 'list' && (!node.hollow || node.isInstance)) {
      this.resolveKeys(node);
      this.resolveUniques(node);
    }
    if (kind === 'choice') this.resolveDefaultCase(node);
    if (kind !== 'case' && mayHaveNamesakes(children)) this.namesAreUnique(node);
    if (node.foreignAugment && !this.isStructure) this.foreignNodeIsOptional(node, node.foreignAugment);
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
            this.report.error(placeOf(node), 'duplicate-node', message);
          }
        }
        if (parent.kind !== 'choice' && isChoiceOrCase(node)) visit(node.children);
      }
    };
    visit(parent.children);
  }

  /** RFC 7950 7.15 and 7.16. */
  private messageIsWellPlaced(node: CompiledNode, parent: CompiledNode, inMessage: boolean): void {
    const subject = `The ${describeNode(node)}`;
    const atTop = parent.depth === 0;
    const isLone = this.isFragment || !node.module.name;
    if (inMessage || isChoiceOrCase(parent) || (atTop && node.kind === 'action' && !isLone)) {
      const place = inMessage
        ? 'inside an rpc, an action or a notification'
        : `directly in the ${describeNode(parent)}`;
      // A grouping with an action may serve as data and as a reply, as in yang-swagger.
      const isClear = inMessage && node.kind === 'action' && !isChoiceOrCase(parent);
      this.report[isClear ? 'warning' : 'error'](
        placeOf(node),
        'misplaced-statement',
        `${subject} cannot stand ${place}.`,
      );
    }
    for (let above = parent; above.parent; above = above.parent) {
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
      const leaf = findTarget(name, key, list.children, list.module, report);
      if (!leaf) continue;
      const subject = (): string => `The key ${quote(name)}`;
      if (leaf.kind !== 'leaf' || leaf.parent !== list) {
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
      keys.add(leaf);
    }
    list.keys = [...keys];
  }

  /** RFC 7950 7.8.3. */
  private resolveUniques(list: CompiledNode): void {
    const stated = list.stated('unique');
    if (stated.length === 0) return;
    list.uniques = stated
      .filter((unique) => !wordsOf(unique).some((path) => isWithdrawn(list, path)))
      .map((unique) => this.resolveUnique(list, unique));
  }

  private resolveUnique(list: CompiledNode, unique: Written): CompiledNode[] {
    const { report } = this;
    const at = unique.statement;
    const leaves = wordsOf(unique).flatMap((path) => {
      const leaf = findTarget(path, unique, list.children, list.module, report);
      if (!leaf) return [];
      let above = leaf.parent!;
      while (above !== list && (above.kind === 'container' || isChoiceOrCase(above))) above = above.parent!;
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
    const named = choice.children.filter((option) => option.name === name);
    const module = prefix ? source.prefixes(prefix) : choice.module.name;
    const option = named.find((one) => one.module.name === module) ?? (module === undefined ? undefined : named[0]);
    const subject = `The ${describeNode(choice)}`;
    if (!option) {
      const cases = listNames(choice.children.map((one) => one.name));
      this.report.error(
        at,
        'invalid-default',
        `${subject} has no case ${quote(at.argument)}. Its cases are: ${cases}.`,
      );
    } else if (choice.mandatory) {
      this.report.error(at, 'invalid-default', `${subject} is mandatory, so it cannot have a default.`);
    } else {
      choice.defaultCase = option;
      const needed = option.children.find((child) => isMandatory(child, false));
      if (needed)
        this.report.warning(at, 'invalid-default', `The default case holds the mandatory ${describeNode(needed)}.`);
    }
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
