import { type Format, type PatchEdit, Store, YangError, type YangPatch } from 'yang-ts';
import { type Exchange, type Failure, HttpError } from '../http/exchange';
import type { Schema } from '../resources/schema';
import { checkConditions } from './conditions';
import { type Content, ietfName, printable, printDocument } from './documents';
import { describeErrors, statusOf } from './errors';
import { type Body, replyFormat, sendData } from './media';
import type { Service } from './service';
import { findTarget, needsInstance, requirePatchable, type Target } from './target';
import { transact } from './transaction';

const TOP = 'ietf-yang-patch:yang-patch';

/** The patches whose edits have begun. From then on, a failure is told as a `yang-patch-status` (RFC 8072 2.7). */
const begun = new WeakMap<Exchange, YangPatch>();

function printStatus(patch: YangPatch, format: Format, outcome: Record<string, Content>): string {
  const content = { 'patch-id': printable(patch[TOP]['patch-id']), ...outcome };
  return printDocument(ietfName('ietf-yang-patch', 'yang-patch-status'), format, content);
}

/** RFC 8072 2.2: an edit names one instance, although the library's patches may name a whole list. */
function checkTarget(schema: Schema, base: Target, edit: PatchEdit): void {
  try {
    const target = findTarget(schema, edit.target === '/' ? '' : edit.target, base);
    if (target.isCollection) throw needsInstance(target);
  } catch (error) {
    if (!(error instanceof HttpError)) throw error;
    const fault = new YangError({ code: 'bad-target', tag: 'invalid-value', message: error.message });
    throw Object.assign(fault, { editId: edit['edit-id'] });
  }
}

export async function applyYangPatch(service: Service, exchange: Exchange, target: Target, body: Body): Promise<void> {
  const { served } = service;
  const format = replyFormat(exchange);
  const { result, headers } = await transact(service, exchange, async (store) => {
    requirePatchable(store, target);
    checkConditions(exchange, served, true);
    const patch = Store.wire(store).readPatch(body.text, body.format);
    begun.set(exchange, patch);
    for (const edit of patch[TOP].edit ?? []) {
      checkTarget(served.registry.compiled, target, edit);
    }
    await store.patch(patch, { target: target.path });
    return patch;
  });
  sendData(exchange, 200, format, printStatus(result, format, { ok: [null] }), headers);
}

/** Answers a failure of a patch's edits or of their commit. It answers false if this is no such failure. */
export function failYangPatch(schema: Schema, exchange: Exchange, failure: Failure, format: Format): boolean {
  const patch = begun.get(exchange);
  if (!patch) return false;
  const fault = failure.error instanceof YangError ? failure.error : undefined;
  // RFC 8072 2.2 has its own status for an edit whose target does not exist.
  const status = fault?.code === 'bad-edit' && fault.tag === 'data-missing' ? 404 : statusOf(failure);
  const errors = describeErrors(schema, failure.error, status);
  const outcome =
    fault?.editId === undefined
      ? { errors }
      : { 'edit-status': { edit: [{ 'edit-id': printable(fault.editId), errors }] } };
  sendData(exchange, status, format, printStatus(patch, format, outcome), failure.headers);
  return true;
}
