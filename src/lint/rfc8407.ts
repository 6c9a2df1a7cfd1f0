import { enumDescription } from './rfc8407/definitions/enum-description';
import { identifierCase } from './rfc8407/definitions/identifier-case';
import { identifierLength } from './rfc8407/definitions/identifier-length';
import { ietfDeviation } from './rfc8407/definitions/ietf-deviation';
import { localAugment } from './rfc8407/definitions/local-augment';
import { missingDescription } from './rfc8407/definitions/missing-description';
import { repeatedDeviation } from './rfc8407/definitions/repeated-deviation';
import { repeatedParentName } from './rfc8407/definitions/repeated-parent-name';
import { statedDefault } from './rfc8407/definitions/stated-default';
import { unionOrder } from './rfc8407/definitions/union-order';
import { fileName } from './rfc8407/header/file-name';
import { ietfCopyright } from './rfc8407/header/ietf-copyright';
import { ietfNamespace } from './rfc8407/header/ietf-namespace';
import { importReference } from './rfc8407/header/import-reference';
import { importRevision } from './rfc8407/header/import-revision';
import { missingHeader } from './rfc8407/header/missing-header';
import { moduleName } from './rfc8407/header/module-name';
import { normativeExample } from './rfc8407/header/normative-example';
import { oldYangVersion } from './rfc8407/header/old-yang-version';
import { repeatedImport } from './rfc8407/header/repeated-import';
import { revisionOrder } from './rfc8407/header/revision-order';
import { revisionReference } from './rfc8407/header/revision-reference';
import { submoduleRevision } from './rfc8407/header/submodule-revision';
import { avoidAnyxml } from './rfc8407/nodes/avoid-anyxml';
import { conditionalKey } from './rfc8407/nodes/conditional-key';
import { defaultPrefix } from './rfc8407/nodes/default-prefix';
import { emptyType } from './rfc8407/nodes/empty-type';
import { keysFirst } from './rfc8407/nodes/keys-first';
import { mandatoryTopNode } from './rfc8407/nodes/mandatory-top-node';
import { stateTree } from './rfc8407/nodes/state-tree';
import { identityEquality } from './rfc8407/xpath/identity-equality';
import { identityPrefix } from './rfc8407/xpath/identity-prefix';
import { pathPrefix } from './rfc8407/xpath/path-prefix';
import { whenReadsItself } from './rfc8407/xpath/when-reads-itself';
import { xpathAxis } from './rfc8407/xpath/xpath-axis';
import { xpathFunction } from './rfc8407/xpath/xpath-function';
import { xpathInt64 } from './rfc8407/xpath/xpath-int64';
import { xpathOrder } from './rfc8407/xpath/xpath-order';
import type { Rule } from './subject/rule';

/** The guidelines of RFC 8407 that a program can check. */
export const RFC_8407: readonly Rule[] = [
  moduleName,
  ietfNamespace,
  ietfCopyright,
  missingHeader,
  revisionReference,
  revisionOrder,
  submoduleRevision,
  fileName,
  oldYangVersion,
  importReference,
  importRevision,
  repeatedImport,
  normativeExample,
  missingDescription,
  enumDescription,
  identifierLength,
  identifierCase,
  repeatedParentName,
  statedDefault,
  unionOrder,
  localAugment,
  ietfDeviation,
  repeatedDeviation,
  mandatoryTopNode,
  conditionalKey,
  keysFirst,
  emptyType,
  avoidAnyxml,
  stateTree,
  defaultPrefix,
  pathPrefix,
  xpathFunction,
  xpathAxis,
  xpathOrder,
  xpathInt64,
  identityEquality,
  identityPrefix,
  whenReadsItself,
];
