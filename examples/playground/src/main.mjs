import { createChecker } from './checker.mjs';
import { byId, drawTabs } from './dom.mjs';
import { Editor } from './editor.mjs';
import { acceptFiles } from './files.mjs';
import { formatOf, headerOf } from './header.mjs';
import { drawResult, lastGood } from './results.mjs';
import { example, load, save } from './storage.mjs';

let { views, ...work } = load();
Object.assign(lastGood, views);
let faults = [];
let visited = -1;
/** The data in the other encoding, while that is up to date. */
let converted;
/** The editor's state for each module that has been shown, which keeps its cursor and undo history. */
let states = [];

const nameOf = (source) => (source === 'data' ? 'data' : (headerOf(work.modules[source])?.name ?? 'untitled'));
const faultsIn = (source) => faults.filter((fault) => fault.source === source);
const otherFormat = () => (formatOf(work.data) === 'xml' ? 'json' : 'xml');

const moduleEditor = new Editor(byId('module'), 'YANG module', (text) => {
  work.modules[work.active] = text;
  changed();
});
const dataEditor = new Editor(byId('data'), 'Data, as JSON or XML', (text) => {
  work.data = text;
  changed();
});

const check = createChecker(
  () => work,
  (result) => {
    faults = result.faults;
    visited = -1;
    converted = result.views[otherFormat()]?.text;
    moduleEditor.mark(faultsIn(work.active));
    dataEditor.setLanguage(formatOf(work.data));
    dataEditor.mark(faultsIn('data'));
    drawControls();
    drawResult(result, nameOf, goTo);
    save(work, lastGood);
    document.querySelector('main').ariaBusy = false;
  },
);

function drawControls() {
  const tabs = work.modules.map((_, index) => ({
    label: nameOf(index),
    className: faultsIn(index).some(({ severity }) => severity === 'error') ? 'faulty' : '',
  }));
  drawTabs(byId('module-tabs'), tabs, work.active, selectModule);
  byId('convert').textContent = `Convert to ${otherFormat().toUpperCase()}`;
  byId('convert').ariaDisabled = !converted;
}

function changed() {
  converted = undefined;
  byId('notice').hidden = true;
  byId('saved').textContent = save(work, lastGood) ? 'Saved in this browser' : 'Kept until this tab closes';
  document.querySelector('main').ariaBusy = true;
  check();
}

function showModule() {
  if (states[work.active]) moduleEditor.view.setState(states[work.active]);
  else moduleEditor.open(work.modules[work.active], 'yang');
  moduleEditor.mark(faultsIn(work.active));
  drawControls();
  const tabs = byId('module-tabs');
  tabs.scrollLeft = tabs.children[work.active].offsetLeft - tabs.offsetLeft - 40;
}

function selectModule(index) {
  if (index === work.active) return;
  states[work.active] = moduleEditor.view.state;
  work.active = index;
  save(work, lastGood);
  showModule();
}

function goTo(fault) {
  if (!faults.includes(fault)) return;
  visited = faults.indexOf(fault);
  if (fault.source !== 'data') selectModule(fault.source);
  (fault.source === 'data' ? dataEditor : moduleEditor).goTo(fault);
}

/** Shows other work. With a message, it offers to undo that. */
function adopt(next, message) {
  const before = work;
  work = next;
  faults = [];
  states = [];
  showModule();
  dataEditor.open(work.data, formatOf(work.data));
  byId('query').value = work.query;
  byId('dialect').value = work.strict ? 'strict' : 'default';
  byId('content').value = work.content;
  changed();
  if (!message) return;
  byId('notice').hidden = false;
  byId('notice-text').textContent = message;
  byId('undo').onclick = () => adopt(before);
}

/** A module takes the place of the one of its name, and a data file that of the data. */
function openFiles(files) {
  if (files.length === 0) return;
  const next = structuredClone(work);
  const opened = files.filter(({ refusal }) => !refusal);
  for (const { name, text } of opened) {
    const header = headerOf(text);
    if (/\.json$/i.test(name) || (/\.xml$/i.test(name) && !header)) {
      next.data = text;
      continue;
    }
    const same = next.modules.findIndex((other) => !other.trim() || (header && headerOf(other)?.name === header.name));
    next.active = same < 0 ? next.modules.length : same;
    next.modules[next.active] = text;
  }
  const summary = opened.length && `Opened ${opened.length === 1 ? opened[0].name : `${opened.length} files`}.`;
  adopt(next, [summary, ...files.map(({ refusal }) => refusal)].filter(Boolean).join(' '));
}

function addModule() {
  const taken = new Set(work.modules.map((_, index) => nameOf(index)));
  let number = 1;
  while (taken.has(`module-${number}`)) number++;
  const name = `module-${number}`;
  const start = `module ${name} {\n  yang-version 1.1;\n  namespace "urn:example:${name}";\n  prefix m${number};\n\n  `;
  selectModule(work.modules.push(`${start}\n}\n`) - 1);
  changed();
  moduleEditor.view.dispatch({ selection: { anchor: start.length } });
  moduleEditor.view.focus();
}

function removeModule() {
  const others = work.modules.filter((_, index) => index !== work.active);
  const next = { ...work, modules: others.length ? others : [''], active: Math.max(0, work.active - 1) };
  adopt(next, `Removed ${nameOf(work.active)}.`);
}

function onInput(id, apply) {
  byId(id).oninput = ({ target }) => {
    apply(target.value);
    changed();
  };
}

onInput('query', (value) => (work.query = value));
onInput('dialect', (value) => (work.strict = value === 'strict'));
onInput('content', (value) => (work.content = value));
byId('add').onclick = addModule;
byId('remove').onclick = removeModule;
byId('reset').onclick = () => adopt(example(), 'Loaded the example.');
byId('convert').onclick = () => converted && dataEditor.replace(converted);
byId('dismiss').onclick = () => (byId('notice').hidden = true);
addEventListener('keydown', (event) => {
  if (event.key !== 'F8' || faults.length === 0) return;
  event.preventDefault();
  goTo(faults.at((event.shiftKey ? Math.max(visited, 0) - 1 : visited + 1) % faults.length));
});
acceptFiles(openFiles);
adopt(work);
