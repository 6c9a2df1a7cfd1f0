import { schemaError, type YangError } from '../base/error';
import { calledIn, Trace } from '../base/trace';
import { Extension, Typedef, Yang } from '../expression/yang';
import { addMembers, property } from './members';

const trace = new Trace('yang:schema');

export function installExpressionMembers(): void {
  for (const part of ['resolve', 'transform', 'construct', 'predicate', 'compose'] as const) {
    Object.defineProperty(Yang.prototype, part, {
      configurable: true,
      get(this: Yang): unknown {
        return this.source[part];
      },
      // A subclass or a user may keep something of their own under the name.
      set(this: Yang, value: unknown) {
        Object.defineProperty(this, part, { value, writable: true, configurable: true });
      },
    });
  }

  addMembers(Yang.prototype, {
    get '*'(): Yang[] {
      return this.nodes;
    },

    get '..'(): Yang | undefined {
      return this.parent;
    },

    inspect(): object {
      return this.toJSON();
    },
  });

  addMembers(Typedef.prototype, {
    get basetype(): unknown {
      return this.tag;
    },
  });

  addMembers(Yang, {
    /** What the default registry holds. */
    scope: { extension: '0..n', typedef: '0..n', module: '0..n', submodule: '0..n' },
    property,

    error(reason: unknown, ctx?: unknown): YangError {
      const cause = reason instanceof Error ? reason : undefined;
      const error = schemaError({ code: 'refused', message: cause?.message ?? String(reason), cause });
      return Object.assign(error, { src: this, ctx });
    },

    debug(...parts: unknown[]): void {
      if (trace.enabled) trace.log('%s', ...calledIn(parts));
    },
  });

  addMembers(Extension, { scope: { argument: '0..1', description: '0..1', reference: '0..1', status: '0..1' } });
}
