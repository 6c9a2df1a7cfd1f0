module.exports = {
  cacheDirectory: '<rootDir>/cache',
  testMatch: ['<rootDir>/*.spec.?(m)js'],
  transform: { '\\.(yang|yin)$': ['yang-ts/jest', { search: ['shared'] }], '\\.js$': 'babel-jest' },
};
