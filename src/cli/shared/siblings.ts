import path from 'node:path';
import { type Limits, readStatement, revisionOf, type Statement } from '#engine';
import { readBytes } from '../../front/files';
import { moduleFilesIn } from '../../node/folders';
import { argumentOf } from '../../syntax/statement';

/**
 * The files beside a module's file that it imports or includes without a date, at any distance. A search takes the newest
 * revision in any of its folders, so whoever wants these in preference must load them by name.
 */
export function siblingsOf(file: string, limits: Limits): string[] {
  const read = (one: string): Statement =>
    readStatement(readBytes(one, limits.inputSize), { strict: false, limits }, { file: one });
  const texts = [read(file)];
  const met = new Set([texts[0]!.argument]);
  const siblings: string[] = [];
  for (const { children } of texts) {
    for (const link of children.filter(({ keyword }) => /^(import|include|belongs-to)$/.test(keyword))) {
      if (met.has(link.argument)) continue;
      met.add(link.argument);
      const date = argumentOf(link, 'revision-date');
      const [newest] = moduleFilesIn(path.dirname(file), link.argument ?? '')
        .map(read)
        .filter((text) => !date || revisionOf(text) === date)
        .sort((a, b) => (revisionOf(b) ?? '').localeCompare(revisionOf(a) ?? ''));
      if (newest) texts.push(newest);
      if (newest && !date) siblings.push(newest.file!);
    }
  }
  return siblings;
}
