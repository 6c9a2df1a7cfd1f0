import path from 'node:path';
import type { Diagnostic } from 'vscode-languageserver';
import { YangError } from 'yang-ts';
import { type Module, withImports } from '#engine';
import { diagnosticOf } from '../language';
import type { Checker } from './checker';
import type { Linter } from './linter';
import type { ModuleText } from './text/module-text';
import type { Texts } from './text/texts';
import type { Written } from './text/written';

const MOST_SHOWN = 200;
const MOST_RELATED = 10;

function syntaxErrorsOf(text: ModuleText): Diagnostic[] {
  const { document, scanned } = text;
  if (!(scanned instanceof YangError)) return [];
  const { faults } = text.parsed;
  if (faults.length === 0 || scanned.code !== 'syntax') return [diagnosticOf(document, scanned, 'error')];
  return faults.slice(0, MOST_SHOWN).map(({ start, end, message }) => {
    const range = document.rangeOf(start, end);
    const hint = scanned.line === range.start.line + 1 ? scanned.hint : undefined;
    return diagnosticOf(document, new YangError({ code: 'syntax', message, hint }), 'error', range);
  });
}

/** Marks the keyword and the argument of the statement at fault. One that a syntax error left in doubt is not judged. */
function placed(text: ModuleText, fault: YangError, severity: 'error' | 'warning'): Diagnostic[] {
  const { document } = text;
  const start = document.offsetAt({ line: (fault.line ?? 1) - 1, character: (fault.column ?? 1) - 1 });
  const statement = text.parsed.top?.at(start);
  if (statement?.start !== start) return [diagnosticOf(document, fault, severity)];
  return statement.isDoubtful
    ? []
    : [diagnosticOf(document, fault, severity, document.rangeOf(start, statement.headEnd))];
}

const filesOf = ({ sources }: Module): (string | undefined)[] => sources.map(({ statement }) => statement.file);

/** The statement through which a text needs another file. */
function linkageTo(file: string | undefined, top: Written, module: Module | undefined): Written {
  const included = module?.sources.find(({ statement }) => statement.file === file)?.statement;
  const imports = module?.imports ?? [];
  const imported =
    imports.find((other) => filesOf(other).includes(file)) ??
    imports.find((other) => withImports([other]).flatMap(filesOf).includes(file));
  const name = included?.argument ?? imported?.name;
  const linkage = top.children.find(({ keyword, argument }) => argument === name && /^(import|include)$/.test(keyword));
  return linkage ?? top.child('belongs-to') ?? top;
}

/** The faults in other files, as one diagnostic for each statement that brings any. */
function elsewhere(texts: Texts, top: Written, module: Module | undefined, faults: readonly YangError[]): Diagnostic[] {
  const linkages = new Map(
    [...new Set(faults.map(({ file }) => file))].map((file) => [file, linkageTo(file, top, module)]),
  );
  return [...new Set(linkages.values())].map((linkage) => {
    const brought = faults.filter(({ file }) => linkages.get(file) === linkage);
    const { code, file = '', line, reason } = brought[0] as YangError;
    const more = brought.length > 1 ? ` There are ${brought.length} faults in all.` : '';
    const summary = new YangError({ code, message: `In ${path.basename(file)}, line ${line}: ${reason}${more}` });
    const relatedInformation = brought.slice(0, MOST_RELATED).flatMap((fault) => {
      const other = texts.of(fault.file ?? '')?.document;
      if (!other) return [];
      const { range, message } = diagnosticOf(other, fault, 'error');
      return [{ location: { uri: other.uri, range }, message: String(message) }];
    });
    const range = top.document.rangeOf(linkage.start, linkage.headEnd);
    return { ...diagnosticOf(top.document, summary, 'error', range), relatedInformation };
  });
}

/** The first syntax error of each of the other texts that a module needs. */
function syntaxErrorsAround(texts: Texts, module: Module | undefined, own: string): YangError[] {
  const files = withImports(module ? [module] : []).flatMap(filesOf);
  const results = files.map((file) => (file && file !== own ? texts.of(file)?.scanned : undefined));
  return results.filter((result) => result instanceof YangError);
}

/** What is kept of an open text from one check to the next. */
export interface Inspection {
  readonly checker: Checker;
  readonly linter: Linter;
}

/** @param lints Whether to run the lint rules, or else to repeat what they last found. */
export function diagnosticsOf(
  text: ModuleText,
  texts: Texts,
  { checker, linter }: Inspection,
  lints: boolean,
): Diagnostic[] {
  const { statement, document } = text;
  const syntaxErrors = syntaxErrorsOf(text);
  if (!statement) return document.text.trim() === '' ? [] : syntaxErrors;
  const { module, errors, warnings } = checker.check(statement);
  const isOwn = ({ file = document.file }: YangError): boolean => file === document.file;
  const shown = (faults: readonly YangError[], severity: 'error' | 'warning'): Diagnostic[] =>
    faults
      .filter(isOwn)
      .slice(0, MOST_SHOWN)
      .flatMap((fault) => placed(text, fault, severity));
  const linted =
    lints && module ? linter.run(document, module, (found) => shown(found, 'warning')) : linter.recall(document);
  const own = [...shown(errors, 'error'), ...shown(warnings, 'warning'), ...linted];
  const foreign = [...syntaxErrorsAround(texts, module, document.file), ...errors.filter((fault) => !isOwn(fault))];
  const top = foreign.length > 0 ? text.parsed.top : undefined;
  return [...syntaxErrors, ...own, ...(top ? elsewhere(texts, top, module, foreign) : [])].sort(
    ({ range: a }, { range: b }) => a.start.line - b.start.line || a.start.character - b.start.character,
  );
}
