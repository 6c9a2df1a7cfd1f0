import { parseArgs } from 'node:util';
import { UsageError } from '../../front/usage';

interface Flag {
  readonly short?: string;
  /** What the help calls its value. A flag without one is a switch. */
  readonly value?: string;
  readonly multiple?: boolean;
  readonly help: string;
}

const FLAGS = {
  path: { short: 'p', value: 'DIR', multiple: true, help: 'Find modules here and in subfolders (also YANG_MODPATH)' },
  features: {
    short: 'F',
    value: 'MODULE:A,B',
    multiple: true,
    help: 'Features on: "MODULE:" for none, "MODULE:*" for all',
  },
  device: { value: 'FILE', help: "The modules and features of a device's YANG library or <hello>" },
  'ext-data': {
    short: 'x',
    value: 'FILE',
    help: 'Mount the schemas that its schema-mounts and YANG libraries describe',
  },
  'lenient-modules': { help: 'Make faults in modules warnings, as --device does. Data stays strict' },
  'module-warnings': { help: 'List the faults that lenient modules let pass, and not only their count' },
  lenient: { help: 'Let the slips pass that yang-js lets pass' },
  limit: { value: 'NAME=N', multiple: true, help: 'Raise or lower a limit, as in dataDepth=2000' },
  type: { short: 't', value: 'KIND', help: 'config (default), data or all, get, getconfig, edit, rpc, reply, notif' },
  operational: { short: 'O', value: 'FILE', help: 'The data that an rpc, reply or notification refers to' },
  unknown: { value: 'MODE', help: 'What becomes of unknown nodes and attributes: error, or drop with a warning' },
  at: { value: 'PATH', help: 'The parent of the nodes in a fragment' },
  operation: { value: 'PATH', help: 'The rpc or action that a reply answers' },
  request: { short: 'R', value: 'FILE', help: 'The request that a reply answers, in place of --operation' },
  structure: { value: 'MODULE:NAME', help: 'The yang-data or structure that the data is a document of' },
  format: { short: 'f', value: 'FORMAT', help: 'The format to write' },
  defaults: {
    short: 'd',
    value: 'MODE',
    help: 'The defaults to write: explicit (default), all, trim or report-all-tagged',
  },
  'default-operation': { value: 'OPERATION', help: 'For an edit-config: merge (default), replace or none' },
  ignore: {
    value: 'PATH',
    multiple: true,
    help: 'Do not compare these nodes, as in /interfaces/interface[name=*]/mtu',
  },
  'exit-code': { help: 'Exit with 1 if the files differ' },
  allow: { value: 'NAME', multiple: true, help: 'Do not count the changes of this name as breaking' },
  depth: { value: 'N', help: 'Show this many levels' },
  from: { short: 'P', value: 'PATH', help: 'Show only the node at this path, and what is below it' },
  groupings: { help: 'Also draw the groupings that the module defines' },
  uses: { help: 'Draw each uses as one line, in place of the nodes that it brings' },
  'line-length': { value: 'N', help: 'Break longer lines. 69 fits an RFC' },
  mandatory: { help: 'Leave out the optional nodes' },
  check: { help: 'Change nothing, and fail if a module is not formatted' },
  style: { value: 'GUIDE', multiple: true, help: 'Add the rules of a guide: rfc8407 or openconfig' },
  disable: { value: 'RULE,...', multiple: true, help: 'Turn these rules off' },
  'fail-on-warnings': { help: 'Exit with 1 if there is a warning' },
  max: { short: 'n', value: 'N', help: 'The most matches to print: 20 by default, or all' },
  title: { value: 'TEXT', help: "The heading of the page, in place of the modules' names" },
  beside: { help: 'Write x.d.yang.ts beside each x.yang' },
  name: { value: 'NAME', help: "The module's name, in place of the file's" },
  port: { value: 'N', help: 'The port to listen on: 5050 by default, or 0 for any free one' },
  host: { value: 'HOST', help: 'The address to listen on: 127.0.0.1 by default' },
  store: { value: 'FILE|URL', help: 'A SQLite file (yang.db by default) or a postgres:// URL (also YANG_SERVE_STORE)' },
  data: { value: 'FILE', help: 'The data to fill an empty store with' },
  bind: { value: 'FILE', help: 'A script that exports bindings by path, or a function of the registry' },
  'tls-cert': { value: 'FILE', help: 'Serve HTTPS with this PEM certificate' },
  'tls-key': { value: 'FILE', help: "The certificate's PEM key" },
  'body-limit': { value: 'SIZE', help: 'The largest request body, as in 64k: 1m by default' },
  'binding-timeout': { value: 'SECONDS', help: 'How long a binding may take: 60 by default' },
  'netconf-port': { value: 'N', help: 'Also serve NETCONF over SSH on this port, or with 0 on any free one' },
  'host-key': { value: 'FILE', help: 'The SSH host key, which is made if it is missing: beside the store by default' },
  'authorized-keys': { value: 'FILE', help: 'The public keys that may log in over NETCONF' },
  'allow-host': { value: 'NAME', multiple: true, help: 'Accept this name in the Host header' },
  'allow-origin': { value: 'URL', multiple: true, help: 'Accept requests from pages of this origin' },
  users: { value: 'FILE', help: 'The users who may log in, with their hashed passwords, keys and groups' },
  nacm: { help: 'Enforce the access rules of RFC 8341, which are data of ietf-netconf-acm' },
  'recovery-user': { value: 'NAME', help: 'The user whom the rules do not hold for: recovery by default' },
  insecure: { help: 'Serve beyond loopback without YANG_SERVE_TOKEN or a login, or trust a device unchecked' },
  metrics: { help: 'Serve Prometheus metrics at /metrics' },
  'metrics-path': { value: 'PATH', help: 'Serve them at this path instead' },
  script: { value: 'FILE', help: 'A script that exports a function, which changes the data for the new modules' },
  patch: { value: 'FILE', help: 'A YANG Patch in JSON, which changes the data for the new modules' },
  'dry-run': { help: 'Check and show the changes, and make none of them' },
  identity: { short: 'i', value: 'FILE', help: 'The private key to log in with, in place of those in ~/.ssh' },
  'known-hosts': { value: 'FILE', multiple: true, help: "The trusted host keys, in place of OpenSSH's files" },
  fingerprint: { value: 'SHA256:...', help: 'Trust only the host key with this fingerprint' },
  'accept-new': { help: 'Trust and record the key of a host that is not known yet' },
  ca: { value: 'FILE', help: 'Trust the PEM certificates in this file' },
  certificate: { value: 'FILE', help: 'Log in over TLS with this PEM certificate, whose key is -i' },
  timeout: { value: 'SECONDS', help: 'How long the login and each reply may take: 60 by default' },
  modules: { value: 'DIR', help: "Keep the device's modules here, in place of the folder that pull made" },
  yes: { short: 'y', help: 'Do not ask' },
  replace: { help: 'Also delete what the file lacks' },
  'confirm-within': { value: 'SECONDS', help: 'Have the device undo the commit unless it is confirmed in this time' },
  save: { help: 'Copy the result to the startup configuration' },
  force: { help: 'Overwrite what has changed on the device since the pull' },
  'delete-unread': { help: 'Delete nodes even if they hold data that could not be read' },
  'discard-candidate': { help: 'Discard what others have left uncommitted in the candidate' },
  'no-check': { help: 'Leave constraints such as must to the device' },
  stdio: { help: 'Changes nothing. Editors pass it' },
  clientProcessId: { value: 'PID', help: 'End when this process has ended' },
  output: { short: 'o', value: 'FILE', help: 'Write to this file, which is replaced only on success' },
  json: { help: 'Report as JSON, on standard output' },
  help: { short: 'h', help: 'Show this help' },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

export type Flags = {
  readonly [Name in FlagName]?: (typeof FLAGS)[Name] extends { multiple: true }
    ? string[]
    : (typeof FLAGS)[Name] extends { value: string }
      ? string
      : boolean;
};

/** The spellings of yanglint and pyang. */
const ALIASES = new Map([
  ['--default', '--defaults'],
  ['--reply-rpc', '--request'],
  ['--tree-depth', '--depth'],
  ['--tree-path', '--from'],
  ['--tree-print-groupings', '--groupings'],
  ['--tree-no-expand-uses', '--uses'],
  ['--tree-line-length', '--line-length'],
  ['--schema-node', '--from'],
]);

export function parseFlags(args: readonly string[], names: readonly FlagName[]): { flags: Flags; operands: string[] } {
  const options = Object.fromEntries(
    names.map((name) => {
      const { short, value, multiple = false }: Flag = FLAGS[name];
      return [name, { type: value ? 'string' : 'boolean', multiple, ...(short && { short }) } as const];
    }),
  );
  const { values, positionals, tokens } = parseArgs({
    args: args.map((arg) => arg.replace(/^--[\w-]+/, (name) => ALIASES.get(name) ?? name)),
    options,
    strict: false,
    tokens: true,
  });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(options, name)) throw new UsageError(`This command has no flag ${rawName}.`);
    const wanted = (FLAGS[name as FlagName] as Flag).value;
    if (!wanted && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    if (wanted && (!value || (!inlineValue && /^-\D/.test(value))))
      throw new UsageError(`${rawName} needs a value, as in ${rawName} ${wanted}.`);
  }
  return { flags: values as Flags, operands: positionals };
}

export function describeFlag(name: FlagName): [spelling: string, help: string] {
  const { short, value, help }: Flag = FLAGS[name];
  return [`${short ? `-${short},` : '   '} --${name}${value ? ` ${value}` : ''}`, help];
}
