import { quote } from '../../base/wording';
import { argumentOf, type Statement } from '../../syntax/statement';
import type { Report } from '../report';

const STATUSES = ['current', 'deprecated', 'obsolete'];

/**
 * The status as a number: 0 for current, 1 for deprecated and 2 for obsolete. It is at least that of what is `around`
 * it.
 */
export function statusOf(statement: Statement, around = 0): number {
  const stated = argumentOf(statement, 'status');
  return stated === undefined ? around : Math.max(around, STATUSES.indexOf(stated));
}

/**
 * RFC 7950 7.21.2: within a module, a current definition must not refer to a deprecated one, nor either to an obsolete
 * one.
 */
export function checkStatus(
  at: Statement,
  status: number,
  target: Statement,
  report: Report,
  targetStatus = statusOf(target),
): void {
  if (targetStatus <= status) return;
  const subject = `the ${STATUSES[targetStatus]} ${target.keyword} ${quote(target.argument)}`;
  report.warning(at, 'status', `A ${STATUSES[status]} definition must not refer to ${subject} of the same module.`);
}
