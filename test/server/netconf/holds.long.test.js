const { test } = require('node:test');
const { holdsOutliveNoServer } = require('../../support/holds');

test('on SQLite, locks and unconfirmed commits end with a server that is killed', (t) =>
  holdsOutliveNoServer(t, 'held.db'));
