import { byId, element } from './dom.mjs';

/** Without an answer, the last one stays and is marked. */
export function drawAnswer(answer) {
  const summary = byId('answer-summary');
  byId('answer-stale').hidden = Boolean(answer) || byId('answer').children.length === 0;
  byId('query').setAttribute('aria-invalid', Boolean(answer?.failed));
  summary.className = answer?.failed ? 'note failed' : 'note';
  summary.textContent = answer?.summary ?? 'The query runs once the modules compile.';
  if (!answer) return;
  const row = ({ path = '', value = '' }) => element('li', {}, element('span', {}, path), element('b', {}, value));
  byId('answer').replaceChildren(...answer.rows.map(row));
}
