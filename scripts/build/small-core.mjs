// What keeps a browser's app with `yang-ts/core` within 90 kB. `yang-ts/core/full` leaves nothing out.
import path from 'node:path';
import { root } from './output.mjs';

const FOLDER = path.join(root, 'src/core/small');

/** Each stand-in of src/core/small/, with the files of src/ whose place it takes. */
const STAND_INS = {
  'complex-types': ['schema/extensions/instances', 'schema/link/complex-types'],
  edits: ['tree/storage/editable-tree'],
  explanations: [
    'schema/omissions',
    'tree/explain/leafrefs',
    'tree/explain/omissions',
    'tree/explain/unknown-members',
    'tree/explain/values',
    'types/expectations',
  ],
  folding: ['schema/compile/mentions', 'schema/link/late', 'syntax/folded'],
  'guessed-encodings': ['base/text', 'syntax/module-text'],
  lint: ['lint/default-rules'],
  'key-index': ['tree/storage/key-index'],
  metadata: ['tree/edit/annotations', 'tree/edit/default-tags'],
  mounts: [
    'schema/draft/mount-points',
    'schema/mounted-paths',
    'schema/mounts',
    'tree/shape/mount-layout',
    'tree/xpath/mount-host',
  ],
  'parser-trees': ['syntax/foreign'],
  pieces: ['base/snippet', 'codec/output/utf8-writer'],
  placement: ['codec/input/placement', 'tree/edit/fragment', 'tree/edit/message'],
  recursion: ['schema/draft/recursion', 'schema/link/recursive-uses'],
  sets: ['registry/module-set', 'registry/set-workspace'],
  shortcuts: ['codec/json/loader', 'tree/edit/top-checks', 'tree/xpath/entry-groups'],
  structures: ['registry/structures', 'schema/extensions/structures'],
  'unicode-blocks': ['types/pattern/blocks'],
  xml: ['codec/xml/index', 'schema/link/yin', 'syntax/yin-reader'],
  'yang-library': ['core/catalogue', 'registry/yang-library/writer'],
};

export const SMALL_CORE_MODULES = ['ietf-inet-types', 'ietf-yang-types'];

const standInByFile = new Map(
  Object.entries(STAND_INS).flatMap(([name, files]) =>
    files.map((file) => [path.join(root, 'src', file), path.join(FOLDER, `${name}.ts`)]),
  ),
);

/** A plugin for esbuild. Only a stand-in can still import from a file that it replaces. */
export const useStandIns = {
  name: 'use-stand-ins',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ importer, resolveDir, path: specifier }) => {
      const standIn = standInByFile.get(path.resolve(resolveDir, specifier));
      return standIn && standIn !== importer ? { path: standIn } : undefined;
    });
  },
};
