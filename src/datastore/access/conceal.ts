// RFC 8341 3.2.5 and 3.4.3: an error must not tell what its reader may not read.

import { combine, type Fault, YangError } from '../../base/error';
import type { ErrorCode } from '../../base/error-codes';
import type { DataPath } from '../../path/data-path';
import { dataPathOfError } from '../../path/errors';
import { readIdentifier } from '../../path/instance-identifier';
import type { Shape } from '../../tree/shape/shape';
import type { Rights } from './rights';

/** The faults of the input itself, whose paths lead only where the request has pointed. */
const OF_INPUT: ReadonlySet<string> = new Set<ErrorCode>([
  'invalid-value',
  'wrong-form',
  'unknown-member',
  'unknown-namespace',
  'feature-off',
  'repeated-member',
  'read-only',
  'missing-key',
  'duplicate-key',
  'duplicate-value',
  'exists',
  'rival-cases',
  'bad-edit',
  'bad-body',
  'not-stored',
]);

/** What is said in place of the messages that quote or count other data. */
const REWORDED: Partial<Record<ErrorCode, (reason: string) => string>> = {
  'not-unique': (reason) => reason.replace(/, but .*/s, ', but another entry has the same.'),
  'too-many-elements': () => 'There are more entries than max-elements allows.',
  'too-few-elements': () => 'There are fewer entries than min-elements allows.',
};

function copyOf(error: YangError, changes: Partial<Fault>): YangError {
  const { code, tag, appTag, errorMessage, path, dataPath, reason, line, column = 1, file, ctx, editId } = error;
  const at = line === undefined ? undefined : { file, line, column };
  const copy = new YangError({ code, tag, appTag, errorMessage, path, dataPath, at, message: reason, ...changes });
  // The name and `ctx` tell a fault of the server from one of the request.
  return Object.assign(copy, { ctx }, error.name !== copy.name && { name: error.name }, editId && { editId });
}

function pathOf(root: Shape, error: YangError): DataPath<Shape> {
  // Every path in a datastore's errors is made of its shapes. An error that a binding made has only a text.
  const parsed = dataPathOfError(error) as DataPath<Shape> | undefined;
  return parsed ?? readIdentifier(root, error.path ?? '', { side: 0, wholeLists: true }).steps;
}

function concealed(root: Shape, rights: Rights, error: YangError): YangError {
  const path = pathOf(root, error);
  const { code } = error;
  if (rights.mayRead(path)) {
    const message = REWORDED[code]?.(error.reason);
    // The hint of a broken reference lists the values that it could have.
    return message || code === 'instance-required' ? copyOf(error, message ? { message } : {}) : error;
  }
  const isOfInput = OF_INPUT.has(code) || (code === 'mandatory' && rights.mayRead(path.slice(0, -1)));
  if (isOfInput && rights.mayWriteWithin(path)) return error;
  if (OF_INPUT.has(code)) return Object.assign(rights.denial(path), error.editId && { editId: error.editId });
  return copyOf(error, {
    code: 'refused-elsewhere',
    tag: 'operation-failed',
    message: 'The request is refused because of data that you may not read.',
    ...{ path: undefined, dataPath: undefined, appTag: undefined, errorMessage: undefined, at: undefined },
  });
}

/** An error as a user may see it. Not even the number of the faults in hidden data shows. */
export function conceal(root: Shape, rights: Rights, error: YangError): YangError {
  const all = error.errors.map((each) => concealed(root, rights, each));
  if (all.every((each, index) => each === error.errors[index])) return error;
  const distinct = new Map(all.filter(({ code }) => code !== 'too-many-errors').map((each) => [each.message, each]));
  const denial = all.find(({ code }) => code === 'access-denied');
  return combine(denial ? [denial] : [...distinct.values()]);
}
