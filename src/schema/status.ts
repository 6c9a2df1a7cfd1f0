import { quote } from '../base/wording';
import { argumentOf, type Statement } from '../syntax/statement';
import type { SchemaNode } from './nodes';
import type { Report } from './report';

const STATUSES = ['current', 'deprecated', 'obsolete'];

/** How far a statement is on its way out, from 0 for current. It is never less so than what is around it. */
export function statusOf(statement: Statement, around = 0): number {
  const stated = argumentOf(statement, 'status');
  return stated === undefined ? around : Math.max(around, STATUSES.indexOf(stated));
}

/** RFC 7950 7.21.2: within a module, nothing may refer to a definition that is further on its way out than itself. */
export function checkStatus(
  at: Statement,
  status: number,
  target: Statement,
  report: Report,
  targetStatus = statusOf(target),
): void {
  if (targetStatus <= status) return;
  const subject = `the ${STATUSES[targetStatus]} ${target.keyword} ${quote(target.argument)}`;
  report.slip(at, 'status', `A ${STATUSES[status]} definition must not refer to ${subject} of the same module.`);
}

/** The status of a node in its place, under its ancestors and the statements that brought them. */
export function statusOfNode(node: SchemaNode): number {
  let status = 0;
  for (let above: SchemaNode | undefined = node; above; above = above.parent) {
    status = statusOf(above.statement, status);
    for (const statement of above.broughtBy) status = statusOf(statement, status);
  }
  return status;
}
