import { isAscii, isUtf8 } from 'node:buffer';
import { YangError } from 'yang-ts';
import { readText } from '#engine';
import { HttpError, quoted } from './exchange';
import { placeOf } from './failures';

const CHARSET = /;\s*charset\s*=\s*"?([^\s";]+)/i;
/** A byte-order mark, or the zero byte that ASCII has in UTF-16. */
const MARK = /^(efbbbf|fffe|feff|(..)?00)/;

/** As the library reads a file: by its mark or its XML declaration, and otherwise as UTF-8. */
function ownText(bytes: Buffer): string {
  try {
    return readText(bytes);
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    const message = `${placeOf(error)} ${error.reason} Send UTF-8, or name the charset of a body.`;
    throw new HttpError(400, message, 'malformed-message');
  }
}

function decoderFor(charset: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    throw new HttpError(
      415,
      `Found the charset ${quoted(charset)}, which cannot be read. Send UTF-8.`,
      'invalid-value',
    );
  }
}

/**
 * The text of what a client sent. A mark counts before the charset, which clients add by default. The charset counts
 * before an XML declaration, which stays as it was when a client encodes the text anew.
 */
export function textOf(bytes: Buffer, contentType = ''): string {
  const charset = CHARSET.exec(contentType)?.[1];
  if (!charset || /^(us-)?ascii$/i.test(charset) || MARK.test(bytes.toString('hex', 0, 3))) return ownText(bytes);
  const decoder = decoderFor(charset);
  if (decoder.encoding.startsWith('utf-')) return isUtf8(bytes) ? bytes.toString() : ownText(bytes);
  // Text in a code page is hardly ever valid UTF-8, and reading it by the wrong one would store garbage.
  if (!isAscii(bytes) && isUtf8(bytes)) {
    const message = `Found the charset ${quoted(charset)}, but the body reads as UTF-8. Send UTF-8, under that name.`;
    throw new HttpError(415, message, 'invalid-value');
  }
  try {
    // Only a streaming decoder tells Windows-1252 from Latin-1 on every version of Node.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new HttpError(400, `Found bytes that are not ${quoted(charset)}, the charset named.`, 'malformed-message');
  }
}
