// The core entry makes no edits, so nothing calls these.

import type * as splice from '../../tree/storage/splice';
import { refuse } from './refusal';

export const replaceValues: typeof splice.replaceValues = () => refuse('edits');
export const unspliced: typeof splice.unspliced = () => refuse('edits');
