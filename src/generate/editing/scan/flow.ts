// JSON, and the collections in brackets that YAML shares with it.
import { addItem, type Item, matchAt, type Token } from './item';

/** What differs between the two. */
export interface FlowSyntax {
  readonly gap: RegExp;
  readonly plain: RegExp;
}

const JSON_SYNTAX: FlowSyntax = { gap: /\s*/y, plain: /[^\s{}[\],:"]+(?::[A-Za-z_][\w.-]*)?/y };
/** A quote that is followed by a letter opens the next string, so the one before it has not been closed yet. */
const QUOTED = /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"(?!\w)|'[^'\r\n]*(?:''[^'\r\n]*)*'(?!\w)/y;
const UNCLOSED = /["'][^\r\n,}\]]*/y;
const COLON = /\s*:/y;

function unquoted(written: string): string {
  if (written.startsWith("'")) return written.slice(1, -1).replaceAll("''", "'");
  try {
    return JSON.parse(written);
  } catch {
    return written.slice(1, -1);
  }
}

/** The scalar at an offset. A string without its closing quote ends with its line or its collection. */
export function scalarAt(text: string, start: number, plain: RegExp): Token {
  const quoted = matchAt(QUOTED, text, start);
  if (quoted) return { start, end: start + quoted.length, text: unquoted(quoted) };
  const written = (matchAt(UNCLOSED, text, start) || matchAt(plain, text, start)).trimEnd() || text.charAt(start);
  return { start, end: start + written.length, text: written.replace(/^["']/, '') };
}

/** The collection that a bracket closes. It may be the outer of two, if the inner one's bracket is missing. */
function closedBy(bracket: string, holder: Item, top: Item): Item | undefined {
  const holds = bracket === '}' ? 'members' : 'array';
  return [holder, holder === top ? undefined : holder.parent].find((item) => item?.holds === holds);
}

/** Reads the collection that opens at `start` into `top`, and gives the offset after it. */
export function scanFlow(text: string, start: number, top: Item, { gap, plain }: FlowSyntax): number {
  let holder = top;
  /** The member whose value is still to come. */
  let pending: Item | undefined = top;
  for (let at = start; at < text.length; at += matchAt(gap, text, at).length) {
    const mark = text.charAt(at++);
    if (mark === '{' || mark === '[') {
      holder = pending ?? addItem(holder, at - 1);
      holder.holds = mark === '{' ? 'members' : 'array';
      pending = undefined;
    } else if (mark === '}' || mark === ']') {
      const closed = closedBy(mark, holder, top);
      if (closed === top) return at;
      holder = closed?.parent ?? holder;
      pending = undefined;
    } else if (mark === ',') pending = undefined;
    else if (mark === ':') {
      if (pending) pending.headEnd ??= at;
    } else {
      const token = scalarAt(text, at - 1, plain);
      at = token.end;
      if (holder.holds === 'array') addItem(holder, token.start).value = token;
      else if (pending?.headEnd === undefined || matchAt(COLON, text, at))
        pending = addItem(holder, token.start, token);
      else {
        pending.value = token;
        pending = undefined;
      }
    }
  }
  return text.length;
}

export function scanJson(text: string): Item {
  const start = text.search(/[{[]/);
  const document = addItem(undefined, Math.max(start, 0));
  if (start >= 0) scanFlow(text, start, document, JSON_SYNTAX);
  return document;
}
