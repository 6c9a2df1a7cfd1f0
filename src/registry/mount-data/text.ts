// Reading data that describes mounts, without a schema.

import { YangError } from '../../base/error';
import type { Limits } from '../../base/limits';
import { splitName } from '../../base/names';
import type { PositionFinder } from '../../base/offsets';
import { isTextSource, readText } from '../../base/text';
import { sourceOf } from '../../codec/format/data-format';
import { type RawNode, rawNodeOf } from '../../codec/format/raw-node';
import { type FormatOptions, likelyFormat } from '../../codec/formats';

export interface TextOptions extends FormatOptions {
  readonly file?: string | undefined;
}

/** Every object and array in a value. */
function ownersIn(value: unknown, found: object[] = []): object[] {
  if (typeof value !== 'object' || value === null) return found;
  found.push(value);
  for (const inner of Object.values(value)) ownersIn(inner, found);
  return found;
}

/** As `rawNodeOf`, for a value that knows its place: that of `member` in `owner`, or else that of `owner`. */
function placedNode(find: PositionFinder, value: unknown, owner: unknown, member?: string | number): RawNode {
  const instancesOf = (name: string): RawNode[] => {
    const held: unknown = Reflect.get(value as object, name) ?? [];
    if (!Array.isArray(held)) return [placedNode(find, held, value, name)];
    return held.map((item, index) => placedNode(find, item, held, index));
  };
  return {
    value,
    position: () => find(owner, member) ?? find(value) ?? find(owner)!,
    members: () =>
      rawNodeOf(value).members() &&
      Object.keys(value as object).map((each) => {
        const [prefix, name] = splitName(each);
        return { name, prefix, instances: () => instancesOf(each) };
      }),
  };
}

/**
 * Gives `use` the top of an object or a text. Places in JSON take time and memory, so they are gathered in a second
 * reading, and only if `use` finds a fault.
 */
export function usingRaw<T>(data: unknown, options: TextOptions, limits: Limits, use: (top: RawNode) => T): T {
  if (!isTextSource(data)) return use(rawNodeOf(data));
  const text = readText(data, options.file);
  const format = likelyFormat(options, text);
  const source = sourceOf(text, { strict: false, limits }, options.file);
  const top = format.readRaw(source);
  try {
    return use(top);
  } catch (error) {
    if (!(error instanceof YangError) || top.position) throw error;
    source.offsets.startNoting();
    const { value } = format.readRaw(source);
    return use(placedNode(source.offsets.finderFor(ownersIn(value)), value, value));
  }
}
