const { testRows } = require('./compare');

const pairs = (order) => Array.from({ length: 30 }, (_, i) => `(${order(`a = ${i}`, `b = ${i}`)})`).join(' or ');

testRows([
  [
    'patterns with too many states get the safe verdict',
    'leaf a { type string { pattern "«[ab]*a[ab]{30}→(a|b)*a(a|b){30}»"; } }',
    '!pattern-changed?',
  ],
  [
    'a condition with too many terms gets the safe verdict',
    `container c { must "«${pairs((a, b) => `${a} and ${b}`)}→${pairs((a, b) => `${a} and ${b} and true()`)}»"; }`,
    '!must-changed?',
  ],
]);
