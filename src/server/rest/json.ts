import { type Exchange, HttpError, quoted } from '../exchange';

const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;
const OTHER_CHARSET = /;\s*charset=(?!"?utf-?8\b)/i;

/** `JSON.parse` keeps the last of two members with one name, and takes any depth. @param text Valid JSON. */
function checkStructure(text: string, deepest: number): void {
  const open: (Set<string> | undefined)[] = [];
  let [start, end] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (mark === '"') {
      for (start = at++; text[at] !== '"'; at++) if (text[at] === '\\') at++;
      end = at + 1;
    } else if (mark === ':') {
      const name: string = JSON.parse(text.slice(start, end));
      const seen = open.at(-1)!;
      if (seen.has(name)) throw new HttpError(400, `The member ${quoted(name)} is given more than once.`);
      seen.add(name);
    } else if (mark === '}' || mark === ']') open.pop();
    else if ((mark === '{' || mark === '[') && open.push(mark === '{' ? new Set() : undefined) > deepest)
      throw new HttpError(
        400,
        `The body passes the nesting limit of ${deepest}. The option limits.dataDepth raises this limit.`,
      );
  }
}

/** The request's JSON, or `undefined` if it has no body. */
export async function readJson(exchange: Exchange, deepest: number): Promise<unknown> {
  const text = await exchange.body();
  if (text === '') return undefined;
  const type = exchange.request.headers['content-type'] ?? '';
  if (!JSON_TYPE.test(type) || OTHER_CHARSET.test(type))
    throw new HttpError(415, `Found the content type ${quoted(type)}. Expected application/json, in UTF-8.`);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new HttpError(400, `The body is not JSON: ${(error as Error).message}.`);
  }
  checkStructure(text, deepest);
  return value;
}
