import { YangError } from '../base/error';
import { quote } from '../base/wording';
import type { Shape } from '../tree/shape/shape';
import { unknownMember } from '../tree/validate/faults';
import type { Fields } from './output/partial-copy';

type Building = Map<Shape, Building | undefined>;

/** Reads an expression such as `a/b(c;d);e` (RFC 8040 4.8.3) for a node of this shape. */
export function parseFields(shape: Shape, text: string): Fields {
  const refuse = (message: string, hint?: string): YangError =>
    new YangError({
      code: 'bad-fields',
      tag: 'invalid-value',
      message: `In the fields ${quote(text)}: ${message}`,
      hint,
    });
  const tokens = text.match(/[/;()]|[^/;()]+/g) ?? [];
  let at = 0;

  // Each call goes one node deeper, so the schema bounds the recursion.
  function readPath(parent: Shape, into: Building): void {
    const name = tokens[at++] ?? '';
    const child = parent.layout.find(name);
    if (!child || child.inMessage) throw refuse(unknownMember(parent, name).message, unknownMember(parent, name).hint);
    const next = tokens[at];
    if (next !== '/' && next !== '(') {
      into.set(child, undefined);
      return;
    }
    at++;
    const below: Building = into.get(child) ?? new Map();
    if (!into.has(child)) into.set(child, below);
    if (next === '/') readPath(child, below);
    else readPaths(child, below, ')');
  }

  function readPaths(parent: Shape, into: Building, end: string | undefined): void {
    do readPath(parent, into);
    while (tokens[at++] === ';');
    if (tokens[at - 1] !== end) throw refuse(`Expected ";" or ${end ? '")"' : 'the end'}.`);
  }

  const fields: Building = new Map();
  readPaths(shape, fields, undefined);
  return fields;
}
