import type { LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';

/** A hook may run in a thread of its own, so this only hands the file to `require`, and shares its cache and errors. */
const load: LoadHook = (url, context, nextLoad) => {
  if (!/^file:[^?#]*\.(yang|yin)([?#]|$)/i.test(url)) return nextLoad(url, context);
  const required = `createRequire(import.meta.url)(${JSON.stringify(fileURLToPath(url))})`;
  const source = `import { createRequire } from 'node:module'; export default ${required};`;
  return { format: 'module', source, shortCircuit: true };
};

export { load };
