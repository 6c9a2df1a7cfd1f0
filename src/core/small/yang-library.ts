import type * as writer from '../../registry/yang-library/writer';
import type * as catalogue from '../catalogue';
import { refuse } from './refusal';

export { LIBRARY } from '../../registry/yang-library/writer';

const refuseLibrary = (): never => refuse('the data of ietf-yang-library');

export const inventoryOf: typeof writer.inventoryOf = refuseLibrary;
export const libraryData: typeof writer.libraryData = refuseLibrary;
export const catalogueProviders: typeof catalogue.catalogueProviders = refuseLibrary;
