import type { YangError } from '../base/error';
import { oneOf } from '../base/options';
import { encodeTree } from '../codec/encode';
import { chooseFormat } from '../codec/formats';
import { PlainWriter } from '../codec/output/plain-writer';
import { type EncodeOptions, encodingRules, plainRules } from '../codec/output-options';
import type { DataTree } from '../tree/validate/data-tree';
import type { WarningList } from '../tree/validate/warnings';

/** Valid data that cannot be changed. */
export class DataDocument {
  readonly #tree: DataTree;
  readonly #warnings: WarningList;

  /** @internal */
  constructor(tree: DataTree, warnings: WarningList) {
    this.#tree = tree;
    this.#warnings = warnings;
    Object.freeze(this);
  }

  /** @internal The tree of a value, if it is a document. */
  static treeOf(value: unknown): DataTree | undefined {
    return value instanceof DataDocument ? value.#tree : undefined;
  }

  /** What was dropped from the text, or is doubtful in it, such as an obsolete node. */
  get warnings(): YangError[] {
    return [...this.#warnings()];
  }

  /** The data as JSON (RFC 7951) or XML text. */
  encode(options: EncodeOptions = {}): string {
    const format = chooseFormat(options);
    oneOf('content', options.content, ['config', 'all']);
    const settings = { format, space: options.space ?? 0, annotator: {} };
    return encodeTree(this.#tree, encodingRules(this.#tree, options), settings);
  }

  /** A new plain copy of the data, as a store's `toJSON` gives it. */
  toJSON(): Record<string, unknown> {
    return new PlainWriter(this.#tree, plainRules(this.#tree)).branch(this.#tree.root);
  }
}
