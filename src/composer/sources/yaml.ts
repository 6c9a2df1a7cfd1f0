import type { Scalar } from 'yaml';
import type { Limits } from 'yang-ts';
import { parseYaml } from '#engine';
import { Lines } from '../../base/lines';
import { reasonOf } from '../../base/wording';
import { yamlPackage } from '../../front/formats';
import { type Position, refusal, show } from '../format/faults';
import { checkDepth, type Placer } from './json-form';

export const isYaml = (file: string): boolean => /\.ya?ml$/i.test(file);

/** Scalars stay as written, so that `1.0` and `2020-01-01` keep their text. */
export function readYaml(text: string, file: string, limits: Limits): [value: unknown, place: Placer] {
  const yaml = yamlPackage();
  const lines = new Lines(text, file);
  const at = (offset: number): Position => lines.position(offset);
  const document = parseYaml(yaml, text, {
    schema: 'failsafe',
    limits,
    refusal: (offset, message, { code = 'syntax', hint } = {}) =>
      refusal(code, hint ? `${message} ${hint}` : message, at(offset)),
    checkDepth: (depth, offset) => checkDepth(depth, limits, () => at(offset)),
  });
  yaml.visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { value, range } of items.map(({ key }) => key).filter(yaml.isScalar)) {
        if (seen.has(value)) throw refusal('syntax', `The key ${show(value)} is given more than once.`, at(range![0]));
        seen.add(value);
      }
    },
  });

  const place: Placer = (keys) => {
    let node: unknown = document.contents;
    let offset = 0;
    for (const step of keys) {
      const pair = yaml.isMap(node) && node.items.find(({ key }) => yaml.isScalar(key) && key.value === step);
      if (!pair) break;
      offset = (pair.key as Scalar).range?.[0] ?? offset;
      node = pair.value;
    }
    return at(offset);
  };
  try {
    return [document.toJS(), place];
  } catch (cause) {
    throw refusal('syntax', `${reasonOf(cause)}.`, at(0), cause);
  }
}
