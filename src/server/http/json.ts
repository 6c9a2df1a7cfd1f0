import { type Data, YangError } from 'yang-ts';
import { type Cursor, FORMATS } from '#engine';
import { HttpError } from './exchange';
import { placeOf } from './failures';
import { readMembers } from './members';

export const isObject = (value: unknown): value is Data =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * Plain JSON that no schema describes yet. The library's reader judges the text first, since `JSON.parse` keeps the
 * last of two members with one name, takes any depth, and does not say what is wrong.
 * @param root It only lends its limits.
 */
export function parseJson(root: Cursor, text: string): unknown {
  try {
    readMembers(root, text, FORMATS.json);
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    const { code, tag, reason } = error;
    const message = [code === 'malformed-json' && 'The text is not JSON.', placeOf(error), reason].filter(Boolean);
    // The reader also refuses JSON that is not an object. Whether that is a fault is for our caller to say.
    if (code !== 'bad-body') throw new HttpError(tag === 'too-big' ? 413 : 400, message.join(' '), tag);
  }
  return JSON.parse(text);
}
