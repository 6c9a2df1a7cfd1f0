// Only lenient modules are scanned and linked late, and the small core refuses those before it gets here.
import type * as mentions from '../../schema/compile/mentions';
import type * as folded from '../../syntax/folded';
import { refuse } from './refusal';

const refuseLenientModules = (): never => refuse('lenient modules');

export const FOLDED_KEYWORDS: typeof folded.FOLDED_KEYWORDS = new Set();

export const modulesThatMayReachOut: typeof mentions.modulesThatMayReachOut = refuseLenientModules;

export class Folder {
  constructor() {
    refuseLenientModules();
  }
}

export const LateResolver = Folder;
