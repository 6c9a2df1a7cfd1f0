import type { YangError } from '../base/error';
import type { Limits } from '../base/limits';
import type { Prefixes } from '../base/names';
import type { Statement } from '../syntax/statement';
import type { ErrorInfo, FeatureTest, Identity, LeafrefType, Type } from '../types/type';
import type { ParsedXPath } from '../xpath/ast';
import type { UnlistedInstances } from './unlisted-instances';

/** What instance data needs to know of a module. A top statement that is no module gets one with the name `''`. */
export interface ModuleInfo {
  readonly name: string;
  readonly prefix: string;
  readonly namespace: string;
  readonly revision: string | undefined;
  readonly version: '1' | '1.1';
  readonly statement: Statement;
}

export type NodeKind =
  | 'container'
  | 'list'
  | 'leaf'
  | 'leaf-list'
  | 'anydata'
  | 'anyxml'
  | 'choice'
  | 'case'
  | 'rpc'
  | 'action'
  | 'input'
  | 'output'
  | 'notification';

export interface Must extends ErrorInfo {
  readonly xpath: ParsedXPath;
  readonly statement: Statement;
}

export interface When {
  readonly xpath: ParsedXPath;
  /**
   * RFC 7950 7.21.5: a data node's own `when` starts at the node. That of a `uses`, an `augment`, a choice or a case
   * starts at the nearest data node above. Every node that one `uses` or `augment` brought holds the same object.
   */
  readonly context: 'self' | 'parent';
  readonly statement: Statement;
}

export interface DefaultValue {
  readonly text: string;
  readonly prefixes: Prefixes;
}

/** One leafref in the type of a leaf: the type itself, or a member of its union. */
export interface LeafrefPath {
  readonly type: LeafrefType;
  readonly path: ParsedXPath;
  /** Absent where the path leaves what was compiled, as it may in a grouping or a lone statement. */
  readonly target: SchemaNode | undefined;
}

/** A node of the schema tree, after `uses`, `augment`, `refine` and deviations. Fields that do not apply are empty. */
export interface SchemaNode {
  readonly kind: NodeKind;
  readonly name: string;
  /** The module whose namespace the node is in. */
  readonly module: ModuleInfo;
  /** Shared by all uses of a grouping. Made up for a shorthand case and for an unwritten `input` or `output`. */
  readonly statement: Statement;
  readonly parent: SchemaNode | undefined;
  /** Choices and cases are nodes too. An rpc or action always has `input` and `output`, in that order. */
  readonly children: readonly SchemaNode[];
  /** Whether its children are at hand. If not, asking for them, its keys or its `uniques` compiles them. */
  readonly isCompiled: boolean;
  /** False when an `if-feature` of this node, or of what brought it, is off. Its subtree then takes no data. */
  readonly enabled: boolean;
  /** Inherited. False in operations and notifications. */
  readonly config: boolean;
  /** As stated, on a leaf, a choice, anydata or anyxml. */
  readonly mandatory: boolean;
  /** Whether a fault cost it a `when` or an `if-feature`, so that it is not known if data must have it. */
  readonly lostCondition: boolean;
  readonly presence: boolean;
  readonly minElements: number;
  /** `Infinity` when unbounded. */
  readonly maxElements: number;
  readonly orderedByUser: boolean;
  readonly keys: readonly SchemaNode[];
  /** The leaves of each `unique` statement. */
  readonly uniques: readonly (readonly SchemaNode[])[];
  readonly musts: readonly Must[];
  readonly whens: readonly When[];
  readonly type: Type | undefined;
  readonly references: readonly LeafrefPath[];
  /** The defaults in force, the type's included. Keys, mandatory leaves and leaf-lists with a minimum have none. */
  readonly defaults: readonly DefaultValue[];
  readonly defaultCase: SchemaNode | undefined;
  readonly units: string | undefined;
  /** `module:label`, if it is a mount point (RFC 8528). A label in a grouping is bound to the module that uses it. */
  readonly mountPoint: string | undefined;
  /** The `refine` and `deviate` statements that were applied to the node, in that order. */
  readonly amendments: readonly Statement[];
  /** The `uses` and `augment` statements that put the node directly under its parent, innermost first. */
  readonly broughtBy: readonly Statement[];
  /**
   * Only a folded node has this: a container or list where a grouping uses itself once more. It has no children and
   * no keys, so that walks of the tree end. This gives the same node with its content, which is compiled on demand.
   */
  readonly unfold: (() => SchemaNode) | undefined;
  /** Whether a grouping's use of itself put the node directly under its parent. */
  readonly repeats: boolean;
  /** In a node that `unfold` gave, the folded node that it stands for. */
  readonly folded: SchemaNode | undefined;
}

