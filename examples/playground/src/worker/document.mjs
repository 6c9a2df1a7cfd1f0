import { splitName } from '../../../../src/base/names';
import { readingOf } from '../../../../src/generate/editing/content';
import { DataText } from '../../../../src/generate/editing/data-text';
import { formatOf } from '../work/header.mjs';
import { CONTENT_NAMES, dataFaultOf, errorsOf, faultOf } from './faults.mjs';
import { salvage } from './salvage.mjs';

/** The choices under "Content" that are not just a value of the library's option. */
const PARTIAL = { 'partial-config': { content: 'config', partial: true }, filtered: { content: 'all', partial: true } };
const PARTIAL_NAMES = { config: 'Part of a configuration', all: 'Filtered reply' };

/** A message without data, such as an `<ok/>`, has no reading of its own. */
function detect(data) {
  const [outermost] = data.top.wrappers;
  const isError = splitName(data.top.item.children[0]?.name?.text ?? '')[1] === 'errors';
  const fallback = outermost === 'rpc-reply' || isError ? 'reply' : outermost === 'rpc' ? 'rpc' : 'config';
  return readingOf(data) ?? { content: fallback, partial: false };
}

/** A file of data, checked once. */
export class Document {
  faults;
  /** Only data without errors has one, and an edit never has. */
  store;
  #readable;

  constructor(registry, file, settings) {
    Object.assign(this, { registry, file, settings });
    this.text = file?.text.trim() ? file.text : '{}';
    this.format = formatOf(this.text);
    const { content } = settings;
    const isDetected = content === 'detect';
    const reading = isDetected ? detect(this.#scan()) : (PARTIAL[content] ?? { content, partial: false });
    Object.assign(this, this.#check(reading));
    if (!isDetected || this.faults.length === 0) return;
    if (reading.mayBeReply) {
      const asReply = this.#check({ ...reading, content: 'reply' });
      if (asReply.faults.length < this.faults.length) Object.assign(this, asReply);
    } else if (reading.content === 'config' && this.codes.has('read-only'))
      Object.assign(this, this.#check({ ...reading, ...PARTIAL.filtered }));
  }

  get isEdit() {
    return this.options.content === 'edit';
  }

  get isValid() {
    return this.faults.every(({ severity }) => severity !== 'error');
  }

  get contentName() {
    const { content, partial } = this.options;
    return (partial && PARTIAL_NAMES[content]) || CONTENT_NAMES[content];
  }

  /** The store, or else one of what can be read in spite of the faults. */
  get readable() {
    this.#readable ??= { store: this.store ?? salvage(this.registry, this.#scan(), this.options) };
    return this.#readable.store;
  }

  #scan() {
    return new DataText(this.registry.compiled, this.text, this.format);
  }

  #optionsFor({ content, partial, at }) {
    const options = { format: this.format, content, unknown: this.settings.unknown || undefined };
    if (content === 'edit') return options;
    if (content === 'rpc' || content === 'reply')
      return { ...options, partial, operation: this.settings.operation.trim() || undefined };
    return { ...options, partial, at: content === 'notification' ? undefined : this.settings.at.trim() || at };
  }

  #check(reading) {
    const options = this.#optionsFor(reading);
    const warnings = [];
    const listening = { ...options, onWarning: (warning) => warnings.push(warning) };
    let errors = [];
    let store;
    try {
      if (options.content === 'edit') errors = this.registry.check(this.text, listening);
      else store = this.registry.decode(this.text, listening);
    } catch (error) {
      errors = errorsOf(error);
    }
    const source = this.file?.id;
    const faults = [
      ...errors.map((each) => dataFaultOf(each, source, options)),
      ...warnings.map((each) => faultOf(each, source, 'warning')),
    ];
    return { options, store, faults, codes: new Set([...errors, ...warnings].map(({ code }) => code)) };
  }
}
