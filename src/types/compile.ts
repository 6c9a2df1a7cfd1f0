import { binaryScalar } from './binary';
import type { Codec, TypeEnvironment } from './codec';
import { identityrefScalar } from './identityref';
import { bitsScalar, enumerationScalar } from './named';
import { numberScalar, numericScalar } from './numbers';
import { anyScalar, booleanScalar, customScalar, emptyScalar, instanceIdentifierScalar } from './plain';
import { asStored, CONVERTING, EXACT, type Leniency, type Scalar } from './scalar';
import { anyType, type ScalarType, scalarsOf } from './scalars';
import { stringScalar } from './strings';
import type { Type } from './type';
import { unionCodec } from './union';

function compileScalar(type: ScalarType, leniency: Leniency, env: TypeEnvironment): Scalar {
  switch (type.base) {
    case 'string':
      return stringScalar(type, leniency, env);
    case 'binary':
      return binaryScalar(type, leniency);
    case 'enumeration':
      return enumerationScalar(type, leniency, env);
    case 'bits':
      return bitsScalar(type, leniency, env);
    case 'identityref':
      return identityrefScalar(type, env);
    case 'instance-identifier':
      return instanceIdentifierScalar(env);
    case 'boolean':
      return booleanScalar(leniency);
    case 'empty':
      return emptyScalar(leniency);
    case 'number':
      return numberScalar(leniency);
    case 'any':
      return anyScalar;
    case 'custom':
      return customScalar(type);
    default:
      return numericScalar(type, leniency);
  }
}

/** Makes the checks and conversions of a type, in the dialect of `env`. */
export function compileType(type: Type, env: TypeEnvironment): Codec {
  const alternatives = scalarsOf(type);
  if (alternatives.length > 1) {
    return unionCodec(type, alternatives, env, (member, leniency) => compileScalar(member, leniency, env));
  }
  const only = alternatives[0] ?? anyType;
  const { read, readText, present = asStored } = compileScalar(only, env.strict ? EXACT : CONVERTING, env);
  return { read, readText, present, typeOf: () => only };
}
