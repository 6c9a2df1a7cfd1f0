import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Bindings, type Registry, type Yang, YangError } from 'yang-ts';
import { createServer, type ListenOptions, type NetconfOptions, type ServerOptions } from 'yang-ts/server';
import { isProtocolFormat } from '#engine';
import { reasonOf } from '../../base/wording';
import { readBytes } from '../../front/files';
import { printable } from '../../front/terminal';
import { UsageError } from '../../front/usage';
import { decode, readSource } from '../shared/data';
import { readFile } from '../shared/files';
import type { Flags } from '../shared/flags';
import type { Invocation } from '../shared/invocation';
import { type Loaded, loadModules } from '../shared/modules';
import { openServerLog } from '../shared/server-log';

const SIGNALS = ['SIGTERM', 'SIGINT'] as const;
/** How long a stop may take, if a binding never finishes or keeps a timer of its own. */
const STOP_MILLISECONDS = 10_000;
const EXIT_MILLISECONDS = 200;

/** The hooks that a file of bindings may export. */
interface Hooks {
  readonly authorize?: ServerOptions['authorize'];
  readonly authorizeNetconf?: NetconfOptions['authorize'];
}

function portIn(flags: Flags, flag: 'port' | 'netconf-port'): number | undefined {
  const port = flags[flag];
  if (port === undefined) return undefined;
  if (/^\d+$/.test(port) && Number(port) <= 65535) return Number(port);
  throw new UsageError(`Found "${port}" for --${flag}. Expected an integer in 0..65535.`);
}

function netconfOptions(flags: Flags): NetconfOptions | undefined {
  const port = portIn(flags, 'netconf-port');
  if (port !== undefined) return { port, host: flags.host, hostKey: flags['host-key'] };
  const stray = (['host-key', 'authorized-keys'] as const).find((flag) => flags[flag] !== undefined);
  if (stray) throw new UsageError(`--${stray} goes with --netconf-port.`);
  return undefined;
}

function listenOptions(flags: Flags): ListenOptions {
  const { host, 'tls-cert': cert, 'tls-key': key } = flags;
  const port = portIn(flags, 'port');
  if (!cert !== !key) throw new UsageError('--tls-cert and --tls-key go together.');
  const tls = cert && key ? { cert: readFile(cert, Infinity), key: readFile(key, Infinity) } : undefined;
  return { port, host, tls };
}

function bytesIn(size: string | undefined): number | undefined {
  if (size === undefined) return undefined;
  const [, count, unit = ''] = /^([1-9]\d{0,9})([km]?)b?$/.exec(size.toLowerCase()) ?? [];
  if (!count) throw new UsageError(`Found "${size}" for --body-limit. Expected bytes, as in 65536, 64k or 8m.`);
  return Number(count) * 1024 ** ['', 'k', 'm'].indexOf(unit);
}

/** Binds each path in the first module that has it. If none has it, the first module's error is thrown. */
function bindAll(modules: readonly Yang[], bindings: object): void {
  for (const [target, binding] of Object.entries(bindings)) {
    const owner = modules.find((module) => module.locate(target)) ?? modules[0]!;
    owner.bind({ [target]: binding } as Bindings);
  }
}

/** Applies a file of bindings, and gives its hooks. */
async function applyBindings(file: string, { registry, modules }: Loaded): Promise<Hooks> {
  // Reading the file first gives a plainer error than `import` does if it is missing or unreadable.
  readBytes(file, Infinity);
  try {
    const exported = await import(pathToFileURL(path.resolve(file)).href);
    const main = (exported.default?.__esModule ? exported.default.default : undefined) ?? exported.default ?? exported;
    const given =
      typeof main === 'function' ? ((await (main as (registry: Registry) => unknown)(registry)) ?? {}) : main;
    if (typeof given !== 'object' && typeof main !== 'function')
      throw new Error('Expected it to export an object of bindings, or a function.');
    // A function that ends in a call of `bind` gives that module back, which is a function too.
    const {
      authorize = exported.authorize ?? main.authorize,
      authorizeNetconf = exported.authorizeNetconf ?? main.authorizeNetconf,
      ...bindings
    } = typeof given === 'object' ? given : {};
    bindAll(modules, bindings);
    return { authorize, authorizeNetconf };
  } catch (cause) {
    if (cause instanceof YangError) throw cause;
    const reason = reasonOf(cause);
    throw new YangError({ code: 'bad-bindings', message: `Cannot use the bindings in ${file}: ${reason}`, cause });
  }
}

