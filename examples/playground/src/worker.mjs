import { compileModules, decodeData, runQuery } from './analysis.mjs';

let schema = {};
let document = {};

self.onmessage = ({ data: work }) => {
  const schemaKey = JSON.stringify([work.modules, work.strict]);
  if (schema.key !== schemaKey) {
    schema = { key: schemaKey, ...compileModules(work) };
    document = {};
  }
  const documentKey = `${work.content} ${work.data}`;
  if (schema.registry && document.key !== documentKey)
    document = { key: documentKey, ...decodeData(schema.registry, work) };
  self.postMessage({
    compiled: Boolean(schema.registry),
    faults: [...schema.faults, ...(document.faults ?? [])],
    views: { ...schema.views, ...document.views },
    answer: document.store && runQuery(document.store, work.query),
  });
};
