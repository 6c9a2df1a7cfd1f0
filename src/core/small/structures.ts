import type * as choosing from '../../registry/structures';
import type * as structures from '../../schema/extensions/structures';
import { refuse } from './refusal';

const refuseStructures = (): never => refuse('yang-data and structures');

export const templatesOf: typeof structures.templatesOf = (implemented) => {
  const meanings = [...implemented.values()].flatMap(({ sources }) =>
    sources.flatMap((one) => [...one.meanings.values()]),
  );
  return meanings.some((meaning) => /yang-data|structure/.test(meaning)) ? refuseStructures() : [];
};

export const yangDataIsOneContainer: typeof structures.yangDataIsOneContainer = refuseStructures;

export const structureFor: typeof choosing.structureFor = (_schema, _document, options) =>
  options?.structure === undefined ? undefined : refuseStructures();
