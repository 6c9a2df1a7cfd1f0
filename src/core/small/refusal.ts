// The browser's `yang-ts/core` is `yang-ts/core/full` with some files exchanged for the stand-ins of this folder, as
// scripts/build/small-core.mjs lists them. A stand-in either gives the verdict of the file that it replaces or refuses.
import { YangError } from '../../base/error';

/** @param feature What the caller asked for, in words that can follow "leaves out". */
export function refuse(feature: string): never {
  const message = `In a browser, "yang-ts/core" leaves out ${feature}. Import Registry from "yang-ts/core/full".`;
  throw new YangError({ code: 'needs-full-core', message });
}
