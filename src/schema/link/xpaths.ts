import { YangError } from '../../base/error';
import { quote } from '../../base/wording';
import { isLeafrefPath } from '../../syntax/arguments';
import type { Statement } from '../../syntax/statement';
import type { ParsedXPath } from '../../xpath/ast';
import { parseXPath } from '../../xpath/parser';
import type { Report } from '../report';
import type { Source } from './module';

/** Parses the arguments of `must`, `when` and `path` in one module. */
export class XPathReader {
  /** The expressions parsed so far, by keyword and text, since modules repeat them a great deal. */
  private readonly sound = new Map<string, ParsedXPath>();

  constructor(private readonly report: Report) {}

  read(at: Statement, source: Source): void {
    const text = at.argument!;
    const { prefixes, prefixFor, version } = source;
    const key = `${at.keyword} ${text}`;
    const known = this.sound.get(key);
    if (known?.prefixes === prefixes) {
      source.xpaths.set(at, known);
      return;
    }
    const parse = (functions: '1' | '1.1'): YangError | undefined => {
      try {
        source.xpaths.set(at, parseXPath(text, { prefixes, prefixFor, functions, limits: this.report.limits }));
        return undefined;
      } catch (error) {
        if (error instanceof YangError) return error;
        throw error;
      }
    };
    const error = parse(version);
    if (error) {
      const isClear = version === '1' && !parse('1.1');
      const lost = [...source.lostImports].find(([prefix]) => text.includes(`${prefix}:`));
      if (lost) this.report.blame(at, lost[1]);
      else this.report[isClear ? 'warning' : 'error'](at, error.code, error.reason, error.hint);
    } else if (at.keyword === 'path' && !isLeafrefPath(text)) {
      const expected = 'a path from "/" or "../", with predicates only of the form [key = current()/../leaf]';
      this.report.warning(at, 'invalid-path', `Found ${quote(text)}. Expected ${expected}.`);
    } else this.sound.set(key, source.xpaths.get(at)!);
  }
}
