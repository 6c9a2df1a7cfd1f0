import type { Expr, ParsedXPath, Step } from '../../xpath/ast';
import { partsOf, stepsIn } from './parts';
import type { Subject } from './subject';
import type { Nested } from './text';

/** An expression as it is written, wherever it may be used. */
export interface Expression extends Nested {
  readonly xpath: ParsedXPath;
  readonly parts: readonly Expr[];
  readonly steps: readonly Step[];
}

export function expressionsOf(subject: Subject, ...keywords: ('must' | 'when' | 'path')[]): Expression[] {
  return subject.withKeyword(...keywords).flatMap((nested) => {
    const xpath = nested.source.xpaths.get(nested.statement);
    if (!xpath) return [];
    const parts = partsOf(xpath.expr);
    return { ...nested, xpath, parts, steps: stepsIn(parts) };
  });
}
