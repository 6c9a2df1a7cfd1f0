import type { LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';

/**
 * Hooks run in a thread of their own, so this only hands the file to `require`, whose cache and errors it then shares.
 */
const load: LoadHook = (url, context, nextLoad) => {
  if (!/^file:[^?#]*\.(yang|yin)([?#]|$)/i.test(url)) return nextLoad(url, context);
  const required = `createRequire(import.meta.url)(${JSON.stringify(fileURLToPath(url))})`;
  const source = `import { createRequire } from 'node:module'; export default ${required};`;
  return { format: 'module', source, shortCircuit: true };
};

export { load };
