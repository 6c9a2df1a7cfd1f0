import type { YangError } from '../base/error';
import type { Statement } from '../syntax/statement';
import { isChoiceOrCase } from './kinds';
import type { Omission, OmissionFinder, SchemaNode } from './nodes';

/** A module that was asked for and could not be loaded. */
export interface MissingModule {
  readonly name: string;
  readonly namespace: string | undefined;
  readonly fault: YangError;
}

interface Gap {
  readonly module: string;
  /** Absent where the names are not known, as for a `uses` of a grouping that does not exist. */
  readonly name: string | undefined;
  readonly omission: Omission;
}

/** Remembers what a schema lacks because of a fault or a deviation, to explain data that has it. */
export class Omissions implements OmissionFinder {
  /** By the data node that would have held the nodes. That of top nodes is `undefined`. */
  private readonly gaps = new Map<SchemaNode | undefined, Gap[]>();

  constructor(private readonly missing: readonly MissingModule[]) {}

  addFault(parent: SchemaNode | undefined, module: string, name: string | undefined, fault: YangError): void {
    this.add(parent, { module, name, omission: { kind: name === undefined ? 'statement' : 'node', fault } });
  }

  /** Notes a node that a fault costs or a deviation takes away. A choice or a case stands for the nodes in it. */
  addNode(node: SchemaNode, below: readonly SchemaNode[], cause: YangError | Statement): void {
    const omission: Omission =
      cause instanceof Error ? { kind: 'node', fault: cause } : { kind: 'deviation', deviation: cause };
    for (const { module, name } of below) this.add(node.parent, { module: module.name, name, omission });
  }

  ofModule(module: string): Omission | undefined {
    const found = this.missing.find(({ name, namespace }) => name === module || namespace === module);
    return found && { kind: 'module', name: found.name, fault: found.fault };
  }

  ofNode(parent: SchemaNode | undefined, module: string | undefined, name: string): Omission | undefined {
    const gaps = this.gaps.get(parent)?.filter((gap) => gap.module === (module ?? gap.module)) ?? [];
    return (gaps.find((gap) => gap.name === name) ?? gaps.find((gap) => gap.name === undefined))?.omission;
  }

  private add(parent: SchemaNode | undefined, gap: Gap): void {
    if (parent && isChoiceOrCase(parent)) this.add(parent.parent, gap);
    else if (!this.gaps.get(parent)?.push(gap)) this.gaps.set(parent, [gap]);
  }
}
