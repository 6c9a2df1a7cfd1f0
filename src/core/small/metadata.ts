import type * as annotations from '../../tree/edit/annotations';
import type * as defaultTags from '../../tree/edit/default-tags';
import { refuse } from './refusal';

export { metadataMembers } from '../../tree/edit/annotations';
export { isDefault } from '../../tree/edit/default-tags';

export const readMetadata: typeof annotations.readMetadata = () => refuse('metadata in documents');

/** No metadata was read, so none has a tag. */
export const applyDefaultTags: typeof defaultTags.applyDefaultTags = (_branch, metadata) => metadata;
