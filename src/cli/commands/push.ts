import path from 'node:path';
import { type Data, Store, YangError } from 'yang-ts';
import { type Device, type Difference, PushError, type PushOptions, type PushResult } from 'yang-ts/client';
import { DEFAULT_LIMITS, listNames } from '#engine';
import { limitsOf } from '../../front/limit-flag';
import { printable } from '../../front/terminal';
import { UsageError } from '../../front/usage';
import { openDevice, secondsIn, urlIn } from '../remote/connection';
import { baseOf, isPulled, keepBase, modulesIn } from '../remote/folder';
import { Questions } from '../remote/questions';
import { decode, readSource } from '../shared/data';
import { describeDifference, editsBetween } from '../shared/difference';
import type { Invocation } from '../shared/invocation';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const STARTUP = 'urn:ietf:params:netconf:capability:startup:';

const counted = ({ changes }: Difference): string => `${changes.length} change${changes.length === 1 ? '' : 's'}`;

/** The first Ctrl-C lets the push tidy up, and the second does not wait for that. */
async function interruptible<T>(action: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stop = (): void => {
    if (controller.signal.aborted) {
      process.stderr.write('\nyang: It is not known whether the change was made. The locks end with the session.\n');
      process.exit(130);
    }
    process.stderr.write('\nStopping. To leave without tidying up, press Ctrl-C again.\n');
    controller.abort();
  };
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    return await action(controller.signal);
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}

/** One push of one file. */
class Push {
  constructor(
    private readonly invocation: Invocation,
    private readonly device: Device,
    private readonly host: string,
    private readonly questions: Questions,
  ) {}

  async run(data: Store, base: Data | undefined, confirmWithin: number | undefined): Promise<PushResult> {
    const { flags } = this.invocation;
    const question = `The change is in effect, and is undone within ${confirmWithin} s. Keep it?`;
    const options: PushOptions = {
      base,
      confirmWithin,
      replace: flags.replace,
      dryRun: flags['dry-run'],
      check: !flags['no-check'],
      deleteUnread: flags['delete-unread'],
      discardCandidate: flags['discard-candidate'],
      save: flags.save,
      approve: (difference) => this.approve(difference),
      confirm: confirmWithin && !flags.yes ? () => this.questions.ask(question) : undefined,
    };
    const result = await interruptible((signal) => this.device.push(data, { ...options, signal }));
    if (flags['dry-run']) this.show(result);
    if (base && !flags.replace) await this.warnOfLeftovers(result, data);
    return result;
  }

  summaryOf(result: PushResult): string {
    const { flags } = this.invocation;
    if (flags.json) return `${JSON.stringify({ sent: result.sent, changes: result.changes }, null, 2)}\n`;
    if (result.changes.length === 0) return 'There is nothing to change.\n';
    if (!result.sent) return `This would make ${counted(result)} on ${this.host}. Nothing was sent.\n`;
    const isUnsaved = !flags.save && this.device.capabilities.some((uri) => uri.startsWith(STARTUP));
    const note = isUnsaved ? ' The startup configuration is as it was, since there was no "--save".' : '';
    return `Made ${counted(result)} on ${this.host}.${note}\n`;
  }

  private show({ before, after, changes }: Difference): void {
    const { json, yes, 'dry-run': dryRun } = this.invocation.flags;
    if (changes.length === 0 || (json && (yes || dryRun))) return;
    (json ? process.stderr : process.stdout).write(printable(describeDifference(before, after)));
  }

  private async approve(difference: Difference): Promise<boolean> {
    this.show(difference);
    if (this.invocation.flags.yes || (await this.questions.ask(`Make ${counted(difference)} on ${this.host}?`)))
      return true;
    const hint = process.stdin.isTTY ? undefined : 'To push without the question, add "--yes".';
    throw new YangError({ code: 'not-approved', message: 'The push was not approved.', hint });
  }

  /** A file that was pulled stands for the whole device, so its user should hear where the two still differ. */
  private async warnOfLeftovers({ base, after }: PushResult, data: Store): Promise<void> {
    // A dry run gives back a copy of the old base, beside which the file's own changes would count as left over.
    if (this.invocation.flags['dry-run']) await Store.prototype.edit.call(base, Store.prototype.encode.call(data));
    const warn = (from: Store, to: Store, what: string, hint: string): void => {
      const targets = editsBetween(from, to).map(({ target }) => target);
      const message = `${what}: ${listNames(targets, 5)}.`;
      if (targets.length > 0)
        this.invocation.report.add(new YangError({ code: 'not-pushed', message, hint }), 'warning');
    };
    warn(base, data, 'A merge neither deletes nor reorders, so these stay as they are', 'To do that, add "--replace".');
    warn(base, after, 'These have changed on the device since the pull, and stay so', 'Pull again to get them.');
  }
}

export async function run(invocation: Invocation): Promise<string | undefined> {
  const { flags, operands, report } = invocation;
  const url = urlIn(operands[0]);
  const [, file, other] = operands;
  if (file === undefined || other !== undefined) throw new UsageError('Expected a URL and one data file.');
  if (file === '-' && !flags.yes && !flags['dry-run'])
    throw new UsageError('Standard input cannot give both the data and the answer. Add --yes or --dry-run.');
  const confirmWithin = secondsIn('--confirm-within', flags['confirm-within']);
  const source = await readSource(file, report, limitsOf(flags.limit).inputSize ?? DEFAULT_LIMITS.inputSize);
  const pulled = baseOf(file, url);
  const base = flags.force ? undefined : pulled;
  const folder = flags.modules ?? (isPulled(path.dirname(file)) ? modulesIn(path.dirname(file)) : undefined);
  const questions = new Questions();
  const device = await openDevice(invocation, url, folder, questions);
  try {
    const data = decode(device.registry, source, { partial: true, ...(flags.replace && { at: '/' }) });
    const push = new Push(invocation, device, url.host, questions);
    const result = await push.run(data, base, confirmWithin);
    if (!flags['dry-run'] && pulled) {
      try {
        keepBase(file, url, base ? result.base : data);
      } catch (error) {
        // The device has the change, so this must not look like a push that failed.
        if (!(error instanceof YangError)) throw error;
        report.add(error, 'warning');
      }
    }
    return push.summaryOf(result);
  } catch (error) {
    if (!(error instanceof PushError)) throw error;
    if (error.code === 'conflict' && base)
      Object.assign(error, { hint: 'Pull again and make the change anew, or add "--force" to overwrite it.' });
    for (const fault of error.errors) report.add(fault, 'error');
    report.conclude({ deviceState: error.deviceState }, error.outcome);
    return undefined;
  } finally {
    questions.close();
    await device.close();
  }
}
