import { type DataPath, Refusal, readKey, type Shape } from '#engine';

/** A node, with as much of the way to it as is known. At a mount point, the keys there decide what its children are. */
export interface Place {
  readonly shape: Shape;
  readonly path: DataPath<Shape>;
}

/** The place of an entry, whose keys decide what is mounted in it. Those that it leaves out may be in the path. */
export function placeOfEntry(list: Place, entry: Record<string, unknown>): Place {
  const { shape, path } = list;
  if (!shape.shapes.varies || shape.kind !== 'list') return list;
  const known = path.find((step) => step.shape === shape)?.values ?? [];
  const values = shape.layout.keys.flatMap((key, index) => {
    const given = Object.keys(entry).find((name) => shape.layout.find(name) === key);
    const value = given === undefined ? known[index] : readKey(key, String(entry[given]));
    return value === undefined || value instanceof Refusal ? [] : [value];
  });
  return { shape, path: [...path.filter((step) => step.shape !== shape), { shape, values }] };
}
