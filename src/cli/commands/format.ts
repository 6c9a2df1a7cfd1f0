import { YangError } from 'yang-ts';
import { format } from 'yang-ts/generate';
import { readText } from '#engine';
import { readBytes, replaceFile } from '../../front/files';
import { UsageError } from '../../front/usage';
import { statOf } from '../../node/disk';
import { moduleFilesUnder, readStandardInput, STANDARD_INPUT } from '../shared/files';
import type { Invocation } from '../shared/invocation';
import { createRegistry } from '../shared/modules';

const isYin = (file: string): boolean => /\.yin$/i.test(file);

function filesOf(operand: string): string[] {
  if (isYin(operand)) throw new UsageError(`Found ${operand}. Only YANG text can be formatted, and not YIN.`);
  if (!statOf(operand)?.isDirectory()) return [operand];
  const files = moduleFilesUnder(operand).filter((file) => !isYin(file));
  if (files.length === 0) throw new UsageError(`Found no .yang file in ${operand}.`);
  return files;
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
      // No encoding is guessed here, since a wrong guess would be written back.
      const text = readText(readBytes(file, limits.inputSize), file);
      const formatted = formatText(file, text);
      if (formatted !== text) replaceFile(file, formatted);
    }, file);
  }
  return undefined;
}
