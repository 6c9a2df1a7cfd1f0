import campus from '../sample/campus.yang';
import types from '../sample/campus-types.yang';
import data from '../sample/data.txt';

const KEY = 'yang-ts-playground';
const CONTENTS = ['config', 'all', 'rpc', 'reply', 'notification'];
const MAX_VIEW_LENGTH = 100_000;
/** Browsers refuse more than about three history writes a second. */
const HISTORY_PAUSE_MS = 350;

export const example = () => ({
  modules: [campus, types],
  active: 0,
  data,
  query: '/campus:switch/port[mtu < 9000]/name',
  strict: true,
  content: 'config',
});

function read(getText) {
  try {
    const saved = JSON.parse(getText());
    const modules = saved.modules.filter((text) => typeof text === 'string');
    if (modules.length === 0) return undefined;
    return {
      modules,
      active: Number.isInteger(saved.active) && saved.active in modules ? saved.active : 0,
      data: typeof saved.data === 'string' ? saved.data : '',
      query: typeof saved.query === 'string' ? saved.query : '',
      strict: saved.strict !== false,
      content: CONTENTS.includes(saved.content) ? saved.content : 'config',
      views: Object.fromEntries(Object.entries(saved.views ?? {}).filter(([, text]) => typeof text === 'string')),
      time: Number(saved.time) || 0,
    };
  } catch {
    return undefined;
  }
}

/** This tab's own work comes first, so that two tabs do not swap texts on a reload. */
export function load() {
  const own = [read(() => sessionStorage.getItem(KEY)), read(() => history.state)].filter(Boolean);
  return own.sort((a, b) => b.time - a.time)[0] ?? read(() => localStorage.getItem(KEY)) ?? example();
}

function succeeds(write) {
  try {
    write();
    return true;
  } catch {
    return false;
  }
}

let unwritten;
let pause;

/** The history entry outlives a reload even where storage is blocked or full. */
function writeHistory() {
  clearTimeout(pause);
  pause = undefined;
  if (unwritten === undefined) return;
  succeeds(() => history.replaceState(unwritten, ''));
  unwritten = undefined;
  pause = setTimeout(writeHistory, HISTORY_PAUSE_MS);
}
addEventListener('beforeunload', writeHistory);

/** Tells whether the work will outlive this tab. */
export function save(work, lastViews) {
  // Large views are left out, so that they never take the room of what was typed.
  const views = Object.fromEntries(Object.entries(lastViews).filter(([, view]) => view?.length < MAX_VIEW_LENGTH));
  const text = JSON.stringify({ ...work, views, time: Date.now() });
  const stored = succeeds(() => localStorage.setItem(KEY, text));
  const kept = succeeds(() => sessionStorage.setItem(KEY, text));
  unwritten = text;
  if (!kept || pause === undefined) writeHistory();
  return stored;
}
