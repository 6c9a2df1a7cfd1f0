import { Registry } from 'yang-ts';
import { headerOf } from '../work/header.mjs';
import { errorsOf, faultOf, messageOf } from './faults.mjs';

/** The modules that are open, compiled once. There is a `registry` unless one of the `faults` is an error. */
export class Modules {
  faults = [];
  /** As `module:feature`. It is absent if the modules do not compile. */
  features;
  registry;
  /** The files by `name@revision`, and by name that with the newest revision. */
  #byKey = new Map();
  #newest = new Map();
  #warnings;

  constructor(files, { strict, lenientModules, featuresOff }) {
    this.files = files.filter(({ text }) => text.trim());
    for (const file of this.files) this.#list(file);
    const sources = Object.fromEntries([...this.#byKey].map(([key, { text }]) => [key, text]));
    const options = { strict, lenientModules, sources };
    let registry = this.#compile(options);
    if (!registry) return;
    // Only compiled modules tell which features there are, and a registry refuses the name of any other.
    const defined = [...registry.compiled.modules].map(([name, module]) => [
      name,
      module.definitions.namesOf('feature'),
    ]);
    this.features = defined.flatMap(([name, own]) => own.map((feature) => `${name}:${feature}`)).sort();
    if (this.features.some((feature) => featuresOff.includes(feature))) {
      const on = defined.map(([name, own]) => [name, own.filter((each) => !featuresOff.includes(`${name}:${each}`))]);
      registry = this.#compile({ ...options, features: Object.fromEntries(on) });
    }
    if (registry) this.#reportUnused(registry);
    this.registry = registry;
  }

  /** These run the lint rules, which takes a while for a large set. */
  get warnings() {
    this.#warnings ??= (this.registry?.warnings ?? []).map((warning) => this.#place(warning, 'warning'));
    return this.#warnings;
  }

  #report(file, message, severity) {
    this.faults.push(faultOf({ message }, file.id, severity));
  }

  #list(file) {
    if (file.note) this.#report(file, `Its file was not UTF-8. ${file.note}`, 'warning');
    const header = headerOf(file);
    if (!header) return;
    if (this.#byKey.has(header.key)) {
      this.#report(file, `Another file holds "${header.key}". Rename or remove one.`);
      return;
    }
    this.#byKey.set(header.key, file);
    const rival = this.#newest.get(header.name);
    if (!rival || headerOf(rival).key < header.key) this.#newest.set(header.name, file);
  }

  #place(error, severity, fallback = this.files[0]) {
    const file = error.file === undefined ? fallback : (this.#byKey.get(error.file) ?? this.#newest.get(error.file));
    if (file) return faultOf(error, file.id, severity);
    // A bundled module is not in the list, so its place stays in the message.
    return faultOf({ message: `${error.file}:${error.line}: ${messageOf(error)}` }, fallback?.id, severity);
  }

  #attempt(act, file) {
    try {
      act();
    } catch (error) {
      for (const each of errorsOf(error)) this.faults.push(this.#place(each, 'error', file));
    }
  }

  #compile(options) {
    const registry = new Registry(options);
    const headers = [...this.#newest.values()].map(headerOf);
    const keys = headers.filter(({ kind }) => kind === 'module').map(({ key }) => key);
    if (keys.length > 0) this.#attempt(() => registry.import(keys));
    for (const file of this.files.filter((each) => !headerOf(each))) {
      this.#attempt(() => {
        const { kind } = registry.parse(file.text);
        if (!kind.endsWith('module')) this.#report(file, `Found "${kind}". Expected a module.`);
      }, file);
    }
    // A broken module may be reported again by each one that imports it.
    this.faults = [...new Map(this.faults.map((fault) => [JSON.stringify(fault), fault])).values()];
    return this.faults.some(({ severity }) => severity === 'error') ? undefined : registry;
  }

  /** "Valid" must not seem to speak for a file that was never read. */
  #reportUnused({ compiled }) {
    const included = new Set(
      [...compiled.modules.values()].flatMap((module) => module.submodules.map((part) => part.argument)),
    );
    for (const file of this.#byKey.values()) {
      const { kind, name } = headerOf(file);
      const newest = this.#newest.get(name);
      if (newest !== file) {
        const message = `${headerOf(newest).key} is newer, so this revision is read only where it is asked for by its date.`;
        this.#report(file, `${message} To use this one, remove the other.`, 'warning');
      } else if (kind === 'submodule' && !included.has(name))
        this.#report(file, 'No open module includes this submodule, so it is not checked.', 'warning');
    }
  }
}
