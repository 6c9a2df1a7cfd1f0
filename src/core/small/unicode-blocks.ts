import type * as blocks from '../../types/pattern/blocks';
import { refuse } from './refusal';

export const blockRanges: typeof blocks.blockRanges = (name) => refuse(`Unicode blocks in patterns, such as Is${name}`);
