// What one tab remembers across a reload. Unlike IndexedDB, this can be written while the page unloads.
const KEY = 'yang-ts-playground-tab';

function attempt(act) {
  try {
    return act();
  } catch {
    return undefined;
  }
}

export const tabState = history.state?.[KEY] ?? attempt(() => JSON.parse(sessionStorage.getItem(KEY))) ?? {};

export function rememberInTab(members) {
  Object.assign(tabState, members);
  const isKept = attempt(() => sessionStorage.setItem(KEY, JSON.stringify(tabState)) ?? true);
  // The history entry outlives a reload even where storage is blocked or full.
  if (!isKept || history.state?.[KEY]) attempt(() => history.replaceState({ [KEY]: tabState }, ''));
}