/** A kind of metadata (RFC 7952). */
export interface Annotation {
  readonly module: string;
  readonly type: Type;
}

/** A `yang-data` (RFC 8040 8) or a `structure` (RFC 8791). */
export interface Structure {
  readonly statement: Statement;
  readonly module: string;
  /** The container that a `structure` is encoded as. A `yang-data` has none of its own. */
  readonly container: SchemaNode | undefined;
  /** The schema of its documents. */
  readonly schema: Schema;
}

/** One schema at a mount point (RFC 8528). */
export interface Mount {
  /** Whether instances of the mount point may have different schemas. */
  readonly inline: boolean;
  /** With false, all its nodes are state. */
  readonly config: boolean;
  /** They select what its expressions see of the data outside. */
  readonly parentReferences: readonly ParsedXPath[];
  /** The identifiers of the instances that have it, to which more may be added. Without them, all have it that have no other. */
  readonly instances: readonly string[] | undefined;
  /** All the mounts with one label share it. */
  readonly unlisted: UnlistedInstances;
  /** Whether a module was asked for, and is not implemented only because another needs it (RFC 7950 5.6.5). */
  asksFor(module: string): boolean;
  /** It is compiled once, however many mount points and instances have it. `mountedSchema` gives the arguments. */
  schemaAs(config: boolean, strict: boolean): Schema;
}

/** Why a schema lacks something that its modules define, or may define. */
export type Omission =
  | { readonly kind: 'module'; readonly name: string; readonly fault: YangError }
  /** The node itself has a fault, or else a `uses` or an `augment` that might have brought it. */
  | { readonly kind: 'node' | 'statement'; readonly fault: YangError }
  | { readonly kind: 'deviation'; readonly deviation: Statement };

export interface OmissionFinder {
  /** @param module A module's name or namespace. */
  ofModule(module: string): Omission | undefined;
  /** @param parent A data node whose children have been asked for, or `undefined` for the top. */
  ofNode(parent: SchemaNode | undefined, module: string | undefined, name: string): Omission | undefined;
}

/**
 * A set of modules compiled together. It never changes: a change of modules or features makes another. A node may be
 * compiled only when it is first reached, so a walk of all nodes costs far more than a walk of those that data has.
 */
export interface Schema {
  /** Those of the registry that compiled it. */
  readonly limits: Limits;
  readonly strict: boolean;
  /** By name, every module that is implemented or only imported. */
  readonly modules: ReadonlyMap<string, ModuleInfo>;
  /** The names of the implemented modules. */
  readonly implemented: ReadonlySet<string>;
  /** The top nodes of the implemented modules. */
  readonly children: readonly SchemaNode[];
  /** The identities that may be values, by id. */
  readonly identities: ReadonlyMap<string, Identity>;
  /** The annotations of the implemented modules whose features are on, by `module:name`. */
  readonly annotations: ReadonlyMap<string, Annotation>;
  /** The structures of the implemented modules, and those that they augment, by `module:name`. */
  readonly structures: ReadonlyMap<string, Structure>;
  /** In the schema of a structure, the one that instance identifiers point into when they leave the document. */
  readonly datastore?: Schema;
  /** By `module:label` of their mount points. It is absent if nothing is mounted. */
  readonly mounts?: ReadonlyMap<string, readonly Mount[]>;
  readonly isOn: FeatureTest;
  readonly omissions: OmissionFinder;
  /** The faults that were let pass. Finding them all compiles every node. */
  warnings(): readonly YangError[];
  /** Those of `warnings` that have been met in the nodes that were compiled so far. */
  warningsSoFar(): readonly YangError[];
}
