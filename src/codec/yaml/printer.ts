import type { YamlPackage } from './parser';

/** These quote most of the strings that a reader of YAML 1.1 or 1.2 would take for something else. */
const OPTIONS = { compat: 'yaml-1.1', lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true } as const;

/** What YAML 1.1 takes for a line break, or no version allows unescaped, though JSON does. */
export const NEEDS_ESCAPE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
/** YAML 1.1 has types for a plain `=` and `<<`, and takes more for numbers and dates. Its readers refuse a plain tab. */
const NEEDS_QUOTES = /^(=|<<|[-+]?\.?_[\d_.]*|\d{4}-\d\d?-\d\d?[Tt ].*)$|\t/;

export const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** JSON data as YAML that readers of versions 1.1 and 1.2 both read back as the same data. */
export function printYaml({ Document, visit }: YamlPackage, data: unknown): string {
  const document = new Document(data, OPTIONS);
  visit(document, {
    Scalar(_, node) {
      const { value } = node;
      if (typeof value === 'string' && (NEEDS_QUOTES.test(value) || value.search(NEEDS_ESCAPE) >= 0))
        node.type = 'QUOTE_DOUBLE';
    },
  });
  return document.toString(OPTIONS).replace(NEEDS_ESCAPE, escaped);
}
