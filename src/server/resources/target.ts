import {
  type Cursor,
  type DataPath,
  findResource,
  hasInstances,
  propertyOf,
  readUriStep,
  type Shape,
  type UriStep,
} from '#engine';

/**
 * What the URI of a REST or RESTCONF request names. Its names are known to the schema, which is enough to tell the
 * methods that it takes. Its keys are read when the data is first asked for.
 */
export class Target {
  private parsed: DataPath<Shape> | undefined;

  /** @param text The path in the spelling of its API, for messages and links. */
  constructor(
    private readonly root: Shape,
    readonly steps: readonly UriStep<Shape>[],
    readonly text: string,
  ) {}

  get shape(): Shape {
    return this.steps.at(-1)?.shape ?? this.root;
  }

  get isDatastore(): boolean {
    return this.steps.length === 0;
  }

  get isOperation(): boolean {
    return this.shape.kind === 'operation';
  }

  /** Whether it is one entry of a list, or one value of a leaf-list. */
  get isInstance(): boolean {
    return hasInstances(this.shape) && !this.isCollection;
  }

  /** Whether it is a whole list or leaf-list. */
  get isCollection(): boolean {
    return hasInstances(this.shape) && this.steps.at(-1)?.keys.length === 0;
  }

  /** It throws `bad-target` if the keys do not fit their lists. */
  get path(): DataPath<Shape> {
    const { steps, text } = this;
    this.parsed ??= steps.map((step, index) => readUriStep(step, index === steps.length - 1, text));
    return this.parsed;
  }
}

/**
 * Calls `action` with the node at a path, whether or not it has data, or with `undefined` if an entry on the way is
 * missing. Stored data must be read before a handler first waits, so this waits only where a getter is async.
 */
export async function withResource<Result>(
  root: Cursor,
  path: DataPath<Shape>,
  action: (node: Cursor | undefined) => Result,
): Promise<Awaited<Result>> {
  const found = findResource(root, path);
  return await action(found instanceof Promise ? await found : found);
}

/** The nearest presence container, at `node` or above it, that does not exist. Nothing below one can be reached. */
export function absentContainer(node: Cursor | undefined): Cursor | undefined {
  let above = node;
  while (above?.parent && (!above.shape.node.presence || propertyOf(above).active)) above = above.parent;
  return above?.parent && above;
}
