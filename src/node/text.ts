import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { schemaError } from '../base/error';

/** RFC 7950 6: modules are UTF-8. The default dialect also reads UTF-16 with its mark, and else Latin-1. */
export function textOfBytes(bytes: Buffer, file: string, strict: boolean): string {
  if (isUtf8(bytes)) return bytes.toString('utf8').replace(/^\uFEFF/, '');
  if (!strict) {
    const mark = bytes.toString('hex', 0, 2);
    if (mark === 'fffe' || mark === 'feff')
      return new TextDecoder(mark === 'fffe' ? 'utf-16le' : 'utf-16be').decode(bytes);
    return bytes.toString('latin1');
  }
  const lines = bytes.toString('latin1').split('\n');
  const index = lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1')));
  const column = Buffer.from(lines[index]!, 'latin1').toString('utf8').indexOf('\uFFFD') + 1;
  const message = 'Found bytes that are not UTF-8, which is the encoding that a module must have.';
  throw schemaError({ code: 'invalid-encoding', message, at: { file, line: index + 1, column } });
}

export function readText(file: string, strict: boolean): string {
  let bytes: Buffer;
  try {
    // Node reads UTF-8 without a buffer. Only a replacement character can hide bytes that are something else.
    const text = readFileSync(file, 'utf8');
    if (!text.includes('\uFFFD')) return text.startsWith('\uFEFF') ? text.slice(1) : text;
    bytes = readFileSync(file);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const message = `Cannot read ${file}: ${code === 'ENOENT' ? 'there is no such file' : code}.`;
    throw schemaError({ code: 'unreadable-file', message, cause });
  }
  return textOfBytes(bytes, file, strict);
}
