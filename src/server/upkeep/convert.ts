import { hasMembers, type Members, Refusal, type Shape } from '#engine';
import { type Place, placeOfEntry } from '../resources/place';
import { own, put } from '../storage/document';

/** The JSON of a value under a new type. One that the type does not take is left for the check to name. */
function convertValue(codec: Shape['codec'], stored: unknown): unknown {
  if (typeof stored === 'object') return stored;
  // A script's number above 2^53 may have been rounded already.
  if (typeof stored === 'number' && Math.abs(stored) > Number.MAX_SAFE_INTEGER) return stored;
  const exact = codec.read(stored);
  // RFC 7951 6 gives types with one lexical form different JSON, as 5 for a uint32 and "5" for a uint64.
  const value = exact instanceof Refusal ? codec.readText(String(stored), () => undefined) : exact;
  if (value === undefined || value instanceof Refusal || typeof value === 'object') return stored;
  // The digits of a number may happen to be base64, and would then stand for other data.
  return typeof stored !== 'string' && codec.typeOf(value).base === 'binary' ? stored : value;
}

function convertAnnotations(annotations: Members, { shapes }: Shape): void {
  for (const [name, value] of Object.entries(annotations)) {
    const codec = shapes.annotationCodec(name);
    if (codec) put(annotations, name, convertValue(codec, value));
  }
}

/** Makes a leaf a leaf-list of one value, or the reverse. Its annotations take the same form (RFC 7952 5.2). */
function convertCount(holder: Members, name: string, { kind }: Shape): void {
  const [value, annotations] = [holder[name], own(holder, `@${name}`)];
  const isMany = Array.isArray(value) && value[0] !== null;
  if (kind === 'leaf-list' && !isMany) {
    put(holder, name, [value]);
    if (annotations) put(holder, `@${name}`, [annotations]);
  } else if (kind === 'leaf' && isMany && value.length === 1) {
    put(holder, name, value[0]);
    if (annotations) put(holder, `@${name}`, [annotations].flat()[0]);
  }
}

/**
 * Makes, in place, the changes to RFC 7951 data that new modules call for and that need no decision.
 * @param droppable The paths of the nodes that are removed if the modules do not have them.
 */
export function convert(holder: Members, outer: Place, droppable: ReadonlySet<string>, path = ''): void {
  const { shape: parent, path: above } = placeOfEntry(outer, holder);
  for (const name of Object.keys(holder)) {
    if (name.startsWith('@')) {
      for (const annotations of [holder[name]].flat())
        if (hasMembers(annotations)) convertAnnotations(annotations, parent);
      continue;
    }
    const shape = parent.layout.along(above).find(name);
    if (!shape) {
      if (droppable.has(`${path}/${name}`)) for (const member of [name, `@${name}`]) delete holder[member];
    } else if (shape.kind === 'leaf' || shape.kind === 'leaf-list') {
      convertCount(holder, name, shape);
      const value = holder[name];
      put(
        holder,
        name,
        Array.isArray(value) ? value.map((each) => convertValue(shape.codec, each)) : convertValue(shape.codec, value),
      );
    } else if (shape.kind === 'container' || shape.kind === 'list') {
      for (const branch of [holder[name]].flat())
        if (hasMembers(branch)) convert(branch, { shape, path: above }, droppable, `${path}/${name}`);
    }
  }
}
