import type { Gap } from '../../base/offsets';
import type { Source } from '../format/data-format';

const FIRST_CHUNK = /^\s*#(\d+)\r?\n/;
const NEXT_CHUNK = /\n#(\d+)\r?\n/;
const END_MARKS = [']]>]]>', '\n##'];

const blanked = (text: string): string => text.replace(/\S/g, ' ');

/** Where a chunk of `size` bytes of UTF-8 ends, which is past the end of a text that is too short. */
function endOfChunk(text: string, start: number, size: number): number {
  let at = start;
  for (let left = size; left > 0 && at <= text.length; at++) {
    const code = text.charCodeAt(at);
    left -= code < 0x80 ? 1 : code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 2 : 3;
  }
  return at;
}

/** Joins the chunks from `start` on. They are cut by their sizes, since a value may hold what looks like a header. */
function joinChunks(text: string, start: number, firstSize: number, { offsets }: Source): string {
  const header = new RegExp(NEXT_CHUNK, 'y');
  const gaps: Gap[] = [];
  let [joined, at, size] = ['', start, firstSize];
  for (;;) {
    const end = endOfChunk(text, at, size);
    header.lastIndex = end;
    const next = header.exec(text);
    if (!next) {
      // The last chunk may have been edited, unless that leaves it in doubt where it ends.
      if (end === text.length || !NEXT_CHUNK.test(text.slice(at))) break;
      const message = 'The chunk does not have the size that its header states (RFC 6242 4.2).';
      throw offsets.malformed(at, 'malformed-xml', message);
    }
    joined += text.slice(at, end);
    gaps.push([start + joined.length, next[0].length]);
    [at, size] = [header.lastIndex, Number(next[1])];
  }
  offsets.gaps = gaps;
  return joined + text.slice(at);
}

/**
 * The text without what the framing of NETCONF over SSH (RFC 6242 4) leaves in a saved message. All positions stay as
 * they are: blanks take the place of the outer marks, and the source's offsets are told of the inner ones.
 */
export function withoutFraming(source: Source): string {
  const { text } = source;
  const [head = '', size] = FIRST_CHUNK.exec(text) ?? [];
  const trimmed = text.trimEnd();
  const tail = END_MARKS.find((mark) => trimmed.endsWith(mark)) ?? '';
  if (!head && !tail) return text;
  const framed = trimmed.slice(0, trimmed.length - tail.length);
  return blanked(head) + (head ? joinChunks(framed, head.length, Number(size), source) : framed) + blanked(tail);
}
