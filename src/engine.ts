// What the front ends (server, cli, composer, plugin and jest) may use of the layers below them, beside the public API.
// They import it as `#engine`, a name that only this package can resolve. The build puts this file in the same bundle
// as the main entry, so that both share one copy of every class and of all state. A front end that imports a value by a
// relative path gets a copy of its own instead. Keep this file a plain list of re-exports.
export { schemaError } from './base/error';
export { isPastLimit, toRaise } from './base/limits';
export { readModuleText, readText } from './base/text';
export type { DataFormat, ProtocolFormat } from './codec/format/data-format';
export type { ProtocolData, QualifiedName } from './codec/format/protocol-data';
export { Prefixed, replaceIllegalCharacters } from './codec/format/protocol-data';
export { detectFormat, FORMATS, isProtocolFormat, withFormat } from './codec/formats';
export { yamlFormat } from './codec/yaml/index';
export type { YamlPackage } from './codec/yaml/parser';
export { parseYaml } from './codec/yaml/parser';
