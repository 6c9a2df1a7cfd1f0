import { dataAssistance } from './editor/assistance.mjs';
import { drawActions, enableActions } from './page/actions.mjs';
import { Checker } from './page/checker.mjs';
import { FilePane } from './page/file-pane.mjs';
import { Results } from './page/results.mjs';
import { drawSaved, offerSavedWork } from './page/saved-work.mjs';
import { Settings } from './page/settings.mjs';
import { enableSplitters } from './page/splitters.mjs';
import { Views } from './page/views.mjs';
import { History } from './work/history.mjs';
import { Storage } from './work/storage.mjs';

/** The settings that the verdict does not depend on. */
const BESIDE_VERDICT = ['module', 'query', 'base'];

function start(storage, work) {
  const history = new History(work, onChange);
  const checker = new Checker();
  const ask = (...question) => checker.ask(history.work, ...question);
  const panes = {
    module: new FilePane('module', history, { label: 'YANG module', hint: 'Type a module, or drop files here' }),
    data: new FilePane('data', history, {
      label: 'Data, as JSON or XML',
      hint: 'Type or paste JSON or XML. Ctrl+Space completes',
      extensions: dataAssistance(ask),
    }),
  };
  const settings = new Settings(history);
  const views = new Views(() => results.refresh(false, 0), ask);
  const results = new Results(checker, { work: () => history.work, views, goTo, onResult });
  let visited = -1;

  function draw() {
    for (const part of [panes.module, panes.data, settings]) part.draw();
    drawActions(history);
  }

  function onChange(keys) {
    const isVerdictStale = keys.some((key) => !BESIDE_VERDICT.includes(key));
    if (isVerdictStale || keys.includes('base')) views.expire();
    if (keys.some((key) => key !== 'module')) results.refresh(isVerdictStale);
    storage.save(history.work);
    draw();
  }

  function onResult() {
    visited = -1;
    for (const pane of Object.values(panes)) pane.mark(results.faults);
    settings.follow(results);
  }

  function goTo(fault) {
    const file = history.work.get(fault.source);
    visited = results.faults.indexOf(fault);
    if (!file) return;
    history.edit([[file.kind, file.id]]);
    panes[file.kind].editor.goTo(fault);
  }

  addEventListener('keydown', (event) => {
    const { faults } = results;
    if (event.key !== 'F8' || faults.length === 0) return;
    event.preventDefault();
    goTo(faults.at((event.shiftKey ? Math.max(visited, 0) - 1 : visited + 1) % faults.length));
  });
  enableActions({ history, storage, panes, ask, whileOpening: (opening) => results.holdUntil(opening) });
  offerSavedWork(storage);
  enableSplitters();
  draw();
  results.refresh(true, 0);
}

const storage = new Storage(drawSaved);
storage.load().then((work) => start(storage, work));
