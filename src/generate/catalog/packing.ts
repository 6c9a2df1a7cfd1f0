// JSON would write a shared string or subtree anew at each of its places. This writes each once, as a row of a table.

import type { Catalog } from './catalog';

/**
 * A row is a string, `null` for `undefined`, or numbers of earlier rows. The first of those is the row of an object's
 * keys, or `ARRAY`, and the rest are the values. The last row is the whole.
 */
export type Packed = readonly (string | null | readonly number[])[];

const ARRAY = -1;

export function pack(catalog: Catalog): Packed {
  const rows: Packed[number][] = [];
  const byIdentity = new Map<unknown, number>();
  const byContent = new Map<string, number>();

  function rowOf(parts: readonly number[]): number {
    const content = parts.join();
    if (!byContent.has(content)) byContent.set(content, rows.push(parts) - 1);
    return byContent.get(content)!;
  }

  function add(value: unknown): number {
    let row = byIdentity.get(value);
    if (row !== undefined) return row;
    if (Array.isArray(value)) return rowOf([ARRAY, ...value.map(add)]);
    if (typeof value === 'object' && value) row = rowOf([add(Object.keys(value)), ...Object.values(value).map(add)]);
    else row = rows.push(value === undefined ? null : String(value)) - 1;
    byIdentity.set(value, row);
    return row;
  }

  add(catalog);
  return rows;
}

export function unpack(rows: Packed): Catalog {
  const values: unknown[] = [];
  for (const row of rows) {
    if (row === null || typeof row === 'string') values.push(row ?? undefined);
    else if (row[0] === ARRAY) values.push(row.slice(1).map((part) => values[part]));
    else {
      const object: Record<string, unknown> = {};
      const keys = values[row[0]!] as string[];
      for (let i = 0; i < keys.length; i++) object[keys[i]!] = values[row[i + 1]!];
      values.push(object);
    }
  }
  return values.at(-1) as Catalog;
}
