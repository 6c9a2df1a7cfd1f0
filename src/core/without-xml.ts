// XML is a seventh of the code of `yang-ts/core`, and few pages need it. In that entry's build for browsers, this file
// takes the place of codec/xml/index.ts and syntax/yin-reader.ts. `yang-ts/core/xml` is the entry with both.
import { YangError } from '../base/error';
import type { DataFormat } from '../codec/format/data-format';

export { isYin, mayBeArgument, YIN_NAMESPACE, yinExtensionsOf } from '../syntax/yin-reader';

const message =
  'In a browser, "yang-ts/core" cannot read or write XML or YIN. Import Registry from "yang-ts/core/xml".';

function refuse(): never {
  throw new YangError({ code: 'missing-xml', message });
}

export { refuse as readYin };

/** It still recognizes XML, so that the refusal can say what to do. */
export const xml: DataFormat<'xml'> = {
  name: 'xml',
  extensions: [],
  allowsEmptyText: true,
  hasTypedValues: false,
  recognizes: (text) => text.trimStart().startsWith('<'),
  firstName: () => undefined,
  readRaw: refuse,
  reader: refuse,
  writer: refuse,
};
