import type { Registry } from 'yang-ts';
import { escapeText } from '../../syntax/xml-printer';
import type { Catalog } from '../catalog/catalog';
import { pack } from '../catalog/packing';
import { badOption, checkOptionNames } from '../shared/input';
import { withinStack } from '../shared/stack';
import { catalogOf } from './describe';

// The build puts these in, from src/generate/view. See scripts/build/doc-page.mjs.
declare const DOC_PAGE_SCRIPT: string;
declare const DOC_PAGE_STYLE: string;
declare const DOC_PAGE_POLICY: string;

export interface DocOptions {
  /** The modules whose nodes are shown, with the nodes above and below them. If omitted, all implemented modules. */
  readonly modules?: string | readonly string[] | undefined;
  /** The heading of the page. If omitted, it is made of the modules' names. */
  readonly title?: string | undefined;
}

const MOST_IN_TITLE = 3;

function titleOf({ modules }: Catalog): string {
  if (modules.length === 0 || modules.length > MOST_IN_TITLE) return `${modules.length} YANG modules`;
  return modules.map(({ name }) => name).join(', ');
}

/** One HTML page that needs no other file: a tree that folds and is searched, with the details of each node. */
export function doc(registry: Registry, options: DocOptions = {}): string {
  checkOptionNames(options, ['modules', 'title']);
  const catalog = catalogOf(registry, options.modules);
  const { title = titleOf(catalog) } = options;
  if (typeof title !== 'string') throw badOption(title, 'text as "title"');
  // Without "<", no text of a module can end the element or open a comment in it.
  const data = JSON.stringify(withinStack(() => pack(catalog))).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${DOC_PAGE_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeText(title)}</title>
<link rel="icon" href="data:,">
<style>${DOC_PAGE_STYLE}</style>
</head>
<body>
<h1>${escapeText(title)}</h1>
<main><noscript>This page needs JavaScript to draw its tree.</noscript></main>
<script type="application/json" id="catalog">${data}</script>
<script>${DOC_PAGE_SCRIPT}</script>
</body>
</html>
`;
}
