// Compares our verdicts and printed data with yanglint's, on documents generated from published modules.
//   node test/differential/run.js [--documents N] [--seed S] [--only REGEX] [--corpus FOLDER] [--keep FOLDER]
// --only picks sets by module name, and leaves their documents as they are. --keep saves the unexplained documents.
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { compareSet } = require('./compare');
const rules = require('./explained');
const allSets = require('./sets');

const CORPUS = path.join(__dirname, '../../../shared/corpus');

const CRASHED = 'not compared, as yanglint crashed';
/** The share of documents that may go without an answer from yanglint. */
const MOST_CRASHES = 0.01;

function describe({ kind, step, message, error, path, ours, theirs }) {
  const detail =
    message ?? error?.message ?? `${path}: we print ${JSON.stringify(ours)}, yanglint ${JSON.stringify(theirs)}`;
  return `${kind} (${step}): ${detail.trim().replaceAll('\n', ' ')}`;
}

/** Gives `tables` of counts, the `modules` that had data, and the documents that disagree for no known reason. */
function run({ documents: total, seed, only = '', corpus = CORPUS, sets = allSets }) {
  const tables = {};
  const count = (table, row) => {
    tables[table] ??= {};
    tables[table][row] = (tables[table][row] ?? 0) + 1;
  };
  const modules = new Set();
  const unexplained = [];
  sets.forEach((names, setIndex) => {
    if (!new RegExp(only).test(names.join(' '))) return;
    const share = 2 * Math.ceil(total / sets.length / 2);
    compareSet(path.resolve(corpus), names, share, seed * 1000 + setIndex).forEach((document, index) => {
      const { store, errors, theirs, mutation, nodes, content, format } = document;
      const verdict = store ? 'valid' : 'invalid';
      count('Documents', 'all');
      if (document.crashed) count('Documents', CRASHED);
      count('Documents', `${mutation === 'none' ? 'unmutated' : 'mutated'}, ${verdict}`);
      count('Verdicts', `we: ${verdict}, yanglint: ${theirs.crashed ? 'crashed' : theirs.valid ? 'valid' : 'invalid'}`);
      count('Contents', `${content} in ${format}, ${verdict}`);
      count('Mutations', `${mutation}, ${verdict}`);
      if (store)
        count(
          'Nodes in valid documents',
          ['0 to 9', '10 to 49', '50 or more'][(nodes.length > 9) + (nodes.length > 49)],
        );
      for (const code of new Set(errors.map((error) => error.code))) count('Our error codes', code);
      for (const node of store ? nodes : []) modules.add(node.module);

      const ruleFor = (one) => rules.find((rule) => rule.kind === one.kind && rule.explains(one, document));
      for (const rule of new Set(document.disagreements.map(ruleFor))) {
        count('Documents that disagree', rule ? `${rule.name} (${rule.rfc})` : 'UNEXPLAINED');
      }
      const reasons = document.disagreements.filter((one) => !ruleFor(one)).map(describe);
      const { text, datastore } = document;
      const id = `${names[0]}-${index}`;
      if (reasons.length > 0)
        unexplained.push({ id, content, format, mutation, text, datastore: datastore?.text, reasons });
    });
  });
  const { all = 0, [CRASHED]: crashes = 0 } = tables.Documents ?? {};
  return { tables, modules, unexplained, passed: unexplained.length === 0 && crashes < all * MOST_CRASHES };
}

function main() {
  const names = ['documents', 'seed', 'only', 'corpus', 'keep'];
  const { values } = parseArgs({ options: Object.fromEntries(names.map((name) => [name, { type: 'string' }])) });
  const [documents, seed] = [Number(values.documents ?? 5000), Number(values.seed ?? 1)];
  if (!Number.isInteger(documents) || !Number.isInteger(seed))
    throw new Error('--documents and --seed take whole numbers.');
  const { tables, modules, unexplained, passed } = run({ ...values, documents, seed });
  if (values.keep) fs.mkdirSync(values.keep, { recursive: true });
  for (const { id, content, format, mutation, text, datastore, reasons } of unexplained) {
    console.log(`FAIL ${id}.${format}, ${content}, mutation: ${mutation}\n    ${reasons.slice(0, 3).join('\n    ')}`);
    if (values.keep) fs.writeFileSync(path.join(values.keep, `${id}.${format}`), text);
    if (values.keep && datastore) fs.writeFileSync(path.join(values.keep, `${id}-datastore.xml`), datastore);
  }
  for (const [title, rows] of Object.entries(tables)) {
    console.log(title);
    for (const row of Object.keys(rows).sort()) console.log(`${String(rows[row]).padStart(7)}  ${row}`);
  }
  console.log(
    `${modules.size} modules had valid data. ${unexplained.length} unexplained. ${Math.round(process.uptime())} s.`,
  );
  process.exitCode = passed ? 0 : 1;
}

if (require.main === module) main();

module.exports = { run };
