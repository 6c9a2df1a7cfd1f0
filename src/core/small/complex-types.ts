import type * as complexTypes from '../../schema/link/complex-types';
import { refuse } from './refusal';

const OF_COMPLEX_TYPES = /^(complex-type|instance)/;

const refuseComplexTypes = (): never => refuse('complex types');

export const checkComplexTypes: typeof complexTypes.checkComplexTypes = ({ sources }) => {
  const meanings = sources.flatMap((source) => [...source.meanings.values()]);
  if (meanings.some((meaning) => OF_COMPLEX_TYPES.test(meaning))) refuseComplexTypes();
};

export class Instances {
  constructor() {
    refuseComplexTypes();
  }
}
