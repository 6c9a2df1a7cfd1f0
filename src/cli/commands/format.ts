import fs from 'node:fs';
import { YangError } from 'yang-ts';
import { format } from 'yang-ts/generate';
import { readText } from '#engine';
import { onDisk, readBytes, replaceFile } from '../../front/files';
import { UsageError } from '../../front/usage';
import { statOf } from '../../node/disk';
import { everyModuleFileUnder, readStandardInput, STANDARD_INPUT } from '../shared/files';
import type { Invocation } from '../shared/invocation';
import { createRegistry } from '../shared/modules';

const isYin = (file: string): boolean => /\.yin$/i.test(file);

function filesOf(operand: string): string[] {
  if (isYin(operand)) throw new UsageError(`Found ${operand}. Only YANG text can be formatted, and not YIN.`);
  if (!statOf(operand)?.isDirectory()) return [operand];
  const files = everyModuleFileUnder(operand).filter((file) => !isYin(file));
  if (files.length === 0) throw new UsageError(`Found no .yang file in ${operand}.`);
  return files;
}

/** A file in another encoding is refused, since it would be written back as UTF-8. `mark` is its byte-order mark. */
function readUtf8(file: string, inputSize: number): { mark: string; text: string } {
  const bytes = readBytes(file, inputSize);
  const text = readText(bytes, file);
  const mark = ['', '\uFEFF'].find((start) => Buffer.from(start + text).equals(bytes));
  if (mark !== undefined) return { mark, text };
  const [message, hint] = ['Only UTF-8 can be formatted (RFC 7950 6).', 'Save the file as UTF-8.'];
  throw new YangError({ code: 'invalid-encoding', message, hint, at: { file, line: 1, column: 1 } });
}

/** To replace a file takes only the right to its folder, so its own permissions would not protect it. */
function checkWritable(file: string): void {
  onDisk('write', file, () => {
    fs.accessSync(file, fs.constants.W_OK);
    if ((fs.statSync(file).mode & 0o222) === 0) throw new Error('it is read-only');
  });
}

/** The fault of a text that formatting would change, placed at the first difference. */
function unformatted(file: string, text: string, formatted: string): YangError {
  let offset = 0;
  while (text[offset] === formatted[offset]) offset++;
  const before = text.slice(0, offset);
  const at = { file, line: before.split('\n').length, column: offset - before.lastIndexOf('\n') };
  const hint = 'Run "yang format" without --check.';
  return new YangError({ code: 'unformatted', message: 'The module is not formatted.', hint, at });
}

export async function run({ flags, operands, report }: Invocation): Promise<string | undefined> {
  if (operands.length === 0) throw new UsageError('Expected a file, a folder, or - for standard input.');
  if (operands.length > 1 && operands.includes('-')) throw new UsageError('Standard input is formatted alone.');
  const { limits } = createRegistry(flags, []);
  const formatText = (file: string, text: string): string => {
    report.remember(file, text);
    const formatted = format(text, { file, limits });
    if (flags.check && formatted !== text) throw unformatted(file, text, formatted);
    return formatted;
  };
  if (operands[0] === '-') {
    const formatted = formatText(STANDARD_INPUT, await readStandardInput(limits.inputSize));
    return flags.check ? undefined : formatted;
  }
  const files = operands.flatMap(filesOf);
  for (const [index, file] of files.entries()) {
    report.progress(index, files.length, file);
    await report.attempt(() => {
      const { mark, text } = readUtf8(file, limits.inputSize);
      const formatted = formatText(file, text);
      if (formatted === text) return;
      checkWritable(file);
      replaceFile(file, mark + formatted);
    }, file);
  }
  return undefined;
}
