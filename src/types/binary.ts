import { formatBounds } from './bounds';
import { Refusal, type Value } from './codec';
import { approximate, inBounds } from './numbers';
import { EXACT, type Leniency, type Scalar } from './scalar';
import type { BinaryType } from './type';

const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;
/** RFC 4648 3.5: the bits that the padding leaves over are zero. */
const CANONICAL_END = /(?:[AQgw]=|[AEIMQUYcgkosw048])=$/;
const BYTES_PER_CALL = 8192;

function toBase64(bytes: Uint8Array): string {
  let latin1 = '';
  for (let i = 0; i < bytes.length; i += BYTES_PER_CALL) {
    latin1 += String.fromCharCode(...bytes.subarray(i, i + BYTES_PER_CALL));
  }
  return btoa(latin1);
}

function toBytes(value: Value): Uint8Array {
  const text = value as string;
  return globalThis.Buffer?.from(text, 'base64') ?? Uint8Array.from(atob(text), (char) => char.charCodeAt(0));
}

export function binaryScalar({ length }: BinaryType, leniency: Leniency): Scalar {
  const bounds = length && approximate(length);
  const wrongLength = length && new Refusal(`binary data of length ${formatBounds(length)}`, length);
  const malformed = new Refusal(leniency === EXACT ? 'base64 text' : 'bytes or base64 text');

  function readText(input: string): string | Refusal {
    const text = leniency === EXACT ? input : input.replace(/\r?\n/g, '');
    if (text.length % 4 !== 0 || !BASE64.test(text)) return malformed;
    const padding = text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0;
    if (bounds && !inBounds((text.length / 4) * 3 - padding, bounds)) return wrongLength!;
    return padding === 0 || CANONICAL_END.test(text.slice(-3)) ? text : btoa(atob(text));
  }

  return {
    read(input) {
      if (typeof input === 'string') return readText(input);
      return leniency !== EXACT && input instanceof Uint8Array ? readText(toBase64(input)) : malformed;
    },
    readText,
    present: leniency === EXACT ? undefined : toBytes,
  };
}
