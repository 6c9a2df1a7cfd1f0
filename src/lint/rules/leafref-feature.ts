import { splitName } from '../../base/names';
import { listNames } from '../../base/wording';
import type { CompiledNode } from '../../schema/draft/compiled-node';
import { describeNode } from '../../schema/kinds';
import { type Module, withImports } from '../../schema/link/module';
import { childrenOf, type Statement } from '../../syntax/statement';
import type { FeatureGate, FeatureTest } from '../../types/type';
import type { Rule } from '../subject/rule';
import { pathOf } from '../subject/trees';

/** The search doubles with each feature, so it gives up in silence after this many choices. */
const MOST_TRIED = 4096;

/** Whether some choice of features passes a test. It varies only the features that the test asks about. */
function isSatisfiable(test: (chosen: FeatureTest) => boolean): boolean {
  const pending = [new Map<string, boolean>()];
  for (let tried = 0; tried < MOST_TRIED && pending.length > 0; tried++) {
    const choice = pending.pop()!;
    const chosen: FeatureTest = (id) => {
      if (!choice.has(id)) {
        pending.push(new Map(choice).set(id, false));
        choice.set(id, true);
      }
      return choice.get(id)!;
    };
    if (test(chosen)) return true;
  }
  return false;
}

/** The `if-feature` statements of a module and of all that it imports. */
class Gates {
  private readonly modules: readonly Module[];

  constructor(module: Module) {
    this.modules = withImports([module]);
  }

  /** By the statement that has them, the gates that a node depends on. */
  over(node: CompiledNode | undefined): Map<Statement, FeatureGate> {
    if (!node) return new Map();
    const gates = this.over(node.above);
    for (const statement of node.gated ? [node.statement, ...node.broughtBy, ...node.amendments] : []) {
      const home = this.modules.flatMap(({ sources }) => sources).find((source) => source.gates.has(statement));
      if (home) gates.set(statement, home.gates.get(statement)!);
    }
    return gates;
  }

  /** RFC 7950 7.20.1: a feature is on only if its own `if-feature` statements hold. */
  effective(chosen: FeatureTest): FeatureTest {
    const states = new Map<string, boolean>();
    const isOn: FeatureTest = (id) => {
      if (states.has(id)) return states.get(id)!;
      const [module, name] = splitName(id);
      const feature = this.modules.find((one) => one.name === module)?.definitions.get('feature', name);
      states.set(id, false);
      states.set(id, chosen(id) && (feature?.source.gates.get(feature.statement)?.(isOn) ?? true));
      return states.get(id)!;
    };
    return isOn;
  }
}

const hasLostCondition = (node: CompiledNode | undefined): boolean =>
  node !== undefined && (node.lostCondition || hasLostCondition(node.above));

/** RFC 7950 9.9: a leafref must depend on at least the features that its target depends on. */
export const leafrefFeature: Rule = {
  code: 'leafref-feature',
  check(subject, warn) {
    const gates = new Gates(subject.module);
    for (const leaf of subject.placedNodes) {
      for (const { type, target } of leaf.references) {
        const isOwn = leaf.module === subject.module || subject.sourceOf(type.path);
        if (!target || !isOwn || hasLostCondition(leaf)) continue;
        const own = gates.over(leaf);
        const mayFail = (gate: FeatureGate): boolean =>
          isSatisfiable((chosen) => {
            const isOn = gates.effective(chosen);
            return !gate(isOn) && [...own.values()].every((other) => other(isOn));
          });
        const lacking = [...gates.over(target as CompiledNode)].filter(([at, gate]) => !own.has(at) && mayFail(gate));
        if (lacking.length === 0) continue;
        const features = new Set(lacking.flatMap(([at]) => childrenOf(at, 'if-feature').map((one) => one.argument!)));
        warn(
          subject.placeOf(leaf.statement, leaf),
          `The ${describeNode(leaf)} can exist without its target ${pathOf(target as CompiledNode)}, which has the if-feature ${listNames(features)}.`,
          'Give the leaf, or a node above it, the same "if-feature".',
        );
      }
    }
  },
};
