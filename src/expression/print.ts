import { oneOf } from '../base/options';
import { yinContextOf } from '../schema/link/yin';
import { print } from '../syntax/printer';
import { printYin } from '../syntax/yin-printer';
import { compile } from './data/eval';
import { authorOf } from './sites/locate';
import type { Site } from './sites/site';

export interface PrintOptions {
  readonly format?: 'yang' | 'yin' | undefined;
  /** Spaces to indent by. With 0, the statements are on one line. */
  readonly space?: number | undefined;
}

export function printSite(site: Site, options: PrintOptions): string {
  if (oneOf('format', options.format, ['yang', 'yin']) === 'yang') return print(site.statement, options);
  // YIN needs the namespaces and the extensions of the imports.
  if (!site.unit.compiled) compile(site.unit);
  const author = authorOf(site) ?? site.unit;
  const { sources } = author.workspace.moduleOf(author);
  const source = sources.find(({ statement }) => statement === author.statement) ?? sources[0]!;
  return printYin(site.statement, yinContextOf(source), options.space);
}
