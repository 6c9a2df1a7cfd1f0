import { YangError } from '../../base/error';
import type { Limits } from '../../base/limits';
import { type Codec, Refusal } from '../../types/codec';
import { parseXPath } from '../../xpath/parser';

export const XPATH_TYPEDEF = 'ietf-yang-types:xpath1.0';

const NOT_XPATH = new Refusal('an XPath 1.0 expression');

/** RFC 6991 3 leaves the variables, functions and prefixes to each node's description, so only syntax is judged. */
export function checkedXPath<Read>(value: Read, limits: Limits): Read | Refusal {
  try {
    if (typeof value === 'string') parseXPath(value, { prefixes: (prefix) => prefix, functions: '1.1', limits });
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    if (error.code === 'xpath-syntax') return NOT_XPATH;
  }
  return value;
}

export function takingOnlyXPath(codec: Codec, limits: Limits): Codec {
  return {
    ...codec,
    read: (input) => checkedXPath(codec.read(input), limits),
    readText: (...args) => checkedXPath(codec.readText(...args), limits),
  };
}
