import { childOf } from '../../syntax/statement';
import { anyType } from '../../types/scalars';
import type { FeatureTest } from '../../types/type';
import { statementsMeaning } from '../link/meanings';
import type { Module } from '../link/module';
import type { Annotation } from '../nodes';

/** RFC 7952 3: the annotations of these modules whose features are on, by `module:name`. */
export function annotationsOf(modules: Iterable<Module>, isOn: FeatureTest): Map<string, Annotation> {
  const annotations = new Map<string, Annotation>();
  for (const { name: module, sources } of modules) {
    for (const { statement, source } of statementsMeaning('annotation', sources)) {
      if (source.gates.get(statement)?.(isOn) === false) continue;
      const type = source.types.get(childOf(statement, 'type')!) ?? anyType;
      annotations.set(`${module}:${statement.argument}`, { module, type });
    }
  }
  return annotations;
}
