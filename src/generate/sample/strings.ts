import { PatternSearch } from '../../types/pattern/search';
import { likelyValuesOf } from '../../types/standard/examples';
import type { StringType } from '../../types/type';

/** What a leaf is likely to hold, by the end of its name, when its type does not tell. */
const BY_NAME: readonly (readonly [name: RegExp, values: readonly string[]])[] = [
  [/(^|-)(description|descr|comment|remark)$/, ['An example']],
  [/(^|-)(interface|ifname|if-name)(-name|-id)?$/, ['eth0', 'GigabitEthernet0/0/0/1', 'ethernet-1/1']],
  [/(^|-)(host-?name)$/, ['router']],
  [/(^|-)(domain)$/, ['example.com']],
  [/(^|-)(contact|e-?mail)$/, ['noc@example.com']],
  [/(^|-)(user|user-?name)$/, ['alice']],
  [/(^|-)(password|secret)$/, ['change-me']],
  [/(^|-)(net|subnet-?)?mask$/, ['255.255.255.0']],
];
/** One of each common form, for patterns that no name explains. */
const COMMON = ['EXAMPLE', '192.0.2.1', '2001:db8::1', '192.0.2.0/24', '2001:db8::/32', '00:00:5e:00:53:01'];
const MOST_COUNTED = 250;
const LONGEST = 100_000;

/** `eth0`, `eth1` and so on. In a prefix it is the last group before the length that counts up. */
function* countingFrom(text: string): Generator<string> {
  const [, before = text, digits = '', after = ''] = /^(.*?)(\d+)((?:\.0|::)\/\d+)?$/.exec(text) ?? [];
  for (let step = 1; step <= MOST_COUNTED; step++)
    yield before + String(Number(digits || 1) + step).padStart(digits.length, '0') + after;
}

function* searched({ length, patterns }: StringType): Generator<string> {
  const search = new PatternSearch(patterns);
  for (const [low, high] of length?.parts ?? [[0n, BigInt(LONGEST)]]) {
    for (let size = Math.max(Number(low), 1); size <= high && size <= LONGEST && !search.isSpent; size++)
      yield* search.texts(size);
  }
  yield '';
}

/**
 * Texts for a leaf, those that a person would write first.
 * @param name What the leaf is about, such as `interface-name`.
 */
export function* stringsFor(type: StringType, name: string, takes: (text: string) => boolean): Generator<string> {
  const shortest = Math.min(Number(type.length?.parts[0]?.[0] ?? 0), LONGEST);
  const likely = [
    ...type.typedefs.flatMap(likelyValuesOf),
    ...(BY_NAME.find(([known]) => known.test(name))?.[1] ?? []),
    ...likelyValuesOf(name),
    `${name.replace(/-(name|id)$/, '')}-1`,
    'example'.padEnd(shortest, '-example').replace(/-$/, 's'),
    ...COMMON,
  ].find(takes);
  if (likely !== undefined) {
    yield likely;
    yield* countingFrom(likely);
  }
  yield* searched(type);
}
