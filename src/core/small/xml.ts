import type { DataFormat } from '../../codec/format/data-format';
import type * as linking from '../../schema/link/yin';
import type * as reading from '../../syntax/yin-reader';
import { refuse } from './refusal';

export { isYin } from '../../syntax/yin-reader';

const refuseXml = (): never => refuse('XML and YIN');

export const readYin: typeof reading.readYin = refuseXml;

/** No text was read from YIN, so none has to be completed. */
export const completeYin: typeof linking.completeYin = () => {};

/** It still recognizes XML, so that the refusal can say what to do. */
export const xml: DataFormat<'xml'> = {
  name: 'xml',
  extensions: [],
  allowsEmptyText: true,
  hasTypedValues: false,
  recognizes: (text) => text.trimStart().startsWith('<'),
  firstName: () => undefined,
  readRaw: refuseXml,
  reader: refuseXml,
  writer: refuseXml,
};
