import { YangError } from 'yang-ts';

const DECLARATION = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;

/** What a byte-order mark, the zero bytes of ASCII in UTF-16, or an XML declaration says. */
function encodingOf(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff)/.test(start)) return 'UTF-32';
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'UTF-16LE';
  if (/^(feff|00(?!00)..00(?!00))/.test(start)) return 'UTF-16BE';
  const declared = DECLARATION.exec(bytes.toString('latin1', 0, 200))?.[1];
  // A declaration that reads as single bytes is not in UTF-16, whatever it says.
  return declared && !/^utf-?(8|16)/i.test(declared) ? declared : 'UTF-8';
}

function decoderFor(encoding: string, file: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    const message = `Found the encoding ${JSON.stringify(encoding)}, which cannot be read.`;
    const at = { file, line: 1, column: 1 };
    throw new YangError({ code: 'invalid-encoding', message, hint: 'Save the file as UTF-8.', at });
  }
}

/** The text of a file's bytes, without a byte-order mark. An encoding that the file does not mark is never guessed. */
export function textOf(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  const decoder = decoderFor(encoding, file);
  try {
    return decoder.decode(bytes);
  } catch {
    const lines = new TextDecoder(encoding).decode(bytes).split('\uFFFD', 1)[0]!.split('\n');
    const at = { file, line: lines.length, column: lines.at(-1)!.length + 1 };
    const message = `Found bytes that are not ${encoding}.`;
    throw new YangError({ code: 'invalid-encoding', message, hint: 'Save the file as UTF-8.', at });
  }
}
