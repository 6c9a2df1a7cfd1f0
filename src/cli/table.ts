import type { FlagName } from './shared/flags';
import type { Invocation } from './shared/invocation';

export interface Command {
  readonly summary: string;
  readonly operands: string;
  /** Besides `--json` and `--help`, which every command has. */
  readonly flags: readonly FlagName[];
  readonly examples: readonly string[];
  /** `run` gives the text to write. A command that gives none is a check, whose result is its report. */
  load(): Promise<{ run(invocation: Invocation): Promise<string | undefined> }>;
}

const SCHEMA: FlagName[] = [
  'path',
  'features',
  'device',
  'ext-data',
  'lenient-modules',
  'module-warnings',
  'lenient',
  'limit',
];
const READING: FlagName[] = [...SCHEMA, 'type', 'unknown', 'at', 'operation', 'request'];
const DATA: FlagName[] = [...READING, 'operational', 'structure'];
const LOGIN: FlagName[] = ['identity', 'known-hosts', 'fingerprint', 'accept-new', 'ca', 'certificate', 'insecure'];
const REMOTE: FlagName[] = [...LOGIN, 'timeout', 'path', 'limit'];

export const COMMANDS: Readonly<Record<string, Command>> = {
  lint: {
    summary: 'Check modules, or every module in a folder',
    operands: 'MODULE|FOLDER...',
    flags: [...SCHEMA, 'style', 'disable', 'fail-on-warnings', 'format', 'output'],
    examples: [
      'router.yang',
      '-p vendor models/',
      '--style rfc8407 --disable import-reference --fail-on-warnings models/',
      '-f sarif -o lint.sarif models/',
    ],
    load: () => import('./commands/lint.js'),
  },
  format: {
    summary: 'Lay out modules in place, and keep their comments',
    operands: 'FILE|FOLDER...',
    flags: ['check', 'limit'],
    examples: ['router.yang', '--check models/', '- < router.yang'],
    load: () => import('./commands/format.js'),
  },
  compat: {
    summary: 'Tell whether new revisions may replace the old, by RFC 7950 section 11',
    operands: 'OLD NEW',
    flags: ['path', 'allow', 'lenient-modules', 'module-warnings', 'lenient', 'limit', 'output'],
    examples: ['v1/router.yang v2/router.yang', '--lenient-modules --allow revision-missing release-1/ release-2/'],
    load: () => import('./commands/compat.js'),
  },
  validate: {
    summary: 'Check data files, and report every fault',
    operands: 'MODULE... DATA...',
    flags: [...DATA, 'default-operation'],
    examples: ['router.yang site-a.json site-b.yaml', '-p models -t data ietf-interfaces - < state.xml'],
    load: () => import('./commands/validate.js'),
  },
  convert: {
    summary: 'Convert data to json, xml or yaml, or a module to yang or yin',
    operands: '-f FORMAT MODULE... [DATA]',
    flags: [...DATA, 'format', 'defaults', 'output'],
    examples: ['-f xml router.yang site.json', '-d all -o full.yaml router.yang site.json', '-f yin router.yang'],
    load: () => import('./commands/convert.js'),
  },
  tree: {
    summary: 'Draw the RFC 8340 diagram of modules',
    operands: 'MODULE...',
    flags: [...SCHEMA, 'depth', 'from', 'groupings', 'uses', 'line-length', 'output'],
    examples: ['router.yang', '-p models --from /interfaces/interface --depth 2 ietf-interfaces'],
    load: () => import('./commands/tree.js'),
  },
  sample: {
    summary: 'Write an example document as json, xml or yaml',
    operands: 'MODULE...',
    flags: [...SCHEMA, 'format', 'type', 'from', 'depth', 'mandatory', 'output'],
    examples: ['-f yaml router.yang', '--mandatory --from /interfaces/interface ietf-interfaces iana-if-type'],
    load: () => import('./commands/sample.js'),
  },
  paths: {
    summary: 'List each node with its kind, access and type',
    operands: 'MODULE...',
    flags: [...SCHEMA, 'output'],
    examples: ['router.yang', '--json -F router: router.yang'],
    load: () => import('./commands/paths.js'),
  },
  search: {
    summary: 'Find nodes by name, type and description, best first',
    operands: 'WORDS MODULE...',
    flags: [...SCHEMA, 'max', 'output'],
    examples: ['mtu router.yang', "--max 5 --device hello.xml 'bgp neighbor hold time'"],
    load: () => import('./commands/search.js'),
  },
  doc: {
    summary: 'Write one HTML page with a tree that folds and is searched',
    operands: 'MODULE...',
    flags: [...SCHEMA, 'title', 'output'],
    examples: ['-o router.html router.yang', "--title 'Core routers' -o core.html --device hello.xml"],
    load: () => import('./commands/doc.js'),
  },
  find: {
    summary: 'Query a data file with XPath or a gNMI path',
    operands: 'XPATH MODULE... DATA',
    flags: [...DATA, 'output'],
    examples: ["'//port[mtu > 1500]/name' router.yang site.json", "'count(//port)' router.yang site.xml"],
    load: () => import('./commands/find.js'),
  },
  diff: {
    summary: 'Show what changed between two data files, as text, json (a YANG Patch), edit-config or gnmi',
    operands: 'MODULE... OLD NEW',
    flags: [...READING, 'format', 'ignore', 'exit-code', 'default-operation', 'output'],
    examples: [
      'router.yang old.json new.xml',
      '-t getconfig -f edit-config router.yang running.xml site.yaml',
      '--exit-code --ignore /router/port/speed router.yang running.xml site.yaml',
    ],
    load: () => import('./commands/diff.js'),
  },
  patch: {
    summary: 'Apply a YANG Patch or an edit-config to a data file',
    operands: 'MODULE... DATA PATCH',
    flags: [...READING, 'format', 'defaults', 'default-operation', 'output'],
    examples: ['-o site.json router.yang site.json change.json', '-t getconfig router.yang running.xml edit.xml'],
    load: () => import('./commands/patch.js'),
  },
  pull: {
    summary: "Save a device's modules and configuration, over NETCONF or RESTCONF",
    operands: 'URL [FOLDER]',
    flags: [...REMOTE, 'format'],
    examples: ['netconf://admin@router', '-f yaml --ca ca.pem https://admin@router/restconf sites/router'],
    load: () => import('./commands/pull.js'),
  },
  push: {
    summary: "Check a data file, show how it differs from a device's configuration, and send the difference",
    operands: 'URL DATA',
    flags: [
      ...REMOTE,
      'modules',
      'yes',
      'dry-run',
      'replace',
      'confirm-within',
      'save',
      'force',
      'delete-unread',
      'discard-candidate',
      'no-check',
    ],
    examples: [
      'netconf://admin@router router/config.json',
      '--yes --confirm-within 60 netconf://admin@router site.yaml',
    ],
    load: () => import('./commands/push.js'),
  },
  types: {
    summary: 'Write TypeScript declarations',
    operands: 'MODULE|FOLDER...',
    flags: [...SCHEMA, 'beside', 'output'],
    examples: ['-o router.d.ts router.yang', '--beside models/'],
    load: () => import('./commands/types.js'),
  },
  'json-schema': {
    summary: 'Write a JSON Schema (2020-12) for the RFC 7951 form',
    operands: 'MODULE...',
    flags: [...SCHEMA, 'type', 'output'],
    examples: ['-o router.schema.json router.yang'],
    load: () => import('./commands/json-schema.js'),
  },
  compose: {
    summary: 'Infer a module from sample data in JSON or YAML',
    operands: 'DATA',
    flags: ['name', 'limit', 'format', 'output'],
    examples: ['--name router -o router.yang sample.json'],
    load: () => import('./commands/compose.js'),
  },
  lsp: {
    summary: 'Serve an editor as a language server, on standard input and output',
    operands: '',
    flags: ['stdio', 'clientProcessId'],
    examples: [''],
    load: () => import('./commands/lsp.js'),
  },
  serve: {
    summary: 'Serve modules over REST, RESTCONF, NETCONF and websockets, from a database',
    operands: 'MODULE...',
    flags: [
      ...SCHEMA,
      'port',
      'host',
      'store',
      'data',
      'bind',
      'tls-cert',
      'tls-key',
      'body-limit',
      'binding-timeout',
      'allow-host',
      'allow-origin',
      'netconf-port',
      'host-key',
      'authorized-keys',
      'users',
      'nacm',
      'recovery-user',
      'insecure',
      'metrics',
      'metrics-path',
    ],
    examples: ['router.yang', '--port 8080 --store site.db --data site.json --bind router.js router.yang'],
    load: () => import('./commands/serve.js'),
  },
  'hash-password': {
    summary: 'Hash a password for the file of users, from a prompt or standard input',
    operands: '',
    flags: [],
    examples: ['', '< password.txt'],
    load: () => import('./commands/hash-password.js'),
  },
  store: {
    summary: "Back up, export, import or migrate a server's store",
    operands: 'backup FILE | export [MODULE...] | import [MODULE...] DATA|BACKUP | migrate MODULE...',
    flags: [...SCHEMA, 'store', 'nacm', 'dry-run', 'script', 'patch', 'unknown', 'format', 'output'],
    examples: [
      'backup --store site.db monday.db',
      'import --store site.db monday.db',
      'export --store site.db -o site.json',
      'import --store site.db router.yang site.json',
      'migrate --store site.db --dry-run --script rename.js router.yang',
    ],
    load: () => import('./commands/store.js'),
  },
};
