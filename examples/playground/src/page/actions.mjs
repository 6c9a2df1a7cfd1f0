import { EXAMPLE } from '../work/example.mjs';
import { formatOf, nameOf } from '../work/header.mjs';
import { freeName, readFile, withOpened } from '../work/opening.mjs';
import { changesBetween, filesOf, newFile, showing, shownFile } from '../work/work.mjs';
import { byId, counted } from './dom.mjs';
import { acceptFiles } from './drop.mjs';
import { notify } from './notice.mjs';

const otherFormat = (file) => (formatOf(file?.text ?? '') === 'xml' ? 'json' : 'xml');

export function drawActions({ work, undos, redos }) {
  for (const [id, verb, steps] of [
    ['undo', 'Undo', undos],
    ['redo', 'Redo', redos],
  ])
    Object.assign(byId(id), {
      disabled: steps.length === 0,
      title: steps.length > 0 ? `${verb}: ${steps.at(-1).label}` : '',
    });
  byId('convert').textContent = `To ${otherFormat(shownFile(work, 'data')).toUpperCase()}`;
}

/** Sets up the buttons that make a step of the history. */
export function enableActions({ history, storage, panes, ask, whileOpening }) {
  function replaceAll(label, work, done) {
    const changes = changesBetween(history.work, work);
    if (changes.length === 0) return;
    storage.setAside();
    history.step(label, changes);
    notify(`${done} Undo brings back what was here.`);
  }

  async function open(sources) {
    const results = await Promise.all((await sources).map(readFile));
    const { work, remarks, opened } = withOpened(history.work, results);
    const what = results.length === 1 && opened.length === 1 ? opened[0].name : counted(opened.length, 'file');
    history.step(`Open ${what}`, changesBetween(history.work, work));
    notify(opened.length < results.length ? `Opened ${what} of ${results.length}.` : `Opened ${what}.`, remarks);
  }

  function add(file, cursor) {
    history.step(`Add ${nameOf(file)}`, showing(file));
    panes[file.kind].editor.focusAt(cursor);
  }

  function addModule() {
    const taken = new Set(filesOf(history.work, 'module').map(nameOf));
    let number = 1;
    while (taken.has(`module-${number}`)) number++;
    const name = `module-${number}`;
    const start = `module ${name} {\n  yang-version 1.1;\n  namespace "urn:example:${name}";\n  prefix m${number};\n\n  `;
    add(newFile('module', name, `${start}\n}\n`), start.length);
  }

  /** The other encoding lacks wrappers, comments and unknown nodes, so it is a new document beside the first. */
  async function convert() {
    const file = shownFile(history.work, 'data');
    const format = otherFormat(file);
    const made = await ask('view', format).catch(({ message }) => ({ note: message }));
    if (!file || made?.content === undefined) return notify(made?.note ?? 'Only valid data can be converted.');
    add(newFile('data', freeName(history.work, `${file.name.replace(/\.\w+$/, '')}.${format}`), made.content), 0);
  }

  function travel(verb, label) {
    drawActions(history);
    if (label) notify(`${verb}: ${label}.`);
  }

  acceptFiles((sources) => whileOpening(open(sources)));
  byId('module-add').onclick = addModule;
  byId('data-add').onclick = () => add(newFile('data', freeName(history.work, 'untitled'), ''), 0);
  byId('convert').onclick = convert;
  byId('reset').onclick = () => replaceAll('Load example', EXAMPLE, 'Loaded the example.');
  byId('empty').onclick = () => replaceAll('Start empty', new Map(), 'Started empty.');
  byId('undo').onclick = () => travel('Undone', history.undo());
  byId('redo').onclick = () => travel('Redone', history.redo());
}
