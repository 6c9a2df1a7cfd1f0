import { YangError } from '../base/error';
import { listNames, quote } from '../base/wording';
import type { DataFormat, ProtocolFormat } from './format/data-format';
import { json } from './json/index';
import { xml } from './xml/index';

/** The names that the option `format` takes. */
export type Format = 'json' | 'xml';

/** The formats of the library and of the protocols. The first is the default. */
export const FORMATS: { readonly [Name in Format]: ProtocolFormat<Name> } = { json, xml };

export function isProtocolFormat(format: DataFormat): format is ProtocolFormat<Format> {
  return Object.values<DataFormat>(FORMATS).includes(format);
}

/** The key under which options carry a format that has no public name. */
const GIVEN = Symbol('format');

export interface FormatOptions {
  readonly format?: unknown;
  readonly [GIVEN]?: DataFormat;
}

/** Options that make `decode` or `encode` use any format, even one that is not among `FORMATS`. */
export function withFormat<Options extends object>(options: Options, format: DataFormat): Options {
  return { ...options, [GIVEN]: format };
}

/** The first of `formats` that recognizes a text. If none does, the default is left to say what is wrong with it. */
export function detectFormat<Other extends DataFormat = ProtocolFormat<Format>>(
  text: string,
  formats?: readonly Other[],
): Other | ProtocolFormat<Format> {
  return (formats ?? Object.values(FORMATS)).find((format) => format.recognizes(text)) ?? json;
}

/** The format that options ask for. If they ask for none, it is that of `text`, or without a text the default. */
export function chooseFormat(options: FormatOptions, text?: string): DataFormat {
  const { format: name, [GIVEN]: given } = options;
  if (given) return given;
  if (text === undefined ? name === undefined : name == null) return detectFormat(text ?? '');
  const format = Object.values(FORMATS).find((each) => each.name === name);
  if (format) return format;
  const message = `The option format is ${quote(name)}. Expected one of ${listNames(Object.keys(FORMATS))}.`;
  throw new YangError({ code: 'bad-option', message });
}

/** As `chooseFormat`, for a first look at a text, which leaves it to decoding to refuse a wrong option. */
export function likelyFormat(options: FormatOptions | undefined, text: string): DataFormat {
  return options?.[GIVEN] ?? detectFormat(text);
}
