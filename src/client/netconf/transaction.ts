import { type Registry, Store, YangError } from 'yang-ts';
import { listNames, printInnerXml, theOption } from '#engine';
import type { DatastoreName, GetOptions } from '../device/types';
import { changesBetween, overlapping, type Reading } from '../push/changes';
import type { Difference, PushOptions } from '../push/options';
import type { Plan } from '../push/plan';
import { type DeviceState, PushError, stopIfAborted, unlessAborted } from '../push/push-error';
import { isRefusal } from '../setup/failures';
import type { Settings } from '../setup/options';
import { isNetconfd } from './netconfd';
import { type Retrieved, retrieve } from './retrieval';
import type { Session } from './session';
import { leaf } from './xml';

/** The part of the time of a confirmed commit that is kept for the confirmation to arrive, and its most milliseconds. */
const MARGIN = { share: 0.2, most: 3000 };

/** Whether two readings hold the same. Nodes that could not be read can only be compared as text, in any order. */
function areAlike(a: Retrieved, b: Retrieved, { limits }: Registry): boolean {
  if (changesBetween(a.store, b.store).length > 0) return false;
  if (a.unread.length + b.unread.length === 0) return true;
  const tagsOf = ({ data }: Retrieved): string =>
    printInnerXml(data, limits)
      .split('<')
      .map((tag) => tag.replace(/\s[^>]*>/, '>').trim())
      .sort()
      .join();
  return tagsOf(a) === tagsOf(b);
}

/** One push over NETCONF, by the steps of RFC 6241 appendix E. */
export class Transaction {
  private readonly target: DatastoreName;
  private readonly locks: DatastoreName[] = [];
  /** What the device is left in if nothing more can be said to it. */
  private state: DeviceState = 'unchanged';
  private hasEditedCandidate = false;
  private difference: Difference | undefined;

  constructor(
    private readonly session: Session,
    private readonly registry: Registry,
    private readonly settings: Settings,
    private readonly scope: GetOptions,
    private readonly options: PushOptions,
  ) {
    this.target = session.has('candidate') ? 'candidate' : 'running';
  }

  async run(plan: Plan): Promise<Difference> {
    try {
      const difference = await plan.against(await this.begin());
      this.difference = difference;
      if (difference.changes.length > 0) {
        await this.change(difference);
        await this.readBack(difference);
      }
      if (this.options.save && this.session.has('startup'))
        await this.session.request('<copy-config><target><startup/></target><source><running/></source></copy-config>');
      await this.unlock();
      return difference;
    } catch (error) {
      const notes = await this.recover();
      throw new PushError(error, this.state, notes);
    }
  }

  private async step(operation: string): Promise<void> {
    stopIfAborted(this.options.signal);
    await this.session.request(operation);
  }

  private read(source: DatastoreName, scope = this.scope): Promise<Retrieved> {
    return retrieve(this.session, this.registry, 'config', { ...scope, source });
  }

  private async lock(name: DatastoreName): Promise<void> {
    try {
      await this.step(`<lock><target><${name}/></target></lock>`);
      this.locks.unshift(name);
    } catch (error) {
      // Some devices that are only written through the candidate have no lock for running.
      if (name === this.target || !isRefusal(error) || error.tag !== 'operation-not-supported') throw error;
    }
  }

  /** Takes the locks, and gives the running configuration. */
  private async begin(): Promise<Reading> {
    if (this.target === 'running' || !isNetconfd(this.session)) await this.lock('running');
    const running = await this.read('running');
    if (this.target === 'running') return running;
    // A commit would take the work of others along. This looks before it locks, since unlocking discards (8.3.5.2).
    const whole = Object.values(this.scope).some(Boolean) ? await this.read('running', {}) : running;
    if (this.options.discardCandidate) await this.step('<discard-changes/>');
    else if (!areAlike(whole, await this.read('candidate', {}), this.registry)) {
      const message = 'The candidate holds changes that are not committed, and a commit would take them along.';
      const hint = `Have their author commit or discard them. To discard them, add ${theOption('discardCandidate', true)}.`;
      throw new YangError({ code: 'dirty-candidate', tag: 'in-use', message, hint });
    }
    await this.lock('candidate');
    return this.locks.includes('running') ? running : this.read('running');
  }

  private editOf(from: Store, to: Store): string {
    const config = Store.prototype.diff.call(from, to, { format: 'edit-config' });
    const onError = leaf('error-option', this.session.has('rollbackOnError') ? 'rollback-on-error' : undefined);
    return `<edit-config><target><${this.target}/></target>${onError}<config>${config}</config></edit-config>`;
  }

  private async change({ before, after }: Difference): Promise<void> {
    const edit = this.editOf(before, after);
    if (this.target === 'running') return this.decide(edit, 'unknown', 'changed');
    this.hasEditedCandidate = true;
    await this.step(edit);
    if (this.session.has('validate10', 'validate11') && !isNetconfd(this.session))
      await this.step('<validate><source><candidate/></source></validate>');
    if (this.options.confirmWithin !== undefined) await this.commitOnTrial(this.options.confirmWithin);
    await this.decide('<commit/>', 'unknown', 'changed');
    this.hasEditedCandidate = false;
  }

