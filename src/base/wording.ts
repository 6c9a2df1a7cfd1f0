const LONGEST_QUOTE = 80;
const LONGEST_LIST = 12;
/** With this many pairs of characters compared, a hint is not worth more waiting. A look at a name counts as ten. */
const MOST_COMPARED = 100_000;

/** A value as a message shows it: short, on one line, and without running any of its code. */
export function quote(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  return kind === 'Object' ? 'an object' : `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

/** Names as a message lists them, cut short when there are many. */
export function listNames(names: Iterable<string>, most = LONGEST_LIST): string {
  const all = [...names];
  const shown = all.slice(0, most).map(quote).join(', ');
  return all.length > most ? `${shown} and ${all.length - most} more` : shown;
}

/** The edits that turn one name into the other, or any number above `most` once it is clear that they are more. */
function editDistance(one: string, other: string, most: number): number {
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  const [a, b] = [one.slice(same), other.slice(same)];
  let above = [0];
  for (let j = 1; j <= b.length; j++) above.push(j);
  let twoAbove = above;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(above[j]! + 1, row[j - 1]! + 1, swapped ? twoAbove[j - 2]! + 1 : replace));
    }
    if (row.every((edits) => edits > most)) return Infinity;
    twoAbove = above;
    above = row;
  }
  return above[b.length]!;
}

/** The candidate of which `name` looks like a misspelling, if there is one. */
export function closestName(name: string, candidates: Iterable<string>, mostEdits = Infinity): string | undefined {
  if (name.length > LONGEST_QUOTE) return undefined;
  let closest: string | undefined;
  let limit = Math.min(Math.floor(name.length / 3) + 1, mostEdits);
  let compared = 0;
  for (const candidate of candidates) {
    compared += 10;
    if (compared > MOST_COMPARED) break;
    if (candidate === name || Math.abs(candidate.length - name.length) > limit) continue;
    compared += name.length * candidate.length;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase(), limit);
    if (distance > limit || distance >= name.length) continue;
    closest = candidate;
    limit = distance - 1;
  }
  return closest;
}

/** A hint that names the closest candidate, if one is close. */
export function spellingHint(name: string, candidates: Iterable<string>): string | undefined {
  const closest = closestName(name, candidates);
  return closest === undefined ? undefined : `Did you mean ${quote(closest)}?`;
}

/** What was thrown, in its own words. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
