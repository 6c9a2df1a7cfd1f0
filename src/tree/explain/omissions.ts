import type { Position, YangError } from '../../base/error';
import { quote } from '../../base/wording';
import type { Omission } from '../../schema/nodes';
import type { Type } from '../../types/type';

/** Only the file's name is given, since the error of the data has a long place of its own. */
function placeOf({ file, line }: Partial<Position>): string {
  return line === undefined ? '' : ` at ${file ? `${file.replace(/.*[\\/]/, '')}:` : 'line '}${line}`;
}

const because = (fault: YangError): string => `because of a fault${placeOf(fault)}: ${fault.reason}`;

/** The sentences that tell data why the schema lacks what it has. */
export function describeOmission(omission: Omission): string {
  switch (omission.kind) {
    case 'module':
      return `The module ${quote(omission.name)} was left out, ${because(omission.fault)}`;
    case 'node':
      return `This node was left out of the schema, ${because(omission.fault)}`;
    case 'statement':
      return `A statement that adds nodes here was left out, ${because(omission.fault)}`;
    case 'deviation':
      return `A deviation${placeOf(omission.deviation)} says that this node is not supported.`;
  }
}

function leftOutOf(type: Type | undefined): YangError | undefined {
  if (!type || type.leftOut) return type?.leftOut;
  if (type.base === 'leafref') return leftOutOf(type.target);
  return type.base === 'union' ? type.members.map(leftOutOf).find(Boolean) : undefined;
}

/** Says that a type has lost a part which might have taken a value, if it has. */
export function describeLostPart(type: Type | undefined): string | undefined {
  const fault = leftOutOf(type);
  return fault && `A part of the type was left out, ${because(fault)}`;
}