  /** A device may say <ok/> and store something else, such as the hash of a password, or nothing. */
  private async readBack({ after, changes }: Difference): Promise<void> {
    const now = await this.read('running').catch(() => undefined);
    const differing = now ? overlapping(changes, changesBetween(now.store, after)) : [];
    if (differing.length === 0) return;
    const message = `The device took the change, but now shows something else at ${listNames(differing, 5)}.`;
    const hint = 'Read it again before you change these nodes.';
    this.settings.onWarning(new YangError({ code: 'not-pushed', message, hint }));
  }

  /** Sends a request that changes the running configuration. */
  private async decide(operation: string, ifUnanswered: DeviceState, ifDone: DeviceState): Promise<void> {
    stopIfAborted(this.options.signal);
    const old = this.state;
    if (this.session.isOpen) this.state = ifUnanswered;
    try {
      await this.session.request(operation);
      this.state = ifDone;
    } catch (error) {
      // A refused confirmation leaves the commit pending. After another refusal, a reading tells what was left.
      if (isRefusal(error)) this.state = old === 'reverting' ? old : 'unknown';
      throw error;
    }
  }

  /** RFC 6241 8.4. The commit is not persistent, so the device also undoes it if the session is lost. */
  private async commitOnTrial(seconds: number): Promise<void> {
    const { confirm = () => this.takesLogin(), signal } = this.options;
    const trial = new AbortController();
    const end = (): void => trial.abort();
    // Once the device has undone the commit, a confirmation would be a new commit. So it must never come late.
    const time = seconds * 1000 - Math.min(seconds * 1000 * MARGIN.share, MARGIN.most);
    const deadline = performance.now() + time;
    const timer = setTimeout(end, time);
    signal?.addEventListener('abort', end);
    try {
      await this.decide(`<commit><confirmed/>${leaf('confirm-timeout', seconds)}</commit>`, 'reverting', 'reverting');
      const isWanted = !trial.signal.aborted && (await unlessAborted(confirm(trial.signal), trial.signal));
      stopIfAborted(signal);
      const isLate = trial.signal.aborted || performance.now() > deadline;
      if (isWanted && !isLate) return;
      const message = `The commit was not confirmed${isLate ? ` within ${seconds} s` : ''}.`;
      throw new YangError({ code: 'not-confirmed', message });
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      end();
    }
  }

  /** A change that locks us out often spares the session that is open, so only a new one shows that it has not. */
  private async takesLogin(): Promise<boolean> {
    try {
      await (await this.session.another()).close();
      return true;
    } catch (cause) {
      if (!(cause instanceof YangError)) throw cause;
      const message = `The commit was not confirmed, since a new login failed after it. ${cause.reason}`;
      throw new YangError({ code: 'not-confirmed', message, cause });
    }
  }

  private async succeeds(operation: string): Promise<boolean> {
    return this.session.request(operation).then(
      () => true,
      () => false,
    );
  }

  /** A lock that cannot be given back ends with its session (RFC 6241 7.5). */
  private async unlock(): Promise<void> {
    for (const name of this.locks.splice(0)) {
      if (await this.succeeds(`<unlock><target><${name}/></target></unlock>`)) continue;
      await this.session.close();
      const message = `The change was made, but ${name} could not be unlocked. The session has ended, which frees it.`;
      if (this.state === 'changed') this.settings.onWarning(new YangError({ code: 'connection-lost', message }));
      return;
    }
  }

  /** Reads what a refusal or a cancelled commit has left. Without a candidate, it takes back what was written. */
  private async findState({ before, after, changes }: Difference): Promise<DeviceState> {
    const shows = (expected: Store, now: Store): boolean =>
      overlapping(changes, changesBetween(now, expected)).length === 0;
    let { store } = await this.read('running');
    if (this.target === 'running' && !shows(before, store)) {
      await this.succeeds(this.editOf(store, before));
      ({ store } = await this.read('running'));
    }
    return shows(before, store) ? 'unchanged' : shows(after, store) ? 'changed' : 'partly-changed';
  }

  /** Leaves the device as it was found, as far as that can be done, and gives what there is to say of it. */
  private async recover(): Promise<string[]> {
    const { session, difference, hasEditedCandidate } = this;
    const hadLocks = this.locks.length > 0;
    const canCancel = this.state === 'reverting' && session.has('confirmedCommit11');
    const isCancelled = canCancel && (await this.succeeds('<cancel-commit/>'));
    if (difference && (this.state === 'reverting' || this.state === 'unknown')) {
      const found = await this.findState(difference).catch(() => this.state);
      if (this.state === 'unknown' || isCancelled || found === 'unchanged') this.state = found;
    }
    const isDiscarded = hasEditedCandidate && (await this.succeeds('<discard-changes/>'));
    // Ending the session is the other way to undo a confirmed commit, and the only one of the older capability.
    if (this.state === 'reverting') await session.close();
    await this.unlock();
    const { confirmWithin, save } = this.options;
    return [
      this.state === 'reverting' &&
        `It does so when it sees the session end, and within ${confirmWithin} s of the commit.`,
      this.state === 'changed' && save && 'It was not saved to the startup configuration.',
      isDiscarded && 'The candidate was discarded.',
      hadLocks && session.isOpen && 'The locks were released.',
      hadLocks && !session.isOpen && 'The session has ended, which releases its locks.',
      hasEditedCandidate && !isDiscarded && 'The device should discard the candidate with its lock.',
    ].filter((note) => typeof note === 'string');
  }
}
