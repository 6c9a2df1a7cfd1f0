// RFC 8340 3.1. A name is never split, so a line with a very long one stays too long.

/** The steps and predicates of a path, the keys of a list or the terms of a condition. A slash inside a predicate is no place to break. */
function piecesOf(field: string): string[] {
  const steps = /^(-> |augment)/.test(field) ? /(?<!^-> |^[\w-]+ )(?=\/)(?![^[]*\])|(?=\[)/ : /(?<=,)|(?= )/;
  return field.split(steps);
}

/** Puts a field on as few lines as will do. The first starts with `start`, and the others with `indent`. */
export function wrapField(field: string, start: string, indent: string, lineLength: number): string[] {
  const [first, ...others] = piecesOf(field);
  const lines = [start + first];
  for (const piece of others) {
    if (lines.at(-1)!.length + piece.length <= lineLength) lines[lines.length - 1] += piece;
    else lines.push(indent + piece.trimStart());
  }
  return lines;
}

/**
 * A node's line, broken before each field that does not fit.
 * @param head All up to the end of the name, with the spaces that line the types up.
 * @param indent What a further line starts with.
 */
export function wrapLine(head: string, fields: readonly string[], indent: string, lineLength: number): string[] {
  const lines = [head];
  for (const field of fields) {
    const last = lines.pop()!;
    if (last.length + 1 + field.length <= lineLength) lines.push(`${last} ${field}`);
    else
      lines.push(
        last.trimEnd(),
        ...wrapField(field, indent, `${indent}${field.startsWith('-> ') ? '   ' : ' '}`, lineLength),
      );
  }
  return lines;
}
