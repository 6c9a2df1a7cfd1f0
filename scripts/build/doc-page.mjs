// The script and the style of the page that `yang doc` writes, as text for src/generate/explore/doc.ts.
import { createHash } from 'node:crypto';
import { build } from 'esbuild';
import { root } from './output.mjs';

async function minified(entry) {
  const options = { absWorkingDir: root, bundle: true, minify: true, target: 'es2022', write: false };
  const { outputFiles } = await build({ entryPoints: [entry], ...options });
  return outputFiles[0].text;
}

const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

const [script, style] = await Promise.all(['page.ts', 'page.css'].map((file) => minified(`src/generate/view/${file}`)));

/** For esbuild's `define`. The policy lets the page run its own script and style, and fetch nothing. */
export const DOC_PAGE = {
  DOC_PAGE_SCRIPT: JSON.stringify(script),
  DOC_PAGE_STYLE: JSON.stringify(style),
  DOC_PAGE_POLICY: JSON.stringify(
    `default-src 'none'; img-src data:; script-src ${hashOf(script)}; style-src ${hashOf(style)}`,
  ),
};
