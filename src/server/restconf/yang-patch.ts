import { type PatchEdit, YangError, type YangPatch } from 'yang-ts';
import {
  applyPatch,
  cursorOf,
  type ProtocolData,
  readPatch,
  replaceIllegalCharacters,
  type Shape,
  transact,
} from '#engine';
import { type Exchange, type Failure, HttpError } from '../http/exchange';
import { readSource } from '../http/members';
import type { Target } from '../resources/target';
import { checkConditions, writeWithValidators } from './conditions';
import { describeErrors, statusOf } from './errors';
import { type Body, type Encoding, replyFormat, sendData } from './media';
import type { Service } from './service';
import { ietfName } from './service';
import { findTarget, needsInstance, requirePatchable, requireWritable } from './target';

const TOP = 'ietf-yang-patch:yang-patch';

/** The patches whose edits have begun. From then on, a failure is told as a `yang-patch-status` (RFC 8072 2.7). */
const begun = new WeakMap<Exchange, YangPatch>();

function printStatus(patch: YangPatch, format: Encoding, outcome: Record<string, ProtocolData>): string {
  const content = { 'patch-id': replaceIllegalCharacters(patch[TOP]['patch-id']), ...outcome };
  return format.print(ietfName('ietf-yang-patch', 'yang-patch-status'), content);
}

/** RFC 8072 2.2: an edit names one instance, although the library's patches may name a whole list. */
function checkTarget(root: Shape, base: Target, edit: PatchEdit): void {
  try {
    // What stands before the first slash is left for the edit itself to refuse.
    const below = edit.target === '/' ? '' : edit.target.replace(/^[^/]*/, '');
    const target = findTarget(root, base.text + below);
    if (target.isCollection) throw needsInstance(target.text);
  } catch (error) {
    if (!(error instanceof HttpError)) throw error;
    const fault = new YangError({ code: 'bad-target', tag: 'invalid-value', message: error.message });
    throw Object.assign(fault, { editId: edit['edit-id'] });
  }
}

export async function applyYangPatch(service: Service, exchange: Exchange, target: Target, body: Body): Promise<void> {
  const { served } = service;
  const format = replyFormat(exchange);
  const { result, headers } = await writeWithValidators(service.served, exchange, async (store) => {
    const root = cursorOf(store);
    requireWritable(service, exchange, target);
    requirePatchable(root, target);
    checkConditions(exchange, served, true);
    const patch = readSource(root, body.text, (source) => {
      const data = body.format.readPatch(source);
      readPatch(data, source);
      return data as YangPatch;
    });
    begun.set(exchange, patch);
    for (const edit of patch[TOP].edit ?? []) checkTarget(root.shape, target, edit);
    await transact(root, {}, () => applyPatch(root, patch, target.text, {}));
    return patch;
  });
  sendData(exchange, 200, format, printStatus(result, format, { ok: [null] }), headers);
}

/** Answers a failure of a patch's edits or of their commit. It answers false if this is no such failure. */
export function failYangPatch(root: Shape, exchange: Exchange, failure: Failure, format: Encoding): boolean {
  const patch = begun.get(exchange);
  if (!patch) return false;
  const fault = failure.error instanceof YangError ? failure.error : undefined;
  // RFC 8072 2.2 has its own status for an edit whose target does not exist.
  const status = fault?.code === 'bad-edit' && fault.tag === 'data-missing' ? 404 : statusOf(failure);
  const errors = describeErrors(root, failure.error, status);
  const outcome =
    fault?.editId === undefined
      ? { errors }
      : { 'edit-status': { edit: [{ 'edit-id': replaceIllegalCharacters(fault.editId), errors }] } };
  sendData(exchange, status, format, printStatus(patch, format, outcome), failure.headers);
  return true;
}
