import { schemaError } from '../base/error';
import { splitName } from '../base/names';
import { quote } from '../base/wording';
import { grammar } from './grammar';
import type { Statement } from './statement';
import { declaration, escapeAttribute, escapeText, fitsXml } from './xml-printer';
import { YIN_NAMESPACE } from './yin-reader';

export interface ArgumentForm {
  readonly argument: string | undefined;
  readonly yinElement: boolean;
}

/** What YIN needs to know from the modules around a statement. */
export interface YinContext {
  /** By prefix. */
  readonly namespaces: ReadonlyMap<string, string>;
  formOf(extension: Statement): ArgumentForm | undefined;
}

/** XML keeps these two prefixes for itself. */
function xmlPrefix(prefix: string): string {
  return /^xml(ns)?$/.test(prefix) ? `_${prefix}` : prefix;
}

/** YIN text (RFC 7950 13) that reads back to the same statements. A `space` of 0 puts the elements on one line. */
export function printYin(top: Statement, context: YinContext, space = 2): string {
  const step = ' '.repeat(Math.max(space, 0));
  const write = (statement: Statement, margin: string, declarations = ''): string => {
    const { keyword, argument, children } = statement;
    if (argument !== undefined && !fitsXml(argument)) {
      const message = `The argument of ${quote(keyword)} holds a character that XML cannot carry.`;
      throw schemaError({ code: 'not-xml', message, at: statement });
    }
    const [prefix, name] = splitName(keyword);
    const qualifier = prefix && `${xmlPrefix(prefix)}:`;
    const form = grammar.get(keyword) ?? context.formOf(statement);
    const label = form?.argument ?? 'name';
    const inner = margin + step;
    const body = children.map((child) => inner + write(child, inner));
    let head = qualifier + name;
    if (argument !== undefined) {
      if (form?.yinElement)
        body.unshift(`${inner}<${qualifier}${label}>${escapeText(argument)}</${qualifier}${label}>`);
      else head += ` ${label}="${escapeAttribute(argument)}"`;
    }
    head += declarations;
    return body.length > 0 ? `<${head}>${body.join('')}${margin}</${qualifier}${name}>` : `<${head}/>`;
  };
  const prefixed = [...context.namespaces].map(([prefix, namespace]) => declaration(xmlPrefix(prefix), namespace));
  const margin = step && '\n';
  const root = write(top, margin, declaration('', YIN_NAMESPACE) + prefixed.join(''));
  return `<?xml version="1.0" encoding="UTF-8"?>${margin}${root}`;
}
