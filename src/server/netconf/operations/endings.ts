import { badElement } from '../sessions/rpc-errors';
import { Parameters } from './parameters';
import type { Request } from './request';

/** RFC 6241 7.8. */
export async function closeSession({ element, session, served, afterReply }: Request): Promise<undefined> {
  new Parameters(element, []);
  // A client that has its reply expects the locks to be free, on other replicas too.
  session.isLeaving = true;
  await served.holds.tend();
  afterReply(() => session.finish({ reason: 'closed' }));
}

/** RFC 6241 7.9. */
export async function killSession({ element, session, sessions, served }: Request): Promise<undefined> {
  const parameters = new Parameters(element, ['session-id']);
  const given = parameters.required('session-id');
  const id = parameters.positiveNumber('session-id') ?? 0;
  const victim = sessions.open.get(id);
  if (victim === session)
    throw badElement('invalid-value', given, 'A session cannot kill itself. Use <close-session>.');
  if (!victim) throw badElement('invalid-value', given, `This server has no session ${id}.`);
  victim.end({ reason: 'killed', killedBy: session.id, detail: `Session ${session.id} asked for that.` });
  await served.holds.tend();
}
