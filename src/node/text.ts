import { readFileSync } from 'node:fs';
import { schemaError } from '../base/error';

/** The text of a file that is plainly UTF-8, and else its bytes. */
export function readFile(file: string): string | Uint8Array {
  try {
    // Node reads UTF-8 without a buffer. Other bytes show as a replacement character, a zero or an XML declaration.
    const text = readFileSync(file, 'utf8');
    return text.includes('\uFFFD') || text.includes('\0') || text.startsWith('<?') ? readFileSync(file) : text;
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const message = `Cannot read ${file}: ${code === 'ENOENT' ? 'there is no such file' : code}.`;
    throw schemaError({ code: 'unreadable-file', message, cause });
  }
}
