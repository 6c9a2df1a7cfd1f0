import type { Fault } from '../../base/error';
import { quote } from '../../base/wording';
import { unknownFault, withAdviceToDrop } from '../../tree/edit/unknown';
import { SHAPE } from '../../tree/shape/slots';
import type { Branch } from '../../tree/storage/branch';
import { extrasOf } from '../../tree/storage/extras';
import type { Diagnostics } from '../../tree/validate/diagnostics';

/** Reports the unknown members that the default dialect keeps. No format can write them, and none may drop them. */
export function refuseUnknown(branch: Branch, diagnostics: Diagnostics): void {
  for (const [member, value] of extrasOf(branch).unknown) {
    diagnostics.add({ branch, member, ...withAdviceToDrop(unknownFault(branch[SHAPE], member, value)) });
  }
}

export function unencodable(value: unknown, format: string): Fault {
  return {
    code: 'unencodable',
    tag: 'invalid-value',
    message: `It holds ${quote(value)} that has no form in ${format}.`,
  };
}
