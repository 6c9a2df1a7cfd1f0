import { flat } from '../../base/flat-string';

/** The 32 bits of the dotted quad in `text[start..end)`, or -1. Octets may have leading zeros only if `padded`. */
export function scanIpv4(text: string, start: number, end: number, padded: boolean): number {
  let address = 0;
  let octet = -1;
  let dots = 0;
  for (let i = start; i < end; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) {
      if (octet === 0 && !padded) return -1;
      octet = octet < 0 ? digit : octet * 10 + digit;
      if (octet > 255) return -1;
    } else if (digit === -2 && octet >= 0) {
      address = (address << 8) | octet;
      octet = -1;
      dots++;
    } else return -1;
  }
  return dots === 3 && octet >= 0 ? ((address << 8) | octet) >>> 0 : -1;
}

export function formatIpv4(address: number): string {
  return [address >>> 24, (address >>> 16) & 255, (address >>> 8) & 255, address & 255].join('.');
}

/** Where the slash is in a text that ends in a prefix length of one to three characters, or -1. */
export function slashOf(text: string): number {
  for (let i = text.length - 2; i > 0 && i >= text.length - 4; i--) if (text.charCodeAt(i) === 47) return i;
  return -1;
}

/** The prefix length after the slash, or -1 unless it is canonical and at most `longest`. */
export function scanLength(text: string, slash: number, longest: number): number {
  if (slash < 0) return -1;
  let length = 0;
  for (let i = slash + 1; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9 || (length === 0 && i > slash + 1)) return -1;
    length = length * 10 + digit;
  }
  return length <= longest ? length : -1;
}

function hostMask(length: number): number {
  return length === 32 ? 0 : -1 >>> length;
}

export function isPlainIpv4(text: string): boolean {
  return scanIpv4(text, 0, text.length, false) >= 0;
}

export function isPlainIpv4Prefix(text: string): boolean {
  const slash = slashOf(text);
  const length = scanLength(text, slash, 32);
  const address = length < 0 ? -1 : scanIpv4(text, 0, slash, false);
  return address >= 0 && (address & hostMask(length)) === 0;
}

export function canonicalIpv4Prefix(text: string): string | undefined {
  const slash = slashOf(text);
  const length = scanLength(text, slash, 32);
  const address = scanIpv4(text, 0, slash, false);
  return length < 0 || address < 0 ? undefined : flat(formatIpv4(address & ~hostMask(length)), '/', length);
}
