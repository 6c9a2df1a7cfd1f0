import 'yang-ts';
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { load } from './loader';

/** Node 20 lacks it, and so do the types that we compile with. */
const { registerHooks } = Module as { registerHooks?: (hooks: { load: typeof load }) => void };

// Node 26 warns of `register`. Earlier versions keep it, since their two kinds of hooks do not mix well.
if (registerHooks && Number.parseInt(process.versions.node, 10) >= 26) registerHooks({ load });
else Module.register('./loader.mjs', pathToFileURL(__filename));
