import type { Source } from '../format/data-format';

const FIRST_CHUNK = /^\s*#\d+\r?\n/;
const END_MARKS = [']]>]]>', '\n##'];

const blanked = (text: string): string => text.replace(/\S/g, ' ');

/**
 * The text without what the framing of NETCONF over SSH (RFC 6242 4) leaves around a saved message. Blanks take its
 * place, so that all positions stay as they are.
 */
export function withoutFraming({ text, offsets }: Source): string {
  const head = FIRST_CHUNK.exec(text)?.[0] ?? '';
  const trimmed = text.trimEnd();
  const tail = END_MARKS.find((mark) => trimmed.endsWith(mark)) ?? '';
  if (!head && !tail) return text;
  const body = trimmed.slice(head.length, trimmed.length - tail.length);
  // A chunk may end inside a value, where the header of the next would pass for a part of it.
  const next = head ? body.search(/\n#\d+\r?\n/) : -1;
  if (next < 0) return blanked(head) + body + blanked(tail);
  const message = 'The message is split into chunks (RFC 6242 4.2). Expected it in one piece.';
  throw offsets.malformed(head.length + next + 1, 'malformed-xml', message);
}
