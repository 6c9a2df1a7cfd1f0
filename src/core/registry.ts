import { YangError } from '../base/error';
import { checkInputSize, guardingStack, type Limits, limitsFrom } from '../base/limits';
import { readText, type TextSource } from '../base/text';
import { decodeInto } from '../codec/decode';
import { chooseFormat } from '../codec/formats';
import { checkPlain, type LoadSettings } from '../codec/input/load';
import {
  contentOf,
  type DocumentOptions,
  type PlaceOptions,
  type TextOptions,
  unknownOf,
} from '../codec/input-options';
import { BaseRegistry } from '../registry/base-registry';
import { importSet, isSet, sorted } from '../registry/module-set';
import type { RegistryOptions } from '../registry/options';
import { SetWorkspace } from '../registry/set-workspace';
import type { Files } from '../registry/sources/files';
import { structureFor } from '../registry/structures';
import { Unit } from '../registry/unit';
import { LIBRARY } from '../registry/yang-library/writer';
import { ShapeSet } from '../tree/shape/shape-set';
import { DataTree } from '../tree/validate/data-tree';
import { catalogueProviders } from './catalogue';
import { DataDocument } from './document';

export interface DataOptions extends DocumentOptions, PlaceOptions {
  /** For an rpc, a reply or a notification: the data that its references and conditions are checked against. */
  readonly datastore?: DataDocument;
}

export interface DecodeOptions extends DataOptions, TextOptions {}

function datastoreFor(tree: DataTree, { datastore }: DataOptions): DataTree | undefined {
  const other = DataDocument.treeOf(datastore);
  if (datastore === undefined || other?.shapes === tree.shapes) return other;
  const message = 'The option datastore must be a document over the same modules.';
  throw new YangError({ code: 'bad-option', message });
}

function settingsFor(tree: DataTree, options: DataOptions, limits: Limits): LoadSettings {
  const build = { content: tree.content, force: options.force, unknown: unknownOf(options), warnings: undefined };
  return { limits, options, build, datastore: datastoreFor(tree, options), annotator: {} };
}

/** The `Registry` of `yang-ts/core`, but for its files, which each platform's entry gives it. */
export abstract class CoreRegistry extends BaseRegistry {
  readonly #workspace: SetWorkspace;

  /** @internal */
  constructor(options: RegistryOptions, files: Files) {
    const workspace = new SetWorkspace(options, files, (_, statement) => new Unit(statement));
    super(workspace);
    this.#workspace = workspace;
  }

  /**
   * Implements a module, given as `name`, `name@revision` or a file. An array or a folder is one set, whatever its
   * order. If a module is invalid, this throws and changes nothing.
   */
  import(name: string | readonly string[]): void {
    if (isSet(this.#workspace, name)) importSet(this.#workspace, sorted(name));
    else this.#workspace.add(this.#workspace.find(name as string));
  }

  /** As `import`, but first gets the module and all that it imports and includes through the `fetch` option. */
  load(name: string | readonly string[]): Promise<void> {
    return this.#workspace.fetch(name, () => this.import(name));
  }

  /** As `import`, from YANG or YIN text. */
  parse(source: TextSource, options?: { readonly file?: string | undefined }): void {
    this.#workspace.add(this.#workspace.read(source, options));
  }

  /** Every fault in the data. */
  check(data: unknown, options: DataOptions = {}): YangError[] {
    const limits = limitsFrom(options.limits, this.#workspace.limits);
    const tree = this.#emptyTree(data, options, limits);
    return guardingStack(limits, () => checkPlain(tree, data, settingsFor(tree, options, limits)));
  }

  /** A checked document from text or bytes. Throws if the text is malformed or the data invalid. */
  decode(source: TextSource, options: DecodeOptions = {}): DataDocument {
    const { file } = options;
    const limits = limitsFrom(options.limits, this.#workspace.limits);
    return guardingStack(limits, () => {
      checkInputSize(source, limits, file);
      const text = readText(source, file);
      const tree = this.#emptyTree(text, options, limits);
      const format = chooseFormat(options, text);
      return new DataDocument(tree, decodeInto(tree, text, { format, file, ...settingsFor(tree, options, limits) }));
    });
  }

  /** A tree for the datastore, or for the structure which the options name or the document is. */
  #emptyTree(document: unknown, options: DataOptions, limits: Limits): DataTree {
    const whole = this.#workspace.schema;
    const id = guardingStack(limits, () => structureFor(whole, document, options));
    const schema = (id === undefined ? undefined : whole.structures.get(id)?.schema) ?? whole;
    const tree = new DataTree(ShapeSet.of(schema, schema.children), contentOf(options));
    tree.partial = options.partial === true;
    if (whole.implemented.has(LIBRARY))
      tree.providers = catalogueProviders(tree, () => this.#workspace.inventory(schema));
    return tree;
  }
}
