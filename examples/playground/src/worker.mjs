// Answers the page's questions. Each comes with the records that have changed since the one before.
import { completeInData, hoverInData } from 'yang-ts/generate';
import { formatOf } from './work/header.mjs';
import { baseFile, filesOf, setting, shownFile, withChanges } from './work/work.mjs';
import { Document } from './worker/document.mjs';
import { messageOf } from './worker/faults.mjs';
import { Modules } from './worker/modules.mjs';
import { runQuery } from './worker/query.mjs';
import { difference, encoded, SCHEMA_VIEWS } from './worker/views.mjs';

let work = new Map();
const cache = new Map();
let compilations = 0;

/** The last result under this name, if it was made from the same inputs. */
function cached(name, inputs, make) {
  const last = cache.get(name);
  if (last?.inputs.length !== inputs.length || inputs.some((input, index) => input !== last.inputs[index]))
    cache.set(name, { inputs, result: make() });
  return cache.get(name).result;
}

const settingsOf = (...names) => Object.fromEntries(names.map((name) => [name, setting(work, name)]));

function modules() {
  const files = filesOf(work, 'module');
  const settings = settingsOf('strict', 'lenientModules', 'featuresOff');
  return cached('modules', [...files, ...Object.values(settings)], () => {
    compilations++;
    return new Modules(files, settings);
  });
}

function documentOf(role, file, overrides) {
  const { registry } = modules();
  const settings = { ...settingsOf('content', 'unknown', 'at', 'operation'), ...overrides };
  const inputs = [registry, file, ...Object.values(settings)];
  return registry && cached(role, inputs, () => new Document(registry, file, settings));
}

const shown = () => documentOf('shown', shownFile(work, 'data'));

function base() {
  const file = baseFile(work);
  // The data that an edit applies to is not an edit itself.
  return file && documentOf('base', file, setting(work, 'content') === 'edit' && { content: 'detect' });
}

const QUESTIONS = {
  /** What concerns the modules alone is left out if the page has it from this `compilation`. */
  check(compilation) {
    const { faults, features, registry } = modules();
    const document = shown();
    return {
      compilation: compilations,
      modules: compilation === compilations ? undefined : { faults, features, isCompiled: Boolean(registry) },
      data: document && {
        faults: document.faults,
        content: document.options.content,
        contentName: document.contentName,
        answer: runQuery(document, setting(work, 'query')),
      },
    };
  },
  lint: () => modules().warnings,
  view(name, form) {
    const { registry } = modules();
    if (!registry) return undefined;
    if (name === 'diff') return difference(base(), shown(), form);
    return SCHEMA_VIEWS[name]?.(registry) ?? encoded(shown(), name);
  },
  complete(offset) {
    const [{ registry }, { text }] = [modules(), shownFile(work, 'data') ?? { text: '' }];
    return registry ? completeInData(registry, text, offset, { format: formatOf(text) }) : [];
  },
  hover(offset) {
    const [{ registry }, file] = [modules(), shownFile(work, 'data')];
    return registry && file && hoverInData(registry, file.text, offset, { format: formatOf(file.text) });
  },
};

self.onmessage = async ({ data: { id, changes, question, parameters } }) => {
  work = withChanges(work, changes);
  try {
    self.postMessage({ id, answer: await QUESTIONS[question](...parameters) });
  } catch (error) {
    self.postMessage({ id, failure: messageOf(error) });
  }
};
