import type { Cursor } from '../datastore/cursor';
import { parse } from '../expression/statics';
import { siteOf } from '../expression/view';
import type { Yang } from '../expression/yang';
import { compatHooks } from '../model/compat-hooks';
import type { Binding } from '../model/nodes/options';
import type { Property, PropertySpec } from '../model/nodes/property';

/** What yang-js takes in place of an expression. */
interface PlainSchema {
  readonly kind: string;
  readonly config?: unknown;
  readonly binding?: Binding;
  apply?(data: unknown, property: unknown, options: unknown): unknown;
}

interface Unopened extends Property {
  [OPEN]: (() => Cursor) | undefined;
}

const OPEN = Symbol('open');
const DATA_KINDS = /^(leaf|leaf-list|container|list|anydata|anyxml)$/;

function isPlainSchema(schema: unknown): schema is PlainSchema {
  return typeof schema === 'object' && schema !== null && DATA_KINDS.test((schema as PlainSchema).kind);
}

function expressionOf(schema: PlainSchema): Yang {
  const expression = parse(`${schema.kind} data { ${schema.config === false ? 'config false;' : ''} }`);
  if (typeof schema.apply === 'function') {
    expression.override(() => ({ transform: (data, property, options) => schema.apply!(data, property, options) }));
  }
  return expression.bind(schema.binding);
}

/** Whether making data under it cannot fail, so that no error is put off with it. */
function isSound(schema: unknown): boolean {
  const site = siteOf(schema);
  return site ? site.node !== undefined : schema === undefined || isPlainSchema(schema);
}

const OPEN_ON_FIRST_USE: PropertyDescriptor = {
  configurable: true,
  enumerable: true,
  get(this: Unopened): Cursor {
    const cursor = this[OPEN]!();
    cursor.facade ??= this;
    this[OPEN] = undefined;
    Object.defineProperty(this, 'cursor', { value: cursor, writable: true });
    return cursor;
  },
};

export function installConstruct(): void {
  // yang-js does next to nothing in a constructor, so the session behind a new node waits for the node's first use.
  compatHooks.construct = (property, spec, open) => {
    const { name, schema } = (
      typeof spec === 'object' && spec !== null && !('kind' in spec) ? spec : { schema: spec }
    ) as {
      name?: string;
      schema?: unknown;
    };
    if (!isSound(schema)) return false;
    (property as Unopened)[OPEN] = () =>
      open({ name, schema: isPlainSchema(schema) ? expressionOf(schema) : schema } as PropertySpec);
    Object.defineProperty(property, 'cursor', OPEN_ON_FIRST_USE);
    return true;
  };
}
