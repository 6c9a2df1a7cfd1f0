import { quote } from '../../base/wording';
import { argumentOf, type Statement } from '../../syntax/statement';
import type { CompiledNode } from '../draft/compiled-node';
import type { Report } from '../report';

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
export function statusOfNode(node: CompiledNode): number {
  if (node.status < 0) {
    const { parent, broughtBy } = node;
    node.status = statusOf(node.statement, parent ? statusOfNode(parent) : 0);
    for (let i = 0; i < broughtBy.length; i++) node.status = statusOf(broughtBy[i]!, node.status);
  }
  return node.status;
}
