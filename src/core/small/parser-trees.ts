import type * as foreign from '../../syntax/foreign';
import { refuse } from './refusal';

export const fromParserTree: typeof foreign.fromParserTree = () => refuse('yang-parser');
export const scanWithYangParser: typeof foreign.scanWithYangParser = fromParserTree;
