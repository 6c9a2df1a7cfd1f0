import { YangError } from 'yang-ts';
import { DEFAULT_LIMITS, readStatement, type Statement } from '#engine';
import type { Document } from '../../document';
import { type Parsed, parse } from './parser';
import { Written } from './written';

/** What only the strict dialect refuses in a text is reported when that is linked. */
export const RULES = { strict: false, limits: DEFAULT_LIMITS };

const JOINT = /["'](?:\s|\/\/.*\n)*\+(?:\s|\/\/.*\n)*["']/g;

/** Names in YIN can be looked up, but only the start of each statement is known. */
function parsedFromYin(document: Document, scanned: Statement | YangError): Parsed {
  const copy = ({ keyword, argument, children, line, column }: Statement, parent?: Written): Written => {
    const start = document.offsetAt({ line: line - 1, character: column - 1 });
    const written = new Written(document, keyword, start, parent, argument);
    for (const child of children) written.children.push(copy(child, written));
    return written;
  };
  return { top: scanned instanceof YangError ? undefined : copy(scanned), faults: [], comments: [] };
}

/** One version of a module's file, which is read in each way when that is first needed. */
export class ModuleText {
  private asParsed: Parsed | undefined = undefined;
  private asScanned: Statement | YangError | undefined = undefined;
  private joined: string | undefined = undefined;
  private byEnding: Map<string, Written[]> | undefined = undefined;

  /** @param stamp Tells the version on disk. A text of the editor has none. */
  constructor(
    readonly document: Document,
    readonly stamp?: string,
  ) {}

  get isYin(): boolean {
    return /\.yin$/i.test(this.document.file);
  }

  get parsed(): Parsed {
    this.asParsed ??= this.isYin ? parsedFromYin(this.document, this.scanned) : parse(this.document);
    return this.asParsed;
  }

  /** What the library makes of it. */
  get scanned(): Statement | YangError {
    try {
      this.asScanned ??= readStatement(this.document.text, RULES, { file: this.document.file });
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      this.asScanned = error;
    }
    return this.asScanned;
  }

  /** The statement to link: the library's own, or else what could be made out past the syntax errors. */
  get statement(): Statement | undefined {
    return this.scanned instanceof YangError ? this.parsed.top : this.scanned;
  }

  /** Whether a word is anywhere in the text, even split over strings that `+` joins. */
  has(word: string): boolean {
    this.joined ??= this.document.text.replace(JOINT, '');
    return this.joined.includes(word);
  }

  /** The `uses`, `type` or `augment` statements whose argument ends in a name. */
  endingIn(keyword: string, name: string): readonly Written[] {
    if (!this.byEnding) {
      this.byEnding = new Map();
      for (const statement of this.parsed.top?.flatten() ?? []) {
        const kind = /^(?:uses|type|augment)$|(?<=:)augment(?=-structure$)/.exec(statement.keyword)?.[0];
        const key = kind && `${kind} ${statement.name.trim().split(/[/:]/).at(-1)}`;
        if (key && !this.byEnding.get(key)?.push(statement)) this.byEnding.set(key, [statement]);
      }
    }
    return this.byEnding.get(`${keyword} ${name}`) ?? [];
  }
}
