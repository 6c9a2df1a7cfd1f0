// The Static Analysis Results Interchange Format, version 2.1.0, which code hosts show beside the lines of a change.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ERROR_CODES } from '../../base/error-codes';
import type { Entry } from './report';

const MEANINGS: Readonly<Record<string, string>> = ERROR_CODES;

/** A file below the current folder keeps its relative name, by which a code host finds it in the repository. */
function uriOf(file: string): string {
  const isOutside = path.isAbsolute(file) || file.startsWith('..');
  return isOutside ? pathToFileURL(file).href : path.normalize(file).split(path.sep).map(encodeURIComponent).join('/');
}

function locationsOf({ file, line, column }: Entry): object[] {
  if (!file) return [];
  const region = line === undefined ? undefined : { startLine: line, startColumn: column };
  return [{ physicalLocation: { artifactLocation: { uri: uriOf(file) }, region } }];
}

export function toSarif(entries: readonly Entry[]): string {
  const codes = [...new Set(entries.map(({ code }) => code))].sort();
  const rules = codes.map((id) => ({ id, shortDescription: { text: MEANINGS[id] ?? id } }));
  const results = entries.map((entry) => ({
    ruleId: entry.code,
    ruleIndex: codes.indexOf(entry.code),
    level: entry.severity,
    message: { text: [entry.message, entry.hint].filter(Boolean).join(' ') },
    locations: locationsOf(entry),
  }));
  const run = { tool: { driver: { name: 'yang-ts', rules } }, columnKind: 'utf16CodeUnits', results };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${JSON.stringify(log, null, 2)}\n`;
}
