// The root of Node's bundle of the library. The main entry and `#engine` each export one of these two names.
export * as engine from './engine';
export { default as Yang } from './index';
