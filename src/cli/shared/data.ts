import { type Content, type DataOptions, type Registry, type Store, YangError } from 'yang-ts';
import { type DataFormat, detectFormat, FORMATS, withFormat } from '#engine';
import { FILE_FORMATS, formatOfFile } from '../../front/formats';
import { UsageError } from '../../front/usage';
import { statOf } from '../../node/disk';
import { choose, oneOf } from './choices';
import { MODULE_FILE, readFile, readStandardInput, STANDARD_INPUT } from './files';
import type { Flags } from './flags';
import type { Invocation } from './invocation';
import { fileOf, loadModules, MODULE_NAME } from './modules';
import type { Report } from './report';

export interface Source {
  readonly file: string;
  readonly text: string;
  readonly format: DataFormat;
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
};

export function contentOf(flags: Flags): Content {
  return choose('-t', flags.type, CONTENTS) ?? 'config';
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
  return { file, text, format };
}

export function decode(registry: Registry, source: Source, options: DataOptions): Store {
  const { file, text, format } = source;
  try {
    return registry.decode(text, withFormat({ ...options, file }, format));
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    if (error.code === 'bad-option') throw new UsageError(error.message);
    throw error;
  }
}

interface DataRun {
  readonly registry: Registry;
  readonly options: DataOptions;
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
  if ([...files, flags.operational].filter((file) => file === '-').length > 1)
    throw new UsageError('Standard input can be read only once.');
  if (flags.operational && (content === 'config' || content === 'all'))
    throw new UsageError('-O needs -t rpc, -t reply or -t notif.');
  const { registry } = loadModules(
    invocation,
    operands.filter((operand) => !files.includes(operand)),
  );
  const read = async (operand: string, options: DataOptions): Promise<Store> =>
    decode(registry, await readSource(operand, report, registry.limits.inputSize), options);
  const datastore = flags.operational ? await read(flags.operational, { content: 'config', force: true }) : undefined;
  const partial = flags.type === 'get' || flags.type === 'getconfig';
  const options = { content, partial, datastore, structure: flags.structure };
  return { registry, options, files, open: (operand) => read(operand, options) };
}

/** Checks `-f` and `-d`, and gives the function that writes data as they ask. */
export function encoderFor(flags: Flags): (store: Store, fallback?: DataFormat) => string {
  const byName = Object.fromEntries(FILE_FORMATS.map((format) => [format.name, format]));
  const asked = choose('-f', flags.format, byName) ?? formatOfFile(flags.output);
  const defaults = oneOf('-d', flags.defaults, ['explicit', 'all', 'trim']);
  return (store, fallback = FORMATS.json) => {
    const text = store.encode(withFormat({ defaults, space: 2 }, asked ?? fallback));
    return text.endsWith('\n') ? text : `${text}\n`;
  };
}
