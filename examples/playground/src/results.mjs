import { byId, drawTabs, element } from './dom.mjs';
import { Editor } from './editor.mjs';

const MAX_LISTED = 200;
const VIEWS = [
  { name: 'tree', label: 'Tree', empty: 'The modules have no nodes.' },
  { name: 'json', label: 'JSON', empty: 'There is no data.' },
  { name: 'xml', label: 'XML', empty: 'There is no data.' },
  { name: 'types', label: 'Types', empty: 'The modules have no types.' },
];

const viewer = new Editor(byId('view'), 'Generated view, read-only');
/** The text of each view when it could last be made. */
export const lastGood = {};
let fresh = {};
let selected = 0;

const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

function drawView() {
  const { name, empty } = VIEWS[selected];
  drawTabs(byId('view-tabs'), VIEWS, selected, (index) => {
    selected = index;
    viewer.open('', VIEWS[index].name);
    drawView();
  });
  const text = lastGood[name];
  viewer.replace(text ?? '');
  byId('view-stale').hidden = text === undefined || fresh[name]?.text !== undefined;
  const note = text === undefined ? 'This appears once the faults are mended.' : text.trim() ? '' : empty;
  byId('view-note').textContent = fresh[name]?.error ?? note;
}
viewer.open('', VIEWS[selected].name);

function drawAnswer(answer) {
  const summary = byId('answer-summary');
  byId('answer-stale').hidden = Boolean(answer) || byId('answer').children.length === 0;
  byId('query').setAttribute('aria-invalid', Boolean(answer?.failed));
  summary.className = answer?.failed ? 'note failed' : 'note';
  summary.textContent = answer?.summary ?? 'The query runs once the faults are mended.';
  if (!answer) return;
  const row = ({ path = '', value = '' }) => element('li', {}, element('span', {}, path), element('b', {}, value));
  byId('answer').replaceChildren(...answer.rows.map(row));
}

function drawVerdict({ faults, compiled, failure }) {
  const errors = faults.filter(({ severity }) => severity === 'error').length;
  const warnings = faults.length - errors;
  const verdict = failure ? 'Not checked' : errors ? counted(errors, 'fault') : 'Valid';
  byId('verdict').textContent = warnings ? `${verdict}, ${counted(warnings, 'warning')}` : verdict;
  byId('verdict').className = failure || errors ? 'bad' : 'good';
  const valid = errors ? '' : 'The modules compile and the data obeys them. Change a value to see it checked.';
  const note = compiled ? valid : 'The data is checked once the modules compile.';
  byId('faults-note').textContent =
    failure ?? (faults.length > MAX_LISTED ? `These are the first ${MAX_LISTED}.` : note);
}

export function drawResult(result, nameOf, goTo) {
  fresh = result.views;
  for (const [name, { text }] of Object.entries(fresh)) lastGood[name] = text ?? lastGood[name];
  drawView();
  drawAnswer(result.answer);
  drawVerdict(result);
  const row = (fault) => {
    const place = [nameOf(fault.source), fault.line].filter(Boolean).join(':');
    const message = `${fault.severity === 'warning' ? 'Warning: ' : ''}${fault.message} `;
    const parts = [element('b', {}, place), element('span', {}, message, element('code', {}, fault.path ?? ''))];
    return element(
      'li',
      { className: fault.severity },
      element('button', { type: 'button', onclick: () => goTo(fault) }, ...parts),
    );
  };
  byId('faults').replaceChildren(...result.faults.slice(0, MAX_LISTED).map(row));
}
