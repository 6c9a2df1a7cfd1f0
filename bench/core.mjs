import { best, bestMean, retained } from './measure.mjs';

/** The measures that the libyang driver takes too: milliseconds, and megabytes. */
export async function measureCore({ registry, text, edit, values }, runs) {
  const decode = await best(runs, () => registry.decode(text));
  const megabytes = retained(() => registry.decode(text));
  const store = registry.decode(text);
  const change = (call) =>
    store
      .in(edit)
      .set(values[call % 2])
      .commit();
  return {
    decode,
    megabytes,
    encode: await best(runs, () => store.encode(), change),
    edit: await bestMean(runs, 1000, change),
    lookup: await bestMean(runs, 10_000, () => store.in(edit)),
  };
}
