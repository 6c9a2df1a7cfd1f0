import type { Diagnostic } from 'vscode-languageserver';
import type { YangError } from 'yang-ts';
import { chooseRules, type LintOptions, type Module, runRules, withImports } from '#engine';
import type { Document } from '../document';
import type { Texts } from './text/texts';

/** With more characters than this in a module and all that it needs, the rules take too long to run at every key. */
const LARGE = 200_000;

/** The diagnostics of one version of a text, at their places in a later one. Those in what was edited are left out. */
function carriedOver(diagnostics: readonly Diagnostic[], from: Document, to: Document): Diagnostic[] {
  const [old, now] = [from.text, to.text];
  const shorter = Math.min(old.length, now.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === now[head]) head++;
  while (tail < shorter - head && old[old.length - 1 - tail] === now[now.length - 1 - tail]) tail++;
  return diagnostics.flatMap((diagnostic) => {
    const [start, end] = [from.offsetAt(diagnostic.range.start), from.offsetAt(diagnostic.range.end)];
    if (end <= head) return [diagnostic];
    const shift = now.length - old.length;
    return start >= old.length - tail ? [{ ...diagnostic, range: to.rangeOf(start + shift, end + shift) }] : [];
  });
}

/** Runs the lint rules on the versions of one text. They take longer than finding its errors does. */
export class Linter {
  /** Whether the last run was on a large module. */
  isSlow = false;
  private last: { readonly document: Document; readonly warnings: readonly Diagnostic[] } | undefined = undefined;

  constructor(
    private readonly texts: Texts,
    private readonly options: LintOptions,
  ) {}

  /** @param place Turns what the rules find into the diagnostics of the text. */
  run(document: Document, module: Module, place: (found: readonly YangError[]) => Diagnostic[]): Diagnostic[] {
    const sizes = withImports([module])
      .flatMap(({ sources }) => sources)
      .map(({ statement }) => this.texts.of(statement.file ?? '')?.document.text.length ?? 0);
    this.isSlow = sizes.reduce((sum, size) => sum + size) > LARGE;
    const warnings = place(runRules(module, chooseRules(this.options)));
    this.last = { document, warnings };
    return warnings;
  }

  /** The warnings of the last run, so that they do not flicker until the next. */
  recall(document: Document): Diagnostic[] {
    const warnings = this.last ? carriedOver(this.last.warnings, this.last.document, document) : [];
    this.last = { document, warnings };
    return warnings;
  }
}
