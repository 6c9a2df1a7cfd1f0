import { badElement } from '../sessions/rpc-errors';
import { Parameters } from './parameters';
import type { Request } from './request';

/** RFC 6241 7.8. */
export function closeSession(request: Request): undefined {
  new Parameters(request.element, []);
  request.afterReply(() => request.session.finish({ reason: 'closed' }));
}

/** RFC 6241 7.9. */
export function killSession({ element, session, sessions }: Request): undefined {
  const parameters = new Parameters(element, ['session-id']);
  const given = parameters.required('session-id');
  const id = parameters.positiveNumber('session-id') ?? 0;
  const victim = sessions.open.get(id);
  if (victim === session)
    throw badElement('invalid-value', given, 'A session cannot kill itself. Use <close-session>.');
  if (!victim) throw badElement('invalid-value', given, `This server has no session ${id}.`);
  victim.end({ reason: 'killed', killedBy: session.id, detail: `Session ${session.id} asked for that.` });
}
