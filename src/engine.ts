// What the front ends (server, cli, composer, plugin and jest) may use of the layers below them, beside the public API.
// They import it as `#engine`, a name that only this package can resolve. The build puts this file in the same bundle
// as the main entry, so that both share one copy of every class and of all state. A front end that imports a value by a
// relative path gets a copy of its own instead. Keep this file a plain list of re-exports.

export { theOption } from './base/advice';
export { combine, schemaError } from './base/error';
export { checkInputSize, DEFAULT_LIMITS, guardingStack, isPastLimit, type Limits, toRaise } from './base/limits';
export { IS_NAME, splitName } from './base/names';
export { Offsets } from './base/offsets';
export { readModuleText, readText } from './base/text';
export { listNames, quote, spellingHint } from './base/wording';
export { Differ } from './codec/diff/differ';
export { editAsJson, editAsXml, writtenData } from './codec/diff/edit-conversion';
export { yangPatchOf } from './codec/diff/yang-patch';
export { type EditRequest, isEditRpc, readEditConfig, readEditElement } from './codec/edit-config/request';
export { encodeExcerpt } from './codec/encode';
export type { DataFormat, ProtocolFormat } from './codec/format/data-format';
export { type Source, sourceOf } from './codec/format/data-format';
export type { ProtocolData, QualifiedName } from './codec/format/protocol-data';
export { Prefixed, replaceIllegalCharacters } from './codec/format/protocol-data';
export type { RawNode } from './codec/format/raw-node';
export { detectFormat, FORMATS, isProtocolFormat, withFormat } from './codec/formats';
export { deviceError } from './codec/input/device-errors';
export { operationIn, pathInOption } from './codec/input/place-options';
export { readPatch } from './codec/patch/patch';
export { parseResourcePath } from './codec/patch/targets';
export { printContent } from './codec/xml/messages';
export { XmlReader } from './codec/xml/reader';
export { raiseRpcErrors } from './codec/xml/rpc-errors';
export { Declarations } from './codec/xml/values';
export { xpathToXml } from './codec/xml/xpath-text';
export { yamlFormat } from './codec/yaml/index';
export type { YamlPackage } from './codec/yaml/parser';
export { parseYaml } from './codec/yaml/parser';
export { AccessControl } from './datastore/access/access-control';
export { countReadable } from './datastore/access/readable';
export { readableEdits } from './datastore/access/readable-edits';
export type { Rights } from './datastore/access/rights';
export { NACM } from './datastore/access/rules';
export { transact } from './datastore/commit/commit';
export { Replica } from './datastore/commit/replica';
export { trial } from './datastore/commit/trial';
export type { Cursor } from './datastore/cursor';
export type { Datastore } from './datastore/datastore';
export { applyEdit, applyLooseEdit, type Edit } from './datastore/edit/edit';
export { applyEditConfig } from './datastore/edit/edit-config';
export { applyPatch, pointAt } from './datastore/edit/patch';
export { annotator } from './datastore/errors';
export type { Filter } from './datastore/read/filters/filter';
export { type FilterOptions, retrieveFiltered } from './datastore/read/filters/retrieve-filtered';
export { subtreeFilter } from './datastore/read/filters/subtree';
export { xpathFilter } from './datastore/read/filters/xpath';
export type { Readable } from './datastore/read/query';
export { findResource, isStored, resourceAt, storedAt } from './datastore/read/resource';
export { retrieve } from './datastore/read/retrieve';
export { SelectedDocument } from './datastore/read/selected-document';
export type { EditVerb } from './datastore/supervisor';
export { Candidate } from './datastore/versions/candidate';
export { CommittedVersion } from './datastore/versions/committed-version';
export { configChanges, hasPendingConfig } from './datastore/versions/config-changes';
export { lintModule } from './expression/lint';
export { mountedModulesOf } from './expression/mounted-modules';
export { faultsOf, importInOrder, moduleTextsOf, schemaOf, warningsSoFar } from './expression/registry';
export { runRules } from './lint/run';
export { chooseRules, type LintOptions } from './lint/styles';
export { openLive } from './model/live-data';
export { cursorOf, propertyOf } from './model/nodes/live';
export { callOperation, holdsLock } from './model/nodes/method';
export { cursorOfView } from './model/views/view';
export { diskFiles } from './node/files';
export { BUNDLED, NACM_FOLDER } from './node/folders';
export { yangKeyAbove } from './node/packages';
export {
  areSameKeys,
  type DataPath,
  hasInstances,
  isCollection,
  keysOf,
  type PathShape,
  type PathStep,
} from './path/data-path';
export { dataPathOfError, faultAt } from './path/errors';
export { type GnmiStep, splitGnmiPath } from './path/gnmi-path';
export { printIdentifier, readIdentifier } from './path/instance-identifier';
export { fitsOneLiteral, readKey, readPrefixedKey } from './path/keys';
export { patternAsXPath, routesOf } from './path/pattern';
export { readPlainXPath } from './path/plain-xpath';
export {
  printResourcePath,
  printResourceStep,
  resourceSteps,
  type Segment,
  splitResourcePath,
} from './path/resource-path';
export { printRestPath, printRestSteps, restSteps } from './path/rest-path';
export { readIfSound, readUriStep, type UriStep } from './path/uri-steps';
export { Loader } from './registry/loader';
export { findModule, readStatement } from './registry/sources/finder';
export type { ModuleRequest, SearchResult } from './registry/sources/request';
export { requestOf } from './registry/sources/request';
export { type ListedModule, Slips } from './registry/yang-library/items';
export { readLibrary } from './registry/yang-library/reader';
export { compileSchema } from './schema/compile/compile';
export { type Module, revisionOf, withImports } from './schema/link/module';
export { modulesWithMounted } from './schema/mounts';
export type { Schema, SchemaNode } from './schema/nodes';
export { DEFINITION_KEYWORDS, grammar, NODE_KEYWORDS } from './syntax/grammar';
export { textWarnings } from './syntax/module-text';
export type { Statement } from './syntax/statement';
export type { XmlElement } from './syntax/xml';
export { readXml } from './syntax/xml-parser';
export { escapeAttribute, escapeText, printContent as printInnerXml } from './syntax/xml-printer';
export { Builder } from './tree/edit/builder';
export { hasMembers, type Members } from './tree/input';
export { mountPointsOf } from './tree/shape/mount-points';
export type { Shape } from './tree/shape/shape';
export { Diagnostics } from './tree/validate/diagnostics';
export { unknownMember } from './tree/validate/faults';
export { Refusal } from './types/codec';
export { builtInTypeNames } from './types/derive';
