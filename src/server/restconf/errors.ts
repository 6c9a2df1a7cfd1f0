import { YangError } from 'yang-ts';
import { type Prefixed, type ProtocolData, replaceIllegalCharacters, type Shape } from '#engine';
import { type Failure, HttpError } from '../http/exchange';
import { abridged, faultsToTell, placeOf } from '../http/failures';
import { expressiblePath, isOperationStep, prefixedPath } from '../resources/error-path';

// RFC 8040 7. Any other tag means 400.
const STATUS_BY_TAG = new Map([
  ['too-big', 413],
  ['data-exists', 409],
  ['data-missing', 409],
  ['operation-not-supported', 501],
  ['operation-failed', 412],
]);

const TAG_BY_STATUS = new Map([
  [401, 'access-denied'],
  [403, 'access-denied'],
  [405, 'operation-not-supported'],
  [409, 'resource-denied'],
  [413, 'too-big'],
  [501, 'operation-not-supported'],
]);

export function statusOf({ status, error }: Failure): number {
  if (!(error instanceof YangError) || status >= 500 || status === 403 || error.code === 'locked') return status;
  return STATUS_BY_TAG.get(error.tag ?? '') ?? 400;
}

/** RFC 8040 7.1. The path of a parameter starts at "input" (3.6.3). */
function errorPath(root: Shape, fault: YangError): Prefixed | undefined {
  const path = expressiblePath(root, fault);
  const operation = path.findLastIndex(({ shape }) => isOperationStep(shape));
  return path.length > 0 ? prefixedPath(root, path.slice(Math.max(operation, 0)), 'input') : undefined;
}

function describeFault(root: Shape, fault: YangError, status: number): ProtocolData {
  const { tag = status >= 500 ? 'operation-failed' : 'invalid-value' } = fault;
  const place = placeOf(fault);
  return {
    'error-type': tag === 'malformed-message' ? 'rpc' : 'application',
    'error-tag': tag,
    'error-app-tag': fault.appTag,
    'error-path': fault.code === 'bad-target' ? undefined : errorPath(root, fault),
    // RFC 7950 7.5.4.1: the module's own text is passed on as it is.
    'error-message': replaceIllegalCharacters(
      fault.errorMessage ?? abridged([place, fault.reason, fault.hint].filter(Boolean).join(' ')),
    ),
  };
}

/** The content of an `errors` container. */
export function describeErrors(root: Shape, error: Error, status: number): ProtocolData {
  if (error instanceof YangError)
    return { error: faultsToTell(error).map((fault) => describeFault(root, fault, status)) };
  const tag = (error instanceof HttpError ? error.tag : undefined) ?? TAG_BY_STATUS.get(status);
  const entry = {
    'error-type': status >= 500 ? 'application' : 'protocol',
    'error-tag': tag ?? (status >= 500 ? 'operation-failed' : 'invalid-value'),
    'error-message': replaceIllegalCharacters(abridged(error.message)),
  };
  return { error: [entry] };
}
