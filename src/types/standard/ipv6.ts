import { flat } from '../../base/flat-string';
import { formatIpv4, scanIpv4, scanLength, slashOf } from './ipv4';

const MALFORMED = 0;
const WELL_FORMED = 1;
const CANONICAL = 2;

/** The address last scanned. Sharing it keeps scanning free of allocation. */
const groups = new Uint16Array(8);

/** The groups that RFC 5952 4.2 writes as `::`, as `16 * start + length`; 0 if there are none. */
function longestZeroRun(): number {
  let best = 0;
  let run = 0;
  for (let i = 0; i < 8; i++) {
    run = groups[i] === 0 ? run + 1 : 0;
    if (run > 1 && run > (best & 15)) best = 16 * (i + 1 - run) + run;
  }
  return best;
}

/** RFC 5952 section 5: IPv4-compatible and IPv4-mapped addresses end in a dotted quad. */
function embedsIpv4(zeroRun: number): boolean {
  return zeroRun === 6 || (zeroRun === 5 && groups[5] === 0xffff);
}

/** Reads `text[0..end)` into `groups`, and says how well it is written. */
function scan(text: string, end: number): number {
  let count = 0;
  let gap = -1;
  let isTidy = true;
  let i = 0;
  if (end >= 2 && text.charCodeAt(0) === 58 && text.charCodeAt(1) === 58) {
    gap = 0;
    i = 2;
  }
  while (i < end) {
    const start = i;
    let group = 0;
    let code = 0;
    for (; i < end; i++) {
      code = text.charCodeAt(i);
      if (code >= 48 && code <= 57) group = (group << 4) | (code - 48);
      else if ((code | 32) >= 97 && (code | 32) <= 102) {
        group = (group << 4) | ((code | 32) - 87);
        if (code < 97) isTidy = false;
      } else break;
    }
    if (code === 46) {
      const tail = scanIpv4(text, start, end, true);
      if (tail < 0 || count > 6) return MALFORMED;
      groups[count++] = tail >>> 16;
      groups[count++] = tail;
      isTidy = false;
      break;
    }
    if (i === start || i - start > 4 || count === 8) return MALFORMED;
    if (i - start > 1 && text.charCodeAt(start) === 48) isTidy = false;
    groups[count++] = group;
    if (i === end) break;
    if (code !== 58 || ++i === end) return MALFORMED;
    if (gap < 0 && text.charCodeAt(i) === 58) {
      gap = count;
      i++;
    }
  }
  const missing = 8 - count;
  if (gap < 0 ? missing > 0 : missing === 0) return MALFORMED;
  if (gap >= 0) for (let to = 7; to >= gap; to--) groups[to] = to - missing >= gap ? groups[to - missing]! : 0;
  const zeroRun = longestZeroRun();
  return isTidy && zeroRun === (gap < 0 ? 0 : 16 * gap + missing) && !embedsIpv4(zeroRun) ? CANONICAL : WELL_FORMED;
}

function format(suffix: string): string {
  const zeroRun = longestZeroRun();
  if (embedsIpv4(zeroRun))
    return flat(groups[5] ? '::ffff:' : '::', formatIpv4((groups[6]! << 16) | groups[7]!), suffix);
  const hex = Array.from(groups, (group) => group.toString(16));
  if (zeroRun === 0) return flat(hex.join(':'), suffix);
  const start = zeroRun >> 4;
  return flat(hex.slice(0, start).join(':'), '::', hex.slice(start + (zeroRun & 15)).join(':'), suffix);
}

/** Clears the bits after the prefix, and says whether any was set. */
function clearHostBits(length: number): boolean {
  let cleared = 0;
  for (let i = length >> 4, mask = 0xffff >> (length & 15); i < 8; i++, mask = 0xffff) {
    cleared |= groups[i]! & mask;
    groups[i]! &= ~mask;
  }
  return cleared !== 0;
}

export function isPlainIpv6(text: string): boolean {
  return scan(text, text.length) === CANONICAL;
}

export function isPlainIpv6Prefix(text: string): boolean {
  const slash = slashOf(text);
  const length = scanLength(text, slash, 128);
  return length >= 0 && scan(text, slash) === CANONICAL && !clearHostBits(length);
}

export function canonicalIpv6(text: string): string | undefined {
  const percent = text.indexOf('%');
  const end = percent < 0 ? text.length : percent;
  const quality = scan(text, end);
  if (quality === MALFORMED) return undefined;
  return quality === CANONICAL ? text : format(text.slice(end));
}

export function canonicalIpv6Prefix(text: string, keepsHostBits: boolean): string | undefined {
  const slash = slashOf(text);
  const length = Number(text.slice(slash + 1));
  if (slash < 0 || !(length >= 0 && length <= 128) || scan(text, slash) === MALFORMED) return undefined;
  if (!keepsHostBits) clearHostBits(length);
  return format(`/${length}`);
}
