import { escaped, NEEDS_ESCAPE } from '../../codec/yaml/printer';
import { hasInstances } from '../../path/data-path';
import { descriptionOf } from '../shared/members';
import type { Instance } from './instance';

/** Words, IPv4 addresses and prefixes, which need no quotes unless they are `RESERVED`. */
const PLAIN = /^([A-Za-z][\w./@-]*([: ][\w./@-]+)*|\d+(\.\d+){3}(\/\d+)?)$/;
/** What a reader of YAML 1.1 or 1.2 takes for a boolean, for null or for a number. */
const RESERVED = /^(y|yes|n|no|on|off|true|false|null|e[-+]?\d+)$/i;
/** All that any version of YAML takes for the end of a line, and so of a comment. */
const LINE_BREAK = /\r\n|[\n\r\x85\u2028\u2029]/;
const UNPRINTABLE = /[\p{Cc}\p{Cs}\ufeff\ufffe\uffff]/gu;

function scalar(value: unknown): string {
  if (typeof value === 'string' && PLAIN.test(value) && !RESERVED.test(value)) return value;
  return JSON.stringify(value).replace(NEEDS_ESCAPE, escaped);
}

function commentOf(description: string | undefined): string[] {
  const lines = description?.trim() ? description.trim().split(LINE_BREAK) : [];
  return lines.map((line) => `# ${line.replace(UNPRINTABLE, ' ')}`.trimEnd());
}

/** @param isFirst Whether this is the first entry of each list around it. Later entries do not repeat the comments. */
function linesOf(parent: Instance, isFirst: boolean): string[] {
  return parent.groups.flatMap(([shape, all]) => {
    const comment = isFirst ? commentOf(descriptionOf(shape.node)) : [];
    const name = `${scalar(shape.member)}:`;
    if (!hasInstances(shape)) {
      const lines = linesOf(all[0]!, isFirst);
      if (lines.length === 0) return [...comment, `${name} ${scalar(all[0]!.toJSON())}`];
      return [...comment, name, ...lines.map((line) => `  ${line}`)];
    }
    const items = all.flatMap((item, index) => {
      const lines = linesOf(item, isFirst && index === 0);
      if (lines.length === 0) return `  - ${scalar(item.toJSON())}`;
      const first = lines.findIndex((line) => !line.startsWith('#'));
      return lines.map((line, place) => `${place < first ? '  ' : place === first ? '  - ' : '    '}${line}`);
    });
    return [...comment, name, ...items];
  });
}

/** The `yaml` package is not used, since the library must not depend on it. */
export function printSample(root: Instance): string {
  return linesOf(root, true).join('\n') || '{}';
}
