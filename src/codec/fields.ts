import { YangError } from '../base/error';
import { quote } from '../base/wording';
import { withNamesakes } from '../tree/shape/namesakes';
import type { Shape } from '../tree/shape/shape';
import { unknownMember } from '../tree/validate/faults';
import type { Fields } from './output/partial-copy';

type Building = Map<Shape, Building | undefined>;
/** A node, with the fields that are being gathered. Below a mount point, a name can mean a node of each schema. */
type Place = readonly [Shape, Building];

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
  function readPath(places: readonly Place[]): void {
    const name = tokens[at++] ?? '';
    const found = places.flatMap(([parent, into]) => {
      const child = parent.layout.find(name);
      return (child ? withNamesakes(child) : []).flatMap((each): Place[] => (each.inMessage ? [] : [[each, into]]));
    });
    if (found.length === 0) {
      const { message, hint } = unknownMember(places[0]![0], name);
      throw refuse(message, hint);
    }
    const next = tokens[at];
    if (next !== '/' && next !== '(') {
      for (const [child, into] of found) into.set(child, undefined);
      return;
    }
    at++;
    const below = found.map(([child, into]): Place => {
      if (!into.has(child)) into.set(child, new Map());
      return [child, into.get(child) ?? new Map()];
    });
    if (next === '/') readPath(below);
    else readPaths(below, ')');
  }

  function readPaths(places: readonly Place[], end: string | undefined): void {
    do readPath(places);
    while (tokens[at++] === ';');
    if (tokens[at - 1] !== end) throw refuse(`Expected ";" or ${end ? '")"' : 'the end'}.`);
  }

  const fields: Building = new Map();
  readPaths([[shape, fields]], undefined);
  return fields;
}
