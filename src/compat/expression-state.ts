import { Yang } from '../expression/yang';
import { isBuiltInType } from '../types/derive';
import { addMembers, showing } from './members';

const ownStateOf = Object.getOwnPropertyDescriptor(Yang.prototype, 'state')!.get as (this: Yang) => object;

/** The built-in or user's type that a `type` or a `typedef` comes down to. */
function basetypeOf(expression: Yang): unknown {
  const { kind, tag } = expression;
  // A chain of typedefs is known to end only once it has been compiled.
  if (kind === 'type' && (isBuiltInType(`${tag}`) || !expression.resolved)) return tag;
  const next = kind === 'type' ? expression.lookup('typedef', `${tag}`) : (expression.match('type') as Yang);
  return next ? basetypeOf(next) : tag;
}

/** yang-js keeps a copy of the grouping, and tools go to its `origin` for the definition. */
function asCopy(grouping: Yang | undefined): Yang | undefined {
  return grouping && showing(grouping, 'origin', grouping);
}

/** What yang-js notes in the `state` of a statement when it compiles it, by keyword. */
const NOTES = new Map<string, [name: string, valueOf: (expression: Yang) => unknown]>([
  ['type', ['basetype', basetypeOf]],
  ['typedef', ['basetype', basetypeOf]],
  ['base', ['identity', (base) => base.lookup('identity', `${base.tag}`)]],
  ['uses', ['grouping', (uses) => asCopy(uses.lookup('grouping', `${uses.tag}`))]],
]);

export function installExpressionState(): void {
  addMembers(Yang.prototype, {
    get state(): object {
      const state = ownStateOf.call(this);
      const [name, noteOf] = NOTES.get(this.kind) ?? [];
      if (name === undefined || Object.hasOwn(state, name)) return state;
      const set = (value: unknown): unknown => Object.defineProperty(state, name, { value, writable: true });
      return Object.defineProperty(state, name, {
        get: () => noteOf!(this),
        set,
        enumerable: true,
        configurable: true,
      });
    },

    /** What earlier releases of yang-js call `state.basetype`. yang-swagger reads it. */
    get primitive(): unknown {
      return this.state.basetype;
    },
  });
}
