import { sameText } from '../syntax/rewrite';
import { compile } from './data/eval';
import type { ExpressionUnit } from './sites/unit';
import { viewOf, defaultWorkspace as workspace, type Yang } from './yang';

/** Puts what `Yang.import` found into the default registry, in place of any text with its name and revision. */
export function holdImported(found: ExpressionUnit, compileNow: boolean): Yang {
  const { statement } = found;
  const held = found.moduleName ? workspace.counterpartOf(statement) : undefined;
  // Reading a file again must give the earlier expression, which has the user's bindings and edits.
  const isSame =
    held && !found.compiled && (held.statement.file === statement.file || sameText(held.statement, statement));
  const unit = isSame ? held : found;
  workspace.attempt(() => {
    if (compileNow) compile(unit);
    if (!unit.moduleName) return;
    if (held && held !== unit) workspace.release((other) => other === held);
    workspace.use(unit);
  });
  return viewOf(unit.root);
}
