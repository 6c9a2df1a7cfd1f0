import { YangError } from '../../base/error';
import { toRaise } from '../../base/limits';
import type { Shape } from '../shape/shape';
import type { Branch, DataNode } from '../storage/branch';
import { TreeHost } from './host';

/** The steps that one query has taken, over all the evaluations that it needs. */
export interface Meter {
  spent: number;
}

/** Making a cursor takes more time and memory than visiting a node. */
export const STEPS_PER_CURSOR = 16;

export function spend(meter: Meter, steps: number, most: number): void {
  meter.spent += steps;
  if (meter.spent <= most) return;
  const message = `The query takes more than ${most} steps. ${toRaise('queryWork')}`;
  throw new YangError({ code: 'too-costly', message });
}

/** The host of queries, whose nested predicates could run for hours. A schema's own conditions go uncounted. */
export class MeteredHost extends TreeHost {
  private meter: Meter = { spent: 0 };
  private most = 0;
  private weight = 1;

  metering<T>(meter: Meter, most: number, expression: string, action: () => T): T {
    const outer = [this.meter, this.most, this.weight] as const;
    this.meter = meter;
    this.most = most;
    // A long predicate can do much for each node without asking the host anything.
    this.weight = 1 + (expression.length >> 7);
    try {
      return action();
    } finally {
      [this.meter, this.most, this.weight] = outer;
    }
  }

  override instances(parent: Branch, shape: Shape, out: DataNode[]): void {
    const { length } = out;
    super.instances(parent, shape, out);
    this.step(1 + out.length - length);
  }

  override parent(node: DataNode): DataNode | undefined {
    this.step(1);
    return super.parent(node);
  }

  override kind(node: DataNode): 'root' | 'element' | 'text' {
    this.step(1);
    return super.kind(node);
  }

  override order(a: DataNode, b: DataNode): number {
    this.step(2);
    return super.order(a, b);
  }

  override stringValue(node: DataNode): string {
    const text = super.stringValue(node);
    this.step(1 + (text.length >> 3));
    return text;
  }

  override matchesPattern(text: string, pattern: string): boolean {
    this.step(text.length + pattern.length);
    return super.matchesPattern(text, pattern, (steps) => spend(this.meter, steps, this.most));
  }

  private step(count: number): void {
    spend(this.meter, count * this.weight, this.most);
  }
}
