import { quote } from '#engine';
import { STREAM } from '../../live/streams';
import { badElement, RpcError } from '../sessions/rpc-errors';
import { readFilter } from './filters';
import { Parameters } from './parameters';
import type { Request } from './request';

function timeIn(name: string, text: string | undefined): number | undefined {
  const time = text === undefined ? undefined : Date.parse(text.trim());
  if (!Number.isNaN(time)) return time;
  throw badElement('bad-element', { name }, `Found ${quote(text)} for ${quote(name)}. Expected a date and a time.`);
}

/** No notification is kept, so each use of the times gets one of the errors of RFC 5277 2.1.1. */
function refuseReplay(parameters: Parameters<'startTime' | 'stopTime'>): void {
  const [start, stop] = (['startTime', 'stopTime'] as const).map((name) => timeIn(name, parameters.text(name)));
  if (stop !== undefined) parameters.required('startTime');
  if (start === undefined) return;
  if (start > Date.now()) throw badElement('bad-element', { name: 'startTime' }, 'The start is in the future.');
  if (stop !== undefined && stop < start)
    throw badElement('bad-element', { name: 'stopTime' }, 'The stop is before the start.');
  throw new RpcError('operation-failed', 'The stream has no replay.');
}

/** RFC 5277 2.1.1. */
export function createSubscription(request: Request): undefined {
  const { session, subscriptions, element } = request;
  const parameters = new Parameters(element, ['stream', 'filter', 'startTime', 'stopTime']);
  if (subscriptions.has(session)) throw new RpcError('operation-failed', 'The session has a subscription already.');
  parameters.word('stream', [STREAM]);
  refuseReplay(parameters);
  const filter = readFilter(request, parameters.optional('filter'));
  request.afterReply(() => subscriptions.add(session, filter));
}
