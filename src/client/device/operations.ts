import type { Data, Registry, Store, YangError } from 'yang-ts';
import { cursorOf, type DataPath, pathInOption, printResourcePath, type Shape } from '#engine';
import { plainDataOf } from '../push/changes';

const rootOf = (registry: Registry): Shape => cursorOf(registry.eval({}, { partial: true })).shape;

export function filterPath(registry: Registry, filter: string): DataPath<Shape> {
  return pathInOption('filter', filter, rootOf(registry), 0);
}

/** RFC 7951 6.1 and 6.6: the values that JSON has no form for travel as strings. */
function withJsonValues(this: Data, name: string, value: unknown): unknown {
  const given = this[name];
  if (given instanceof Uint8Array) return Buffer.from(given).toString('base64');
  return typeof value === 'bigint' ? `${value}` : value;
}

/** One call of an rpc or an action, whose input has been checked. */
export class Call {
  /** The operation with its input, below the nodes that lead to it. */
  readonly request: Store;
  /** The path of the operation, as RESTCONF spells it. */
  readonly resource: string;
  readonly module: string;
  private readonly members: readonly string[];

  constructor(
    private readonly registry: Registry,
    path: string,
    input: unknown,
  ) {
    // The path ends at the input, which stands for its operation.
    const steps = pathInOption('operation', path, rootOf(registry), 0);
    this.resource = printResourcePath(steps);
    this.members = steps.map(({ shape }) => shape.member);
    this.module = steps.at(-1)?.shape.module ?? '';
    const text = JSON.stringify({ [`${this.module}:input`]: input ?? {} }, withJsonValues);
    this.request = registry.decode(text, { content: 'rpc', operation: this.resource, file: 'input' });
  }

  get isAction(): boolean {
    return this.members.length > 1;
  }

  get input(): Data {
    return this.parametersIn(this.request);
  }

  /** The checked output in a reply. An empty text stands for a reply without output. */
  outputIn(reply: string, onWarning: (warning: YangError) => void): Data {
    const text = reply.trim() || JSON.stringify({ [`${this.module}:output`]: {} });
    const options = { operation: this.resource, unknown: 'drop', file: 'output', onWarning } as const;
    return this.parametersIn(this.registry.decode(text, options));
  }

  private parametersIn(document: Store): Data {
    return this.members.reduce<Data>((data, member) => [data[member]].flat()[0] ?? {}, plainDataOf(document));
  }
}
