import { quoted } from '../../http/exchange';
import type { Settings } from '../../setup/settings';
import { Counters, Session, type SessionHost, type Termination } from './session';
import type { Transport } from './transport';

const LARGEST_ID = 2 ** 32 - 1;

/** The sessions of a server, over all its listeners, and the statistics of RFC 6022 2.1.5. */
export class Sessions implements SessionHost {
  readonly open = new Map<number, Session>();
  readonly startTime = new Date();
  readonly totals = new Counters();
  readonly statistics = { 'in-bad-hellos': 0, 'in-sessions': 0, 'dropped-sessions': 0 };
  private lastId = 0;

  constructor(
    readonly settings: Settings,
    private readonly onEnd: (session: Session, termination: Termination) => void,
  ) {}

  start(transport: Transport): Session {
    do this.lastId = (this.lastId % LARGEST_ID) + 1;
    while (this.open.has(this.lastId));
    const session = new Session(this.lastId, transport, this);
    this.open.set(session.id, session);
    this.statistics['in-sessions']++;
    this.settings.log(`NETCONF session ${session.id} began for ${quoted(session.user.name)} at ${session.address}`);
    return session;
  }

  ended(session: Session, termination: Termination): void {
    const { reason, detail } = termination;
    this.open.delete(session.id);
    if (reason === 'bad-hello') this.statistics['in-bad-hellos']++;
    else if (reason !== 'closed' && reason !== 'killed') this.statistics['dropped-sessions']++;
    this.settings.log(`NETCONF session ${session.id} ended: ${reason}${detail ? `. ${detail}` : ''}`);
    this.onEnd(session, termination);
  }
}
