import { IS_NAME, IS_REFERENCE, REFERENCE } from '../base/names';

export interface ArgumentRule {
  readonly form: { test(text: string): boolean };
  /** Worded to follow "Expected". */
  readonly expected: string;
  /** Ill-formed arguments whose meaning is still clear. */
  readonly tolerated?: RegExp;
}

const DESCENDANT = `${REFERENCE}(?:/${REFERENCE})*`;
const DAY_OF_ANY_MONTH = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])$/;
const NOT_BLANK = /\S/;

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);

function oneOf(...words: string[]): ArgumentRule {
  return { form: whole(words.join('|').replace('.', '\\.')), expected: words.map((word) => `"${word}"`).join(' or ') };
}

function isDate(text: string): boolean {
  if (DAY_OF_ANY_MONTH.test(text)) return true;
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
  return !Number.isNaN(time) && new Date(time).getUTCDate() === Number(text.slice(8));
}

const rules = {
  string: undefined,
  identifier: {
    form: IS_NAME,
    expected: 'a letter or "_", then letters, digits, "_", "-" or "."',
    tolerated: /^[^\s:/]+$/,
  },
  reference: { form: IS_REFERENCE, expected: 'a name, with or without a prefix', tolerated: NOT_BLANK },
  'node-path': { form: whole(`/?${DESCENDANT}`), expected: 'node names joined by "/"', tolerated: NOT_BLANK },
  keys: { form: whole(`\\s*${REFERENCE}(?:\\s+${REFERENCE})*\\s*`), expected: 'names of leaves', tolerated: NOT_BLANK },
  unique: {
    form: whole(`\\s*${DESCENDANT}(?:\\s+${DESCENDANT})*\\s*`),
    expected: 'relative paths of leaves',
    tolerated: NOT_BLANK,
  },
  date: { form: { test: isDate }, expected: 'a date as YYYY-MM-DD', tolerated: NOT_BLANK },
  uri: { form: /^[A-Za-z][A-Za-z\d+.-]*:\S*$/, expected: 'a URI', tolerated: /^/ },
  count: { form: /^(?:0|[1-9]\d*)$/, expected: 'an integer from 0', tolerated: /^\+?\d+$/ },
  maximum: {
    form: /^(?:unbounded|[1-9]\d*)$/,
    expected: 'an integer from 1, or "unbounded"',
    tolerated: /^\+?0*[1-9]\d*$/,
  },
  version: { ...oneOf('1', '1.1'), tolerated: /^1\.0$/ },
  boolean: oneOf('true', 'false'),
  deviate: oneOf('not-supported', 'add', 'replace', 'delete'),
  modifier: oneOf('invert-match'),
  order: oneOf('user', 'system'),
  status: { ...oneOf('current', 'deprecated', 'obsolete'), tolerated: /^/ },
} satisfies Record<string, ArgumentRule | undefined>;

export type ArgumentSyntax = keyof typeof rules;

/** The forms of RFC 7950 14. Types, XPath and feature expressions count as strings here: their readers check them. */
export const argumentRules: Readonly<Record<ArgumentSyntax, ArgumentRule | undefined>> = rules;

const PREDICATE = `\\[${REFERENCE}=current\\(\\)/(?:\\.\\./)+${DESCENDANT}\\]`;
const PATH_STEP = `${REFERENCE}(?:${PREDICATE})*`;
const LEAFREF_PATH = whole(`(?:/|(?:\\.\\./)+)${PATH_STEP}(?:/${PATH_STEP})*`);

/** Whether text fits `path-arg`. Blanks between tokens are let pass, as published modules have them. */
export function isLeafrefPath(text: string): boolean {
  if (LEAFREF_PATH.test(text)) return true;
  return LEAFREF_PATH.test(
    text
      .replace(/\s+/g, ' ')
      .replace(/ ?([/[\]=()]) ?/g, '$1')
      .trim(),
  );
}
