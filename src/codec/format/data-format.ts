import type { YangError } from '../../base/error';
import type { Limits } from '../../base/limits';
import { Offsets } from '../../base/offsets';
import type { DataPath } from '../../path/data-path';
import type { Builder } from '../../tree/edit/builder';
import type { Members } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import type { Branch } from '../../tree/storage/branch';
import type { Content } from '../../tree/storage/stored-tree';
import type { DataTree } from '../../tree/validate/data-tree';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import type { OutputRules } from '../output/output-rules';
import type { ProtocolData, QualifiedName } from './protocol-data';
import type { RawNode } from './raw-node';

/** A text to read, with the rules to read it by. */
export interface Source {
  readonly text: string;
  /** Names the file, and takes the place of each object, array and member that a reader makes. */
  readonly offsets: Offsets;
  readonly strict: boolean;
  readonly limits: Limits;
}

/** A document that is ready to be read into a tree. */
export interface DocumentReader {
  /** Where the document starts in the text, if not at 0. A fault that has no better place is reported there. */
  readonly start?: number;
  /** Whether the document is the `<ok/>` of a reply, which stands for an output with no parameters. */
  readonly isOk?: boolean;
  /** What the device that sent the document warned of. */
  readonly warnings?: readonly YangError[];
  /**
   * The builder's input: objects and arrays with the members of RFC 7951, in which a `Token` may stand for a value. It
   * is called a second time if the data has faults, and only then does `Source.offsets` keep the places that it notes.
   * @param parent The node whose children the top nodes are taken for. Those that it lacks must still be named.
   * @param path The way to it, if that is known. Its keys may decide the schema of a mount point.
   */
  read(parent: Shape, path?: DataPath<Shape>): unknown;
  /**
   * A quicker way, straight from the text to the root branch. For a text that it cannot read, it gives `undefined` or
   * throws a `YangError` that is never shown. The text is then left to `read`.
   */
  build?(builder: Builder): Branch | undefined;
}

/** What a writer works from. It adds whatever it cannot write to `diagnostics`. */
export interface WriteSettings {
  readonly tree: DataTree;
  readonly rules: OutputRules;
  readonly diagnostics: Diagnostics;
  /** The indentation of each level, or 0 for a compact text. */
  readonly space: number;
}

/** Writes one document. One of the first two methods is called, and then `text` if nothing was refused. */
export interface DocumentWriter {
  /** Writes the children of a branch as the top nodes. */
  branch(branch: Branch): void;
  /** Writes one child of `parent` as the only top node. */
  alone(parent: Branch, shape: Shape): void;
  text(): string;
}

/** One encoding of data as text. No code outside its folder needs to know which one it has. */
export interface DataFormat<Name extends string = string> {
  /** The word for it in options and flags. */
  readonly name: Name;
  /** The extensions of its files, in lower case and without the dot. */
  readonly extensions: readonly string[];
  /** Whether an empty text is a document, which holds no data. */
  readonly allowsEmptyText: boolean;
  /** Whether the text tells numbers, booleans and arrays apart, without the help of a schema. */
  readonly hasTypedValues: boolean;
  /** Whether a text starts as a document in this format does. */
  recognizes(text: string): boolean;
  /** The name of the first top node without its module, found without parsing the whole text. */
  firstName(text: string): string | undefined;
  /** Parses a document without a schema. */
  readRaw(source: Source): RawNode;
  /** Prepares to read a document, which may be inside a protocol's envelope, for an empty tree. */
  reader(source: Source, tree: DataTree): DocumentReader;
  writer(settings: WriteSettings): DocumentWriter;
}

/** A format in which the messages of a protocol can travel as well. */
export interface ProtocolFormat<Name extends string = string> extends DataFormat<Name> {
  /** The media types of data (RFC 8040 11.3), of a YANG Patch (RFC 8072 4.2), and of any text in this syntax. */
  readonly mediaTypes: { readonly data: string; readonly patch: string; readonly generic: string };
  /** Whether a message can hold several instances of a list or a leaf-list at its top (RFC 8040 4.3). */
  readonly allowsManyInstances: boolean;
  /**
   * The builder's input for the children of a node. It gives `undefined` if the body has another form.
   * @param above The way to that node, whose keys decide what is mounted below it.
   * @param envelope The one node that must stand around the children, such as an operation's `input`.
   */
  readMembers(
    source: Source,
    parent: Shape,
    above: DataPath<Shape>,
    content: Content,
    envelope?: QualifiedName,
  ): Members | undefined;
  /** A YANG Patch in its JSON form, not yet checked. The value of an edit may be a `DeferredValue`. */
  readPatch(source: Source): unknown;
  /** Puts one node around a compact document. */
  enclose(name: QualifiedName, document: string): string;
  /** One document with the top nodes of several compact ones. */
  join(documents: readonly string[]): string;
  /** Puts the envelope of a notification around a compact document (RFC 8040 6.4). */
  encloseNotification(time: Date, document: string): string;
  /** A document of leaves of the type `empty`. */
  printEmptyLeaves(names: readonly QualifiedName[]): string;
  /** A document whose one top node holds data of the protocol's own. */
  print(name: QualifiedName, data: ProtocolData): string;
}

export function sourceOf(text: string, { strict, limits }: Pick<Source, 'strict' | 'limits'>, file?: string): Source {
  return { text, offsets: new Offsets(text, file), strict, limits };
}
