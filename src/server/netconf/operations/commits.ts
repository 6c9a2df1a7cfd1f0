import { cursorOf, Replica } from '#engine';
import type { Confirming } from '../../storage/holds/holds';
import { badElement } from '../sessions/rpc-errors';
import { Parameters } from './parameters';
import { asWriter, type Request } from './request';

/** RFC 6241 8.4.1, in seconds. */
const USUAL_CONFIRM_TIMEOUT = 600;

function confirmingOf({ element }: Request): Confirming {
  const parameters = new Parameters(element, ['confirmed', 'confirm-timeout', 'persist', 'persist-id']);
  const [timeout, persist] = [parameters.positiveNumber('confirm-timeout'), parameters.text('persist')];
  const persistId = parameters.text('persist-id');
  if (parameters.optional('confirmed')) return { timeout: timeout ?? USUAL_CONFIRM_TIMEOUT, persist, persistId };
  if (timeout === undefined && persist === undefined) return { persistId };
  // The client expects a way back, which a final commit would not give it.
  throw badElement('missing-element', { name: 'confirmed' }, '"confirm-timeout" and "persist" need "confirmed".');
}

/** RFC 6241 8.3.4.1 and 8.4.5.1. */
export async function commit(request: Request): Promise<undefined> {
  const { served, requester, session, subscriptions } = request;
  const confirming = confirmingOf(request);
  if (confirming.timeout !== undefined) await served.holds.prepare();
  await request.candidate.use(session, async (candidate) => {
    const event = await asWriter(request, (named) =>
      served.holds.write(requester, (store, holds) => {
        const root = cursorOf(store);
        const noted = holds.commit(confirming, () => new Replica(root.datastore).encode());
        named(() => candidate.applyTo(root))(store);
        return noted;
      }),
    );
    candidate.discard();
    if (event) subscriptions.confirmedCommit(event, session, confirming.timeout);
  });
}

/** RFC 6241 8.4.4.1. The undoing is the server's, and so needs no rights to the data (RFC 8341 3.2.8). */
export async function cancelCommit(request: Request): Promise<undefined> {
  const { served, requester, session, subscriptions, element } = request;
  const persistId = new Parameters(element, ['persist-id']).text('persist-id');
  await served.holds.cancel(requester, persistId);
  subscriptions.confirmedCommit('cancel', session);
}

/** RFC 6241 8.3.4.2. */
export async function discardChanges({ element, candidate, session }: Request): Promise<undefined> {
  new Parameters(element, []);
  await candidate.discard(session);
}
