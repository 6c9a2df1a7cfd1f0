import { nameOf } from '../work/header.mjs';
import { filesOf, shownFile } from '../work/work.mjs';
import { byId, counted, element } from './dom.mjs';

const MAX_LISTED = 200;

function setVerdict(textContent, className) {
  Object.assign(byId('verdict'), { textContent, className });
  document.body.classList.toggle('checking', className === 'checking');
}

export const drawChecking = () => setVerdict('Checking…', 'checking');

/** Says just what was checked. */
function noteOn(work, { faults, modules, data }, errors) {
  if (faults.length > MAX_LISTED) return `These are the first ${MAX_LISTED}.`;
  if (!modules.isCompiled)
    return 'The data is checked once the modules compile. For a vendor’s modules, tick "Lenient".';
  if (errors > 0) return '';
  const file = shownFile(work, 'data');
  if (!file?.text.trim()) return 'The modules compile. There is no data yet.';
  const others = filesOf(work, 'data').length > 1 ? ' Other documents are checked when you choose them.' : '';
  return `The modules compile, and ${file.name} obeys them (${data.contentName}).${others}`;
}

export function drawVerdict(work, result, goTo) {
  const { faults, failure } = result;
  const errors = faults.filter(({ severity }) => severity === 'error').length;
  const warnings = faults.length - errors;
  const isEmpty = ![...work.values()].some(({ text }) => text?.trim());
  const verdict = failure ? 'Not checked' : errors ? counted(errors, 'fault') : isEmpty ? 'Empty' : 'Valid';
  const className = failure || errors ? 'bad' : isEmpty ? '' : 'good';
  setVerdict(warnings ? `${verdict}, ${counted(warnings, 'warning')}` : verdict, className);
  const invitation = isEmpty ? 'Type a module, or drop files or a folder on the page.' : undefined;
  byId('faults-note').textContent = failure ?? invitation ?? noteOn(work, result, errors);
  const row = (fault) => {
    const file = work.get(fault.source);
    const place = [file ? nameOf(file) : 'data', fault.line].filter(Boolean).join(':');
    const message = `${fault.severity === 'warning' ? 'Warning: ' : ''}${fault.message} `;
    const parts = [element('b', {}, place), element('span', {}, message, element('code', {}, fault.path ?? ''))];
    const button = element('button', { type: 'button', onclick: () => goTo(fault) }, ...parts);
    return element('li', { className: fault.severity }, button);
  };
  byId('faults').replaceChildren(...faults.slice(0, MAX_LISTED).map(row));
}
