import type { Limits } from '../../base/limits';
import { IS_REFERENCE } from '../../base/names';
import type { FeatureGate, FeatureTest } from '../../types/type';
import type { Module } from './module';

export function allOf(gates: readonly FeatureGate[]): FeatureGate {
  return gates.length === 1 ? gates[0]! : (isOn) => gates.every((gate) => gate(isOn));
}

/**
 * Reads an `if-feature` expression (RFC 7950 7.20.2), or gives `undefined` if it is ill-formed.
 * @param idOf Gives `module:name` for the name of a feature as it is written.
 */
export function parseFeatureExpression(
  text: string,
  limits: Limits,
  idOf: (reference: string) => string,
): FeatureGate | 'too-deep' | undefined {
  const tokens = text.match(/[()]|[^\s()]+/g) ?? [];
  let next = 0;
  let isWellFormed = true;
  let isTooDeep = false;
  const accept = (token: string): boolean => tokens[next] === token && ++next > 0;
  const series = (operator: string, operand: () => FeatureGate): FeatureGate[] => {
    const operands = [operand()];
    while (isWellFormed && accept(operator)) operands.push(operand());
    return operands;
  };
  const expression = (depth: number): FeatureGate => {
    const terms = series('or', () => allOf(series('and', () => factor(depth))));
    return terms.length === 1 ? terms[0]! : (isOn) => terms.some((term) => term(isOn));
  };
  const factor = (depth: number): FeatureGate => {
    isTooDeep ||= depth > limits.statementDepth;
    if (!isTooDeep && accept('not')) {
      const operand = factor(depth + 1);
      return (isOn) => !operand(isOn);
    }
    if (!isTooDeep && accept('(')) {
      const inner = expression(depth + 1);
      isWellFormed &&= accept(')');
      return inner;
    }
    const name = tokens[next++] ?? '';
    isWellFormed &&= IS_REFERENCE.test(name) && !/^(and|or|not)$/.test(name);
    const id = isWellFormed ? idOf(name) : '';
    return (isOn) => isOn(id);
  };
  const gate = expression(0);
  if (isTooDeep) return 'too-deep';
  return isWellFormed && next === tokens.length ? gate : undefined;
}

/**
 * RFC 7950 7.20.1: a feature is on if it was chosen and its own `if-feature` statements hold.
 * @param loaded Each module after those that it imports.
 * @param preferred The revisions that decide, where several define a feature.
 */
export function effectiveFeatures(
  loaded: readonly Module[],
  preferred: readonly Module[],
  chosen: FeatureTest,
): FeatureTest {
  const states = new Map<string, boolean>();
  const isOn: FeatureTest = (id) => states.get(id) ?? false;
  for (const module of loaded) {
    for (const { id, source, statement } of module.definitionsOf('feature')) {
      if (states.has(id) && !preferred.includes(module)) continue;
      states.set(id, chosen(id) && (source.gates.get(statement)?.(isOn) ?? true));
    }
  }
  return isOn;
}
