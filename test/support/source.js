require('tsx/cjs');

/** Loads one file of src/, for tests of a layer that the package does not export. */
module.exports = (file) => require(`../../src/${file}.ts`);
