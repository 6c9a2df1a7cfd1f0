import { type Content, type DecodeOptions, type EncodeOptions, type Registry, type Store, YangError } from 'yang-ts';
import { cursorOf, type DataFormat, detectFormat, FORMATS, operationIn, withFormat } from '#engine';
import { MODULE_FILE } from '../../front/files';
import { FILE_FORMATS, formatOfFile } from '../../front/formats';
import { UsageError } from '../../front/usage';
import { statOf } from '../../node/disk';
import { choose, oneOf } from './choices';
import { readFile, readStandardInput, STANDARD_INPUT } from './files';
import type { Flags } from './flags';
import type { Invocation } from './invocation';
import { fileOf, loadModules, MODULE_NAME } from './modules';
import type { Report } from './report';

export interface Source {
  readonly file: string;
  readonly text: string;
  readonly format: DataFormat;
  /** Takes the warnings about its data. */
  readonly onWarning: (warning: YangError) => void;
}

const CONTENTS: Record<string, Content> = {
  config: 'config',
  getconfig: 'config',
  edit: 'config',
  data: 'all',
  all: 'all',
  get: 'all',
  rpc: 'rpc',
  reply: 'reply',
  notif: 'notification',
  notification: 'notification',
  'nc-rpc': 'rpc',
  'nc-reply': 'reply',
  'nc-notif': 'notification',
};

/** The words of `-d`. Those of RFC 6243 and of yanglint are both taken. */
const DEFAULTS: Record<string, EncodeOptions['defaults']> = {
  explicit: 'explicit',
  all: 'all',
  trim: 'trim',
  'report-all': 'all',
  'report-all-tagged': 'report-all-tagged',
  'implicit-tagged': 'report-all-tagged',
  'all-tagged': 'all-tagged',
};

export function contentOf(flags: Flags): Content {
  return choose('-t', flags.type, CONTENTS) ?? (flags.operation || flags.request ? 'reply' : 'config');
}

/** The name of the format, of data or of modules, that the extension of a file's name stands for. */
export function formatNameOf(file: string | undefined): string | undefined {
  return formatOfFile(file)?.name ?? MODULE_FILE.exec(file ?? '')?.[1]?.toLowerCase();
}

/** Whether an operand is data. A file without a known extension is, unless it also names a module in this folder. */
export function isData(operand: string): boolean {
  if (MODULE_FILE.test(operand) || statOf(operand)?.isDirectory()) return false;
  if (formatOfFile(operand) || !MODULE_NAME.test(operand)) return true;
  return statOf(operand) !== undefined && fileOf(operand) === undefined;
}

export async function readSource(operand: string, report: Report, inputSize: number): Promise<Source> {
  const [file, text] =
    operand === '-' ? [STANDARD_INPUT, await readStandardInput(inputSize)] : [operand, readFile(operand, inputSize)];
  report.remember(file, text);
  const format = formatOfFile(file) ?? detectFormat(text, FILE_FORMATS);
  // An empty text may be an empty datastore, but it is also what a failed export leaves, so it earns a warning.
  if (format.allowsEmptyText && text.trim() === '') {
    const message = 'The text is empty, and is read as no data.';
    report.add(new YangError({ code: 'empty-file', message }), 'warning', file);
  }
  return { file, text, format, onWarning: (warning) => report.add(warning, 'warning', file) };
}

export function decode(registry: Registry, source: Source, options: DecodeOptions): Store {
  const { file, text, format, onWarning } = source;
  try {
    return registry.decode(text, withFormat({ ...options, file, onWarning }, format));
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    if (error.code === 'bad-option') throw new UsageError(error.message);
    throw error;
  }
}

interface DataRun {
  readonly registry: Registry;
  readonly options: DecodeOptions;
  readonly files: readonly string[];
  open(operand: string): Promise<Store>;
}

/** Loads the modules among the operands. The rest are data files: `count` of them if given, and else at least one. */
export async function prepare(invocation: Invocation, count?: number): Promise<DataRun> {
  const { flags, operands, report } = invocation;
  const content = contentOf(flags);
  const files = operands.filter(isData);
  if (files.length !== (count ?? (files.length || 1))) {
    const wanted = count === 2 ? 'two data files' : `${count ? 'one' : 'a'} data file`;
    const extensions = FILE_FORMATS.map((format) => `.${format.extensions[0]}`).join(', ');
    throw new UsageError(`Expected ${wanted} (${extensions} or -). Found ${files.join(', ') || 'none'}.`);
  }
  if ([...files, flags.operational, flags.request].filter((file) => file === '-').length > 1)
    throw new UsageError('Standard input can be read only once.');
  if (flags.operational && (content === 'config' || content === 'all'))
    throw new UsageError('-O needs -t rpc, -t reply or -t notif.');
  if (flags.request && (content !== 'reply' || flags.operation))
    throw new UsageError('-R is for -t reply, and takes the place of --operation.');
  const unknown = oneOf('--unknown', flags.unknown, ['error', 'drop']);
  const { registry } = loadModules(
    invocation,
    operands.filter((operand) => !files.includes(operand)),
  );
  const read = async (operand: string, options: DecodeOptions): Promise<Store> =>
    decode(registry, await readSource(operand, report, registry.limits.inputSize), { ...options, unknown });
  const datastore = flags.operational ? await read(flags.operational, { content: 'config', force: true }) : undefined;
  const partial = flags.type === 'get' || flags.type === 'getconfig';
  const request = flags.request ? await read(flags.request, { content: 'rpc' }) : undefined;
  const operation = request ? operationIn(cursorOf(request).datastore.tree.root) : flags.operation;
  const options = { content, partial, unknown, at: flags.at, operation, datastore, structure: flags.structure };
  return { registry, options, files, open: (operand) => read(operand, options) };
}

/** Checks `-f` and `-d`, and gives the function that writes data as they ask. */
export function encoderFor(flags: Flags): (store: Store, fallback?: DataFormat) => string {
  const byName = Object.fromEntries(FILE_FORMATS.map((format) => [format.name, format]));
  const asked = choose('-f', flags.format, byName) ?? formatOfFile(flags.output);
  const defaults = choose('-d', flags.defaults, DEFAULTS);
  return (store, fallback = FORMATS.json) => {
    const text = store.encode(withFormat({ defaults, space: 2 }, asked ?? fallback));
    return text.endsWith('\n') ? text : `${text}\n`;
  };
}
