import { canonicalDateAndTime, startsWithRealDate } from './standard/dates';
import { canonicalIpv4Prefix, isPlainIpv4, isPlainIpv4Prefix } from './standard/ipv4';
import { canonicalIpv6, canonicalIpv6Prefix, isPlainIpv6, isPlainIpv6Prefix } from './standard/ipv6';
import type { PatternRestriction, StringType } from './type';

/** What a typedef of RFC 6991, or of its successor, says only in its description. */
export interface StandardForm {
  /** The canonical form of a text that the patterns take, or `undefined` if it means nothing. */
  readonly canonical?: (text: string, type: StringType) => string | undefined;
  /** A quick test for the commonest values. What it takes is canonical ASCII that matches the `implied` patterns. */
  readonly isPlain?: (text: string) => boolean;
  /** The fingerprints of published patterns. */
  readonly implied?: readonly number[];
}

export const DATE_AND_TIME = 'ietf-yang-types:date-and-time';

const lowerCase: StandardForm = { canonical: (text) => text.toLowerCase() };

/** The revisions that read `Z` as an unknown offset are those that also made the offset optional. */
function hasOptionalOffset(type: StringType): boolean {
  return type.patterns[0]?.text.endsWith('?') ?? false;
}

const FORMS = new Map<string, StandardForm>([
  ['ietf-inet-types:ipv4-address', { isPlain: isPlainIpv4, implied: [0xb80d8709, 0xaadff8e9, 0x9e7cb195] }],
  [
    'ietf-inet-types:ipv6-address',
    { canonical: canonicalIpv6, isPlain: isPlainIpv6, implied: [0xe2ba018d, 0x737820b4, 0xc2ade40f, 0x7c28b307] },
  ],
  [
    'ietf-inet-types:ipv4-prefix',
    { canonical: canonicalIpv4Prefix, isPlain: isPlainIpv4Prefix, implied: [0xb28f0988] },
  ],
  [
    'ietf-inet-types:ipv6-prefix',
    {
      canonical: (text) => canonicalIpv6Prefix(text, false),
      isPlain: isPlainIpv6Prefix,
      implied: [0x824f99bd, 0xe8b4a29d],
    },
  ],
  ['ietf-inet-types:ipv6-address-and-prefix', { canonical: (text) => canonicalIpv6Prefix(text, true) }],
  ['ietf-yang-types:phys-address', lowerCase],
  ['ietf-yang-types:mac-address', lowerCase],
  ['ietf-yang-types:hex-string', lowerCase],
  ['ietf-yang-types:uuid', lowerCase],
  ['ietf-yang-types:language-tag', lowerCase],
  ['ietf-yang-types:date', { canonical: (text) => (startsWithRealDate(text) ? text : undefined) }],
  [DATE_AND_TIME, { canonical: (text, type) => canonicalDateAndTime(text, hasOptionalOffset(type)) }],
]);

export function standardFormOf({ typedefs }: StringType): StandardForm | undefined {
  return FORMS.get(typedefs.find((name) => FORMS.has(name)) ?? '');
}

/** The 32-bit FNV-1a hash. */
function fingerprint(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** Whether every value that `form.isPlain` takes is known to satisfy the pattern. */
export function isImplied(pattern: PatternRestriction, form: StandardForm): boolean {
  return !pattern.inverted && !pattern.posix && (form.implied?.includes(fingerprint(pattern.text)) ?? false);
}
