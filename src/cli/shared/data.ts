import { type Content, type DataOptions, type Registry, type Store, YangError } from 'yang-ts';
import { UsageError } from '../../front/usage';
import { statOf } from '../../node/disk';
import type { Invocation } from '../table';
import { choose, oneOf } from './choices';
import { MODULE_FILE, readFile, readStandardInput, STANDARD_INPUT } from './files';
import type { Flags } from './flags';
import { fileOf, loadModules, MODULE_NAME } from './modules';
import type { Report } from './report';

type DataFormat = 'json' | 'xml' | 'yaml';

export interface Source {
  readonly file: string;
  readonly text: string;
  readonly format: DataFormat;
}

const CONTENTS: Record<string, Content> = {
  config: 'config',
  getconfig: 'config',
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

export function extensionOf(file: string | undefined): string | undefined {
  return /\.(json|xml|ya?ml|yang|yin)$/i
    .exec(file ?? '')?.[1]
    ?.toLowerCase()
    .replace('yml', 'yaml');
}

/** A file or pipe with another extension is data too, unless it is also the name of a module here. */
export function isData(operand: string): boolean {
  if (MODULE_FILE.test(operand) || statOf(operand)?.isDirectory()) return false;
  if (extensionOf(operand) || !MODULE_NAME.test(operand)) return true;
  return statOf(operand) !== undefined && fileOf(operand) === undefined;
}

export async function readSource(operand: string, report: Report, inputSize: number): Promise<Source> {
  const [file, text] =
    operand === '-' ? [STANDARD_INPUT, await readStandardInput(inputSize)] : [operand, readFile(operand, inputSize)];
  report.remember(file, text);
  const first = text.trimStart()[0] ?? '{';
  const sniffed = first === '<' ? 'xml' : '{['.includes(first) ? 'json' : 'yaml';
  const format = (extensionOf(file) as DataFormat | undefined) ?? sniffed;
  // An empty datastore has no element, but neither has an export that failed.
  if (format === 'xml' && text.trim() === '') {
    const message = 'The text is empty, and is read as no data.';
    report.add(new YangError({ code: 'empty-file', message }), 'warning', file);
  }
  return { file, text, format };
}

export async function decode(registry: Registry, source: Source, options: DataOptions): Promise<Store> {
  const { file, text, format } = source;
  try {
    if (format !== 'yaml') return registry.decode(text, { ...options, format, file });
    return (await import('./yaml.js')).decodeYaml(registry, source, options);
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    if (error.code === 'bad-option') throw new UsageError(error.message);
    for (const fault of error.errors) {
      if (fault.code === 'read-only') Object.assign(fault, { hint: 'To allow state data, add "-t data".' });
    }
    throw error;
  }
}

interface DataRun {
  readonly registry: Registry;
  readonly options: DataOptions;
  readonly files: readonly string[];
  open(operand: string): Promise<Store>;
}

/** Loads the modules among the operands. The rest are data files, of which there must be `count`, or else any number. */
export async function prepare(invocation: Invocation, count?: number): Promise<DataRun> {
  const { flags, operands, report } = invocation;
  const content = contentOf(flags);
  const files = operands.filter(isData);
  if (files.length !== (count ?? (files.length || 1))) {
    const wanted = count === 2 ? 'two data files' : `${count ? 'one' : 'a'} data file`;
    throw new UsageError(`Expected ${wanted} (.json, .xml, .yaml or -). Found ${files.join(', ') || 'none'}.`);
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
  const options = { content, datastore, structure: flags.structure };
  return { registry, options, files, open: (operand) => read(operand, options) };
}

/** Checks `-f` and `-d`, and gives the function that writes data as they ask. */
export function encoderFor(flags: Flags): (store: Store, fallback: DataFormat) => Promise<string> {
  const formats: DataFormat[] = ['json', 'xml', 'yaml'];
  const asked = oneOf('-f', flags.format, formats) ?? formats.find((each) => each === extensionOf(flags.output));
  const defaults = oneOf('-d', flags.defaults, ['explicit', 'all', 'trim']);
  return async (store, fallback) => {
    const format = asked ?? fallback;
    if (format === 'yaml') return (await import('./yaml.js')).yamlOfJson(store.encode({ defaults }));
    return `${store.encode({ format, defaults, space: 2 }).trimEnd()}\n`;
  };
}
