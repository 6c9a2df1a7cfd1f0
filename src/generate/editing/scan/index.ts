import { scanJson } from './flow';
import type { Item, TextFormat } from './item';
import { scanXml } from './xml';
import { scanYaml } from './yaml';

/** Unlike the readers of `codec/`, these refuse nothing: each makes the likeliest tree of a text that is being typed. */
export const SCANNERS: Readonly<Record<TextFormat, (text: string) => Item>> = {
  json: scanJson,
  xml: scanXml,
  yaml: scanYaml,
};
