import { configAndState } from './openconfig/structure/config-and-state';
import { keyReference } from './openconfig/structure/key-reference';
import { keylessList } from './openconfig/structure/keyless-list';
import { leafNameClash } from './openconfig/structure/leaf-name-clash';
import { listContainer } from './openconfig/structure/list-container';
import { listNameClash } from './openconfig/structure/list-name-clash';
import { topGrouping } from './openconfig/structure/top-grouping';
import { enumCase } from './openconfig/text/enum-case';
import { groupingName } from './openconfig/text/grouping-name';
import { identityCase } from './openconfig/text/identity-case';
import { lineLength } from './openconfig/text/line-length';
import { openconfigName } from './openconfig/text/openconfig-name';
import { openconfigNamespace } from './openconfig/text/openconfig-namespace';
import { openconfigPrefix } from './openconfig/text/openconfig-prefix';
import { openconfigVersion } from './openconfig/text/openconfig-version';
import { posixPattern } from './openconfig/text/posix-pattern';
import { quotedKey } from './openconfig/text/quoted-key';
import { avoidChoice } from './openconfig/usage/avoid-choice';
import { avoidDefault } from './openconfig/usage/avoid-default';
import { avoidFeature } from './openconfig/usage/avoid-feature';
import { avoidPresence } from './openconfig/usage/avoid-presence';
import { relativePath } from './openconfig/usage/relative-path';
import { simpleXpath } from './openconfig/usage/simple-xpath';
import { identifierCase } from './rfc8407/definitions/identifier-case';
import { identifierLength } from './rfc8407/definitions/identifier-length';
import { localAugment } from './rfc8407/definitions/local-augment';
import { missingDescription } from './rfc8407/definitions/missing-description';
import { statedDefault } from './rfc8407/definitions/stated-default';
import { fileName } from './rfc8407/header/file-name';
import { missingHeader } from './rfc8407/header/missing-header';
import { revisionOrder } from './rfc8407/header/revision-order';
import { revisionReference } from './rfc8407/header/revision-reference';
import { submoduleRevision } from './rfc8407/header/submodule-revision';
import { mandatoryTopNode } from './rfc8407/nodes/mandatory-top-node';
import type { Rule } from './subject/rule';

/** The rules of OpenConfig's style guide that a program can check, with those of the IETF that it adopts. */
export const OPENCONFIG: readonly Rule[] = [
  missingHeader,
  revisionReference,
  revisionOrder,
  submoduleRevision,
  fileName,
  missingDescription,
  identifierLength,
  identifierCase,
  statedDefault,
  localAugment,
  mandatoryTopNode,
  openconfigName,
  openconfigPrefix,
  openconfigNamespace,
  openconfigVersion,
  lineLength,
  enumCase,
  identityCase,
  groupingName,
  quotedKey,
  posixPattern,
  avoidDefault,
  avoidPresence,
  avoidFeature,
  avoidChoice,
  simpleXpath,
  relativePath,
  topGrouping,
  keyReference,
  listContainer,
  keylessList,
  configAndState,
  listNameClash,
  leafNameClash,
];
