const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const seeded = require('../support/random');
const { differences } = require('./differences');
const { decode, Generator } = require('./generator');
const { loadModules } = require('./schema');
const { Yanglint } = require('./yanglint');

/** What to ask yanglint about a document: its verdict, and if we accept it, its defaults and a reading of our XML. */
function requestsFor(document, id, save) {
  const { text, format, content, store } = document;
  const datastore = document.datastore && save(`${id}-datastore.xml`, document.datastore.text);
  const given = { document, content, datastore, file: save(`${id}.${format}`, text) };
  if (!store) return [{ ...given, step: 'given' }];
  // yanglint prints state as a retrieval does, with its defaults (RFC 6243 3.3).
  const ours = store.encode({ format: 'json', content: content === 'all' ? content : undefined });
  const xml = save(`${id}-ours.xml`, `${store.encode({ format: 'xml' })}\n`);
  return [
    { ...given, step: 'given', ours },
    { ...given, step: 'defaults', defaults: 'all', ours: store.encode({ format: 'json', defaults: 'all' }) },
    { ...given, step: 'our XML', file: xml, ours },
  ].map((request, index) => ({ ...request, output: `${id}-theirs-${index}.json` }));
}

/** The disagreements in one answer. Each fault of ours, and each difference in print, needs its own explanation. */
function disagreementsIn({ document, step, ours, output }, { valid, crashed, message }, schema, read) {
  if (crashed) return [];
  if (!valid) return document.store ? [{ kind: 'only we accept', step, message }] : [];
  if (!document.store) return document.errors.map((error) => ({ kind: 'only we refuse', step, error }));
  return differences(ours, read(output), schema, document.content).map((one) => ({ kind: 'print', step, ...one }));
}

/** Makes `count` documents for a set of modules, every second one mutated, and gives each its `disagreements`. */
function compareSet(corpus, names, count, seed) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'differential-'));
  const read = (file) => fs.readFileSync(path.join(folder, file), 'utf8');
  const save = (file, text) => {
    fs.writeFileSync(path.join(folder, file), text);
    return file;
  };
  try {
    const yanglint = new Yanglint(corpus, names, folder);
    const { registry, schema } = loadModules(corpus, yanglint.modules());
    const generator = new Generator({ registry, schema }, names, seeded(seed));
    const documents = Array.from({ length: count }, (_, index) => {
      const document = generator.next(index % 2 === 1);
      const { text, format, content, datastore } = document;
      const verdict = decode(registry, text, { format, content, datastore: datastore?.store });
      return { ...document, ...verdict, schema, disagreements: [] };
    });
    const requests = documents.flatMap((document, index) => requestsFor(document, index, save));
    yanglint.check(requests).forEach((answer, index) => {
      const { document, step } = requests[index];
      if (step === 'given') document.theirs = answer;
      else if (!document.theirs.valid) return;
      document.crashed ||= answer.crashed;
      document.disagreements.push(...disagreementsIn(requests[index], answer, schema, read));
    });
    return documents;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

module.exports = { compareSet };
