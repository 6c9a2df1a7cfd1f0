import { YangError } from 'yang-ts';
import { combine } from '#engine';
import { reasonOf } from '../../base/wording';

/** What a push that failed has left of the running configuration. */
export type DeviceState = 'unchanged' | 'reverting' | 'changed' | 'partly-changed' | 'unknown';

const SENTENCES: Readonly<Record<DeviceState, string>> = {
  unchanged: 'The configuration of the device is as it was before the push.',
  reverting: 'The commit was not confirmed, so the device undoes it by itself.',
  changed: 'The change is in the running configuration.',
  'partly-changed': 'A part of the change is in the running configuration.',
  unknown: 'It is not known whether the change was made. Read the device to find out.',
};

/** The failure of a push. It has the code, the path and the tags of its cause, and says what state the device is in. */
export class PushError extends YangError {
  /** The state in words, with what became of the candidate and the locks. */
  readonly outcome: string;

  /** @internal */
  constructor(
    cause: unknown,
    readonly deviceState: DeviceState,
    notes: readonly string[] = [],
  ) {
    const fault = cause instanceof YangError ? cause : undefined;
    const { code = 'refused', tag, appTag, errorMessage, hint, file, line, column = 1 } = fault ?? {};
    const message = fault?.reason ?? reasonOf(cause).replace(/\.?$/, '.');
    // RFC 6241 4.3: the path of a node in the request starts at the <rpc>, which the user has not seen.
    const path = fault?.path?.replace(/^\/([\w.-]+:)?rpc\/([\w.-]+:)?edit-config\/([\w.-]+:)?config(?=\/)/, '');
    const at = line === undefined ? undefined : { file, line, column };
    super({ code, message, path, tag, appTag, errorMessage, hint, at, cause });
    this.outcome = [SENTENCES[deviceState], ...notes].join(' ');
    this.message += `${/[.?!]$/.test(this.message) ? '' : '.'} ${this.outcome}`;
    combine([this, ...(fault?.errors.slice(1) ?? [])]);
  }
}

export function stopIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new YangError({ code: 'interrupted', message: 'The push was interrupted.' });
}

/** What `answer` gives, or `false` as soon as the signal is aborted. */
export function unlessAborted(answer: boolean | Promise<boolean>, signal: AbortSignal | undefined): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const decline = (): void => resolve(false);
    if (signal?.aborted) decline();
    signal?.addEventListener('abort', decline);
    Promise.resolve(answer)
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', decline));
  });
}
