import { splitName } from '../../base/names';
import { type StepText, splitSteps } from '../../path/short-form';
import type { Property } from './property';

function join(steps: readonly StepText[]): string {
  return steps.map(({ name, predicates }) => name + predicates).join('/');
}

function covers(pattern: StepText, step: StepText | undefined): boolean {
  if (step === undefined || splitName(pattern.name)[1] !== splitName(step.name)[1]) return false;
  return pattern.predicates === '' || pattern.predicates === step.predicates;
}

/** A path as an object, as `Property.path` gives it. */
export class XPath {
  #text: string;

  constructor(pattern: string | XPath) {
    this.#text = String(pattern);
  }

  static parse(pattern: string | XPath): XPath {
    return new XPath(pattern);
  }

  static split(pattern: string): string[] {
    return splitSteps(pattern).map((step) => join([step]));
  }

  /** The name of the first step, or `/` for an absolute path. */
  get tag(): string {
    return this.#text.startsWith('/') ? '/' : (this.#steps[0]?.name ?? '.');
  }

  /** The path after `tag`. */
  get xpath(): XPath | undefined {
    const rest = this.#steps.slice(this.tag === '/' ? 0 : 1);
    return rest.length > 0 ? new XPath(join(rest)) : undefined;
  }

  /** The last step. */
  get tail(): XPath {
    return new XPath(join(this.#steps.slice(-1)) || this.#text);
  }

  /** The part of this path from the last step of `pattern` on, if it starts with `pattern`. */
  locate(pattern: string | XPath): XPath | undefined {
    const [wanted, steps] = [splitSteps(String(pattern)), this.#steps];
    if (!wanted.every((step, index) => covers(step, steps[index]))) return undefined;
    return wanted.length === 0 ? this : new XPath(join(steps.slice(wanted.length - 1)));
  }

  /** The first of `patterns` that this path starts with. */
  contains(...patterns: string[]): string | undefined {
    return patterns.find((pattern) => this.locate(pattern));
  }

  /** Cuts off what follows `pattern`. */
  trim(pattern: string): this {
    const kept = this.#steps.slice(0, splitSteps(pattern).length);
    if (this.locate(pattern)) this.#text = (this.tag === '/' ? '/' : '') + join(kept);
    return this;
  }

  append(step: string): this {
    this.#text += step.startsWith('.[') ? step.slice(1) : this.#text.endsWith('/') ? step : `/${step}`;
    return this;
  }

  clone(): XPath {
    return new XPath(this);
  }

  apply(from: Property): Property[] {
    return from.find(this.#text);
  }

  toString(): string {
    return this.#text;
  }

  toJSON(): string {
    return this.#text;
  }

  get #steps(): StepText[] {
    return splitSteps(this.#text);
  }
}
