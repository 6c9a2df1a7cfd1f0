import path from 'node:path';
import { YangError } from 'yang-ts';
import { respell, respellHint, type Speller } from '../../base/advice';
import { withLimitFlag } from '../../front/limit-flag';
import { isInteractive, painterFor, printable } from '../../front/terminal';
import { isFile } from '../../node/disk';
import { readFile } from './files';

const WIDEST_EXCERPT = 120;
const QUIET_MILLISECONDS = 300;

type Severity = 'error' | 'warning';

/** A fault as `--json` gives it. */
export interface Entry
  extends Partial<Pick<YangError, 'file' | 'line' | 'column' | 'path' | 'hint' | 'tag' | 'appTag' | 'editId'>> {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  readonly source: string | undefined;
}

export function shortName(file: string): string {
  const relative = path.relative('.', file);
  return path.isAbsolute(file) && !relative.startsWith('..') ? relative : file;
}

/** The part of a line around a column, and the blanks that lead up to that column. */
function excerpt(line: string, column: number): [text: string, lead: string] {
  const start = line.length > WIDEST_EXCERPT ? Math.max(0, column - WIDEST_EXCERPT / 2) : 0;
  const end = start + WIDEST_EXCERPT;
  const cut = start > 0 ? '…' : '';
  const lead = printable(cut + line.slice(start, column - 1)).replace(/[^\t]/gu, ' ');
  return [cut + line.slice(start, end) + (end < line.length ? '…' : ''), lead];
}

/** The faults of one run, and its progress. */
export class Report {
  failed = false;
  /** Whether the exit status is 1 although nothing is at fault, as for a difference under `--exit-code`. */
  signals = false;
  /** The codes that are names of lint rules, which are shown so that the user can turn them off. */
  rules: readonly string[] = [];
  private readonly entries = new Map<string, Entry>();
  private readonly texts = new Map<string, string | string[]>();
  private readonly paint = painterFor(process.stderr);
  private readonly putOff: (() => void)[] = [];
  private showsProgress = false;
  private conclusion = {};

  constructor(
    private readonly json: boolean,
    private readonly spell: Speller,
  ) {}

  get faults(): Entry[] {
    return [...this.entries.values()];
  }

  /** Keeps a text to quote from, since a pipe cannot be read again. */
  remember(file: string, text: string): void {
    this.texts.set(file, text);
  }

  /** Runs `action`, and reports the faults that it throws. `file` is blamed for those without a place. */
  async attempt<T>(action: () => T | Promise<T>, file?: string): Promise<T | undefined> {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof YangError)) {
        this.clearProgress();
        throw error;
      }
      for (const fault of error.errors) this.add(fault, 'error', file);
      return undefined;
    }
  }

  /** A fault in a module that several others import is reported once. */
  add(fault: YangError, severity: Severity, blamed?: string): void {
    const { code, line, column, tag, appTag, editId, file = blamed } = fault;
    const refusal = withLimitFlag(fault.reason);
    const message = [respell(refusal.message, this.spell), fault.errorMessage].filter(Boolean).join(' ');
    const hint =
      [fault.hint && respellHint(fault.hint, this.spell), refusal.hint].filter(Boolean).join(' ') || undefined;
    const key = JSON.stringify([file && path.resolve(file), line, column, fault.path, message]);
    this.failed ||= severity === 'error';
    if (this.entries.has(key)) return;
    const whole = file && line ? this.linesOf(file)[line - 1] : undefined;
    const [source, lead] = whole?.trim() ? excerpt(whole, column ?? 1) : [];
    const place = { file: file && shortName(file), line, column, path: fault.path };
    const entry = { severity, ...place, code, message, hint, tag, appTag, editId, source };
    this.entries.set(key, entry);
    if (!this.json) this.print(entry, lead);
  }

  /** Says what the faults have left behind: in a sentence, or with `--json` as members of the report. */
  conclude(members: object, sentence: string): void {
    this.conclusion = members;
    if (!this.json) process.stderr.write(`${printable(sentence)}\n`);
  }

  /** Puts off adding to the report until the command has done its work. */
  later(add: () => void): void {
    this.putOff.push(add);
  }

  /** Adds what was put off. A command that does not end calls this itself. */
  catchUp(): void {
    for (const add of this.putOff.splice(0)) add();
  }

  progress(done: number, total: number, name: string): void {
    if (!isInteractive(process.stderr) || performance.now() < QUIET_MILLISECONDS) return;
    const text = printable(`[${done + 1}/${total}] ${name}`).replaceAll('\n', ' ');
    process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.showsProgress = true;
  }

  /** With `--json`, a check always prints its report, and other commands print it in place of a result. */
  finish(isCheck: boolean): void {
    this.catchUp();
    this.clearProgress();
    if (!this.json || !(isCheck || this.failed)) return;
    const of = (wanted: Severity): Entry[] => this.faults.filter(({ severity }) => severity === wanted);
    const summary = { valid: !this.failed, errors: of('error'), warnings: of('warning'), ...this.conclusion };
    process.stdout.write(`${printable(JSON.stringify(summary, null, 2))}\n`);
  }

  clearProgress(): void {
    if (this.showsProgress) process.stderr.write('\r\x1b[K');
    this.showsProgress = false;
  }

  private linesOf(file: string): readonly string[] {
    try {
      const text = this.texts.get(file) ?? (isFile(file) ? readFile(file, Infinity) : '');
      const lines = typeof text === 'string' ? text.split(/\r\n?|\n/) : text;
      this.texts.set(file, lines);
      return lines;
    } catch {
      return [];
    }
  }

  private print(entry: Entry, lead: string | undefined): void {
    const { paint } = this;
    const { severity, file, line, column, message, source } = entry;
    const colour = severity === 'error' ? 'red' : 'yellow';
    const place = [file, line, column].filter(Boolean).join(':') || 'yang';
    const lines = [
      `${paint('bold', `${place}:`)} ${paint(colour, severity === 'error' ? message : `warning: ${message}`)}`,
    ];
    const note = (label: string, text: string | undefined): void => {
      if (text) lines.push(`  ${paint('cyan', `${label}:`)} ${printable(text)}`);
    };
    note('path', entry.path);
    note('edit', entry.editId);
    if (source) {
      lines.push(`  ${paint('dim', `${line} |`)} ${printable(source)}`);
      lines.push(`  ${paint('dim', `${' '.repeat(String(line).length)} |`)} ${lead}${paint(colour, '^')}`);
    }
    note('hint', entry.hint);
    if (this.rules.includes(entry.code)) note('rule', entry.code);
    this.clearProgress();
    process.stderr.write(`${lines.join('\n')}\n`);
  }
}