async function initialData({ flags, report }: Invocation, registry: Registry): Promise<Partial<ServerOptions>> {
  if (!flags.data) return {};
  const source = await readSource(flags.data, report, registry.limits.inputSize);
  if (isProtocolFormat(source.format)) return { data: source.text, dataFormat: source.format.name, file: source.file };
  // The server's options take only the library's own formats, so the others are converted to the default one.
  return { data: decode(registry, source, { content: 'config', force: true }).encode() };
}

function millisecondsIn(seconds: string | undefined): number | undefined {
  if (seconds === undefined) return undefined;
  if (/^\d{1,6}(\.\d{1,3})?$/.test(seconds) && Number(seconds) > 0) return Math.round(1000 * Number(seconds));
  throw new UsageError(`Found "${seconds}" for --binding-timeout. Expected a number of seconds.`);
}

/** A second signal is left to end the process at once. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}

async function serve(invocation: Invocation): Promise<void> {
  const { flags, operands } = invocation;
  const [where, bodyLimit] = [listenOptions(flags), bytesIn(flags['body-limit'])];
  const netconfPlace = netconfOptions(flags);
  const keysFile = flags['authorized-keys'];
  if (flags['recovery-user'] !== undefined && !flags.nacm) throw new UsageError('--recovery-user needs --nacm.');
  const loaded = loadModules(invocation, operands);
  invocation.report.catchUp();
  const data = await initialData(invocation, loaded.registry);
  const log = openServerLog();
  const hooks = flags.bind ? await applyBindings(flags.bind, loaded) : {};
  const netconf = netconfPlace && { ...netconfPlace, authorize: hooks.authorizeNetconf };
  const server = await createServer({
    registry: loaded.registry,
    store: flags.store ?? (process.env.YANG_SERVE_STORE || undefined),
    ...data,
    authorize: hooks.authorize,
    authorizedKeys: keysFile === undefined ? undefined : readFile(keysFile, Infinity).toString(),
    users: flags.users,
    nacm: flags.nacm && { recoveryUser: flags['recovery-user'] },
    insecure: flags.insecure,
    allowedHosts: flags['allow-host'],
    allowedOrigins: flags['allow-origin'],
    bodyLimit,
    metrics: flags['metrics-path'] ?? flags.metrics,
    bindingTimeout: millisecondsIn(flags['binding-timeout']),
    log,
    willListen: where,
    willListenNetconf: netconf,
  });
  try {
    const ssh = netconf && (await server.listenNetconf(netconf));
    const { url } = await server.listen(where);
    const stopped = stopSignal();
    process.on('unhandledRejection', (reason) =>
      log(
        `error: a promise was left to fail: ${JSON.stringify(reason instanceof Error ? reason.stack : String(reason))}`,
      ),
    );
    const lines = [`Serving ${loaded.names.join(', ')} at ${url} with the store ${server.location}`];
    if (ssh) lines.push(`Serving NETCONF at ${ssh.url} with the host key ${ssh.fingerprint}`);
    const facts = { url, store: server.location, netconf: ssh?.url, hostKey: ssh?.publicKey };
    process.stdout.write(`${flags.json ? JSON.stringify(facts) : lines.map(printable).join('\n')}\n`);
    await stopped;
    setTimeout(() => process.exit(1), STOP_MILLISECONDS).unref();
  } finally {
    await server.close();
  }
}

export async function run(invocation: Invocation): Promise<string> {
  try {
    await serve(invocation);
    return '';
  } finally {
    setTimeout(() => process.exit(), EXIT_MILLISECONDS).unref();
  }
}
