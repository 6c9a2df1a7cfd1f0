import path from 'node:path';
import type { Mention } from './names/mention';
import type { Nodes } from './names/nodes';
import type { Written } from './text/written';

const MOST_TARGETS = 3;
const MOST_LINES = 16;
/** What says most about a definition, in few lines. */
const SHOWN =
  /^(namespace|type|units|default|key|config|mandatory|presence|status|base|if-feature|when|argument|range|length|pattern|path|enum|bit|fraction-digits)$/;

/** A description is plain text, so nothing in it may be taken for Markdown or HTML. */
const escaped = (text: string): string => text.replace(/[\\`*_[\]<>#|~&]/g, '\\$&');

function linesOf(statement: Written): string[] {
  const { keyword, argument, children } = statement;
  const text = argument?.replace(/\s+/g, ' ');
  const mark = text === undefined || /^[\w.:-]+$/.test(text) ? '' : text.includes("'") ? '"' : "'";
  const head = text === undefined ? keyword : `${keyword} ${mark}${text}${mark}`;
  const inner = children.filter((child) => SHOWN.test(child.keyword)).flatMap(linesOf);
  return inner.length > 0 ? [`${head} {`, ...inner.map((line) => `  ${line}`), '}'] : [`${head};`];
}

export function descriptionOf(statement: Written): string {
  return (statement.child('description')?.argument ?? '').replace(/[ \t]*\r?\n[ \t]*/g, '\n').trim();
}

function summaryOf(target: Written, { scopes }: Nodes): string {
  const lines = linesOf(target);
  const code = (lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), '  …'] : lines).join('\n');
  const fence = (code.match(/`{3,}/g) ?? []).reduce(
    (longest, run) => (run.length < longest.length ? longest : `${run}\``),
    '```',
  );
  const types = scopes.typesOf(target);
  const builtIn = types.find((type) => !scopes.lookup('typedef', type.name, type));
  const base = builtIn && builtIn !== types[0] ? `Built on ${builtIn.name}. ` : '';
  const place = `${base}In ${path.basename(target.file)}, line ${target.line}.`;
  return [`${fence}yang\n${code}\n${fence}`, escaped(descriptionOf(target)), escaped(place)]
    .filter(Boolean)
    .join('\n\n');
}

/** Markdown about what a name stands for. A prefix is told by its module. */
export function hoverOf(mention: Mention, nodes: Nodes): string {
  return mention
    .targets()
    .slice(0, MOST_TARGETS)
    .map(
      (target) =>
        (target.keyword === 'prefix' &&
          nodes.scopes.textsFor(target.name, target).find(({ keyword }) => keyword === 'module')) ||
        target,
    )
    .map((target) => summaryOf(target, nodes))
    .join('\n\n---\n\n');
}
