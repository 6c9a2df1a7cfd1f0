import { escapeText } from '../../syntax/xml-printer';
import type { DataText } from './data-text';
import type { Item } from './scan/item';

/** A well-formed text, with the item of the original that each of its lines stands for. */
export interface Repaired {
  readonly text: string;
  readonly items: readonly Item[];
}

type Line = [text: string, item: Item];

const JSON_SCALAR = /^(?:".*"|true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;

function scalarOf({ text, format }: DataText, { value }: Item): string | undefined {
  const written = value ? text.slice(value.start, value.end) : '';
  if (/^(["']).*\1$/.test(written)) return JSON.stringify(value?.text);
  if (format === 'json') return JSON_SCALAR.test(written) ? written : undefined;
  // Aliases, block scalars and strings that are not closed are left out.
  if (/^(?:$|[*|>"'])/.test(written)) return undefined;
  return /^[\w.+~-]+$/.test(written) && written !== '-' ? written : JSON.stringify(written);
}

/** JSON, which YAML also reads. */
function flowLines(data: DataText, item: Item, depth: number): Line[] {
  const { name, holds, headEnd } = item;
  if (depth === 0 || (name && (headEnd === undefined || name.text === '<<'))) return [];
  const head = name ? `${JSON.stringify(name.text)}: ` : '';
  if (!holds) {
    const scalar = scalarOf(data, item);
    return scalar === undefined ? [] : [[head + scalar, item]];
  }
  const members = item.children
    .filter((child) => (child.name === undefined) === (holds === 'array'))
    .map((child) => flowLines(data, child, depth - 1))
    .filter((lines) => lines.length > 0);
  const inner = members.flatMap((lines, index): Line[] => (index > 0 ? [[',', item], ...lines] : lines));
  return [[head + (holds === 'array' ? '[' : '{'), item], ...inner, [holds === 'array' ? ']' : '}', item]];
}

function xmlLines(data: DataText, item: Item, depth: number): Line[] {
  const { name, headEnd, value } = item;
  if (depth === 0 || (name && (headEnd === undefined || name.text === ''))) return [];
  const inner = item.children.flatMap((child) => xmlLines(data, child, depth - 1));
  if (!name) return inner;
  const tag = data.text.slice(item.start, headEnd).replace(/[\r\n]/g, ' ');
  if (tag.endsWith('/>')) return [[tag, item]];
  const end = `</${name.text}>`;
  if (inner.length > 0) return [[tag, item], ...inner, [end, item]];
  const content = escapeText(value?.text ?? '').replaceAll('\n', '&#10;');
  return item.endName ? [[tag + content + end, item]] : [];
}

/** Writes a text with a syntax error again without what is unfinished, so that the rest can be checked. */
export function repair(data: DataText): Repaired {
  const lines = (data.format === 'xml' ? xmlLines : flowLines)(data, data.document.item, data.schema.limits.dataDepth);
  return { text: lines.map(([text]) => text).join('\n'), items: lines.map(([, item]) => item) };
}
