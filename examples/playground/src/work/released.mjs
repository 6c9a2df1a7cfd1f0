import { newFile, showing } from './work.mjs';

/** Release 0.1.0 kept all the work as one JSON text, under this key and in the history entry. */
const KEY = 'yang-ts-playground';
const CONTENTS = ['config', 'all', 'rpc', 'reply', 'notification'];

const isText = (value) => typeof value === 'string';

function read(getText) {
  try {
    const saved = JSON.parse(getText());
    const modules = saved.modules.filter(isText).map((text, index) => newFile('module', `module-${index + 1}`, text));
    if (modules.length === 0) return undefined;
    const work = new Map([
      ...modules.map((file) => [file.id, file]),
      ['module', (modules[saved.active] ?? modules[0]).id],
      ...showing(newFile('data', 'data', isText(saved.data) ? saved.data : '')),
      ['query', isText(saved.query) ? saved.query : ''],
      ['strict', saved.strict !== false],
      ['content', CONTENTS.includes(saved.content) ? saved.content : 'config'],
    ]);
    return { work, time: Number(saved.time) || 0 };
  } catch {
    return undefined;
  }
}

/** What that release kept for this tab alone. */
export function releasedWorkOfTab() {
  const own = [read(() => sessionStorage.getItem(KEY)), read(() => history.state)].filter(Boolean);
  return own.sort((a, b) => b.time - a.time)[0]?.work;
}

export const releasedWork = () => read(() => localStorage.getItem(KEY))?.work;
