import type { Diagnostic } from 'vscode-languageserver';
import { type Registry, YangError } from 'yang-ts';
import { type DataFormat, splitName, withFormat } from '#engine';
import { type Reading, readingOf } from '../../generate/editing/content';
import type { DataText } from '../../generate/editing/data-text';
import { repair } from '../../generate/editing/repair';
import { type Item, itemsIn, type Span } from '../../generate/editing/scan/item';
import type { Document } from '../document';
import { diagnosticOf } from '../language';
import { reworded } from './advice';

type Finding = readonly [fault: YangError, severity: 'error' | 'warning'];

const isSyntax = ([{ code }]: Finding): boolean => /^(malformed-(json|xml)|invalid-yaml)$/.test(code);

function findingsIn(
  registry: Registry,
  text: string,
  format: DataFormat,
  { content, partial, at }: Reading,
): Finding[] {
  const warnings: Finding[] = [];
  const options = withFormat({ onWarning: (warning: YangError) => warnings.push([warning, 'warning']) }, format);
  let errors: readonly YangError[] = [];
  try {
    if (content === 'edit') errors = registry.check(text, { ...options, content });
    else registry.decode(text, { ...options, content, partial, ...(at && { at }) });
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    errors = error.errors;
  }
  return [...errors.map((error): Finding => [error, 'error']), ...warnings];
}

function check(registry: Registry, text: string, format: DataFormat, reading: Reading): Finding[] {
  const findings = findingsIn(registry, text, format, reading);
  if (reading.mayBeReply && findings.length > 0) {
    const ofReply = findingsIn(registry, text, format, { ...reading, content: 'reply' });
    return ofReply.length < findings.length ? ofReply : findings;
  }
  // State outside a wrapper is a slip in a configuration, or shows a saved reply. One warning suits both.
  const [state] = (reading.content === 'config' && findings.find(([{ code }]) => code === 'read-only')) || [];
  if (!state) return findings;
  const hint = 'The text is therefore checked as a reply, in which nothing is mandatory.';
  return [
    [Object.assign(state, { hint }), 'warning'],
    ...findingsIn(registry, text, format, { ...reading, content: 'all', partial: true }),
  ];
}

/** A fault of a value is shown on the value, and any other on the name. */
function spanOf({ code }: YangError, { name, value, start, children }: Item): Span {
  const isOfValue = code === 'invalid-value' || code === 'instance-required';
  return (isOfValue ? value : undefined) ?? name ?? value ?? children[0]?.name ?? { start, end: start + 1 };
}

/** The fault of a node that the text lacks, such as a default, is shown on an ancestor. So it must name the node. */
function isElsewhere({ path = '/' }: YangError, item: Item | undefined): boolean {
  const [, last] = /([\w.-]+)$/.exec(path.replace(/\[(?:'[^']*'|"[^"]*"|[^\]'"])*\]/g, '')) ?? [];
  const names = [item, item?.parent, item?.parent?.parent].map((each) => splitName(each?.name?.text ?? '')[1]);
  return last !== undefined && !names.includes(last);
}

/** Every fault of a text. Past a syntax error, those are the faults that show without a whole document. */
export function diagnose(registry: Registry, document: Document, data: DataText, format: DataFormat): Diagnostic[] {
  const reading = readingOf(data);
  if (!reading) return [];
  const placed = ([fault, severity]: Finding, item: Item | undefined): Diagnostic => {
    const span = item && spanOf(fault, item);
    const diagnostic = diagnosticOf(
      document,
      reworded(fault),
      severity,
      span && document.rangeOf(span.start, span.end),
    );
    return isElsewhere(fault, item) ? { ...diagnostic, message: `${fault.path}: ${diagnostic.message}` } : diagnostic;
  };
  const findings = check(registry, document.text, format, reading);
  const syntax = findings.find(isSyntax);
  if (!syntax) {
    const byStart = new Map<number, Item>();
    for (const item of findings.length > 0 ? itemsIn(data.document.item) : []) byStart.set(item.start, item);
    return findings.map((finding) => {
      const [{ line = 1, column = 1 }] = finding;
      return placed(finding, byStart.get(document.offsetAt({ line: line - 1, character: column - 1 })));
    });
  }
  const { text, items } = repair(data);
  const others = check(registry, text, format, { ...reading, partial: true }).filter(
    // A key may be what is being typed.
    (finding) => !isSyntax(finding) && finding[0].code !== 'missing-key' && finding[0].line !== undefined,
  );
  return [placed(syntax, undefined), ...others.map((finding) => placed(finding, items[(finding[0].line ?? 1) - 1]))];
}
