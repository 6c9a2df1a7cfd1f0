import { RpcError } from '../sessions/rpc-errors';
import { Parameters } from './parameters';
import type { Request } from './request';

/** RFC 6241 7.5. */
export async function lock({ element, served, requester, session, candidate }: Request): Promise<undefined> {
  const name = new Parameters(element, ['target']).datastore('target');
  await served.holds.prepare();
  if (name === 'running') return void (await served.holds.write(requester, (_, holds) => holds.lock(name)));
  await candidate.use(session, async ({ root }) => {
    await served.holds.write(requester, (_, holds) => {
      holds.lock(name);
      const message = 'The candidate has changes that were neither committed nor discarded.';
      if (root) throw new RpcError('lock-denied', message, { 'session-id': '0' });
    });
    candidate.lockedBy = session;
  });
}

/** RFC 6241 7.6 and 8.3.5.2. */
export async function unlock({ element, served, requester, session, candidate }: Request): Promise<undefined> {
  const name = new Parameters(element, ['target']).datastore('target');
  const release = (): Promise<void> => served.holds.write(requester, (_, holds) => holds.unlock(name));
  await (name === 'running' ? release() : candidate.use(session, () => release().then(() => candidate.release())));
}
