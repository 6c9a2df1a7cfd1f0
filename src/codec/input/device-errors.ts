import { combine, type ErrorTag, type Position, YangError } from '../../base/error';
import { localNameOf } from '../../base/names';
import { quote } from '../../base/wording';
import { hasMembers } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';

/** One error as a device reports it, in NETCONF (RFC 6241 4.3) or RESTCONF (RFC 8040 7.1). */
export interface DeviceReport {
  /** What it stands in, as a message names that. */
  readonly carrier: string;
  /** The text of a field such as `error-tag`. The path is in its JSON form. */
  field(name: string): string | undefined;
  /** The names and texts in `error-info`. */
  readonly info: readonly (readonly [name: string, text: string])[];
  readonly at?: Position | undefined;
}

/** The error with the device's own tags, path and message. */
export function deviceError({ carrier, field, info, at }: DeviceReport): YangError {
  const [tag, appTag, path, errorMessage] = ['tag', 'app-tag', 'path', 'message'].map(
    (name) => field(`error-${name}`)?.trim() || undefined,
  );
  const tags = [tag, appTag].filter(Boolean).map(quote).join(', ');
  const details = info.map(([name, text]) => `${name} ${quote(text)}`).join(', ');
  const message = `The device answered with ${carrier}${tags && ` (${tags})`}${details && `, with ${details}`}.`;
  // A device may send a tag that the RFC does not list, and the caller should still see it.
  return new YangError({
    code: 'rpc-error',
    tag: tag as ErrorTag | undefined,
    appTag,
    path,
    errorMessage,
    message,
    at,
  });
}

const textIn = (value: unknown): string | undefined =>
  typeof value === 'string' || typeof value === 'number' ? `${value}` : undefined;

/** Throws the errors of a document that is RESTCONF's report of them. Some devices leave its module's name out. */
export function refuseErrorReport(document: unknown, root: Shape): void {
  const [only, other] = hasMembers(document) ? Object.entries(document) : [];
  if (!only || other || !/^(ietf-restconf:)?errors$/.test(only[0]) || root.layout.find(only[0])) return;
  const reports = hasMembers(only[1]) ? [only[1].error].flat().filter(hasMembers) : [];
  const errors = reports
    .filter((report) => 'error-tag' in report)
    .map((report) => {
      const info = hasMembers(report['error-info']) ? Object.entries(report['error-info']) : [];
      return deviceError({
        carrier: 'an error',
        field: (name) => textIn(report[name]),
        info: info.flatMap(([name, value]) => (textIn(value) ? [[localNameOf(name), `${value}`] as const] : [])),
      });
    });
  if (errors.length > 0) throw combine(errors);
}
