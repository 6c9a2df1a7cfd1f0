import type { Fault, YangError } from '../base/error';
import type { DataPath } from './data-path';
import { printIdentifier } from './instance-identifier';

/** The members of a fault that say where in the data it is. */
export function faultAt(dataPath: DataPath): Pick<Fault, 'path' | 'dataPath'> {
  return { path: printIdentifier(dataPath) || '/', dataPath };
}

/**
 * The parsed form of an error's `path`, as far as that names nodes of the schema. An error that a user made has none.
 */
export function dataPathOfError({ dataPath }: YangError): DataPath | undefined {
  // `base/` lies below this folder, so it cannot name the type of the steps that it keeps.
  return dataPath as DataPath | undefined;
}
