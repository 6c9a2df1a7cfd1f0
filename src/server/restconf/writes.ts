import {
  applyEdit,
  type Cursor,
  cursorOf,
  type DataPath,
  type Edit,
  isStored,
  type Members,
  parseResourcePath,
  pointAt,
  printResourceStep,
  propertyOf,
  type Rights,
  replaceIllegalCharacters,
  resourceAt,
  retrieve,
  type Shape,
  transact,
} from '#engine';
import { type Exchange, HttpError, quoted } from '../http/exchange';
import { readMembers } from '../http/members';
import type { Target } from '../resources/target';
import { checkConditions, writeWithValidators } from './conditions';
import { type Body, NO_CACHE, readBody } from './media';
import { stepToNewChild } from './new-child';
import { allowParameters, badRequest, type Placement, placementOf } from './query';
import { restconfName, rootUrl, type Service } from './service';
import { needsInstance, notFound, parentOf, requireNode, requirePatchable, requireWritable } from './target';
import { applyYangPatch } from './yang-patch';

interface Outcome {
  readonly status: number;
  readonly created?: string;
}

/** One POST, PUT, plain PATCH or DELETE, inside its transaction. */
class Write {
  constructor(
    private readonly service: Service,
    private readonly exchange: Exchange,
    private readonly root: Cursor,
    private readonly target: Target,
    private readonly placement: Placement | undefined,
  ) {}

  private get rights(): Rights | undefined {
    return this.service.served.rightsOf(this.exchange.user);
  }

  async post({ text, format }: Body): Promise<Outcome> {
    const { root, target, placement } = this;
    const parent = requireNode(root, target);
    this.checkConditions(true);
    const value = readMembers(parent, text, format);
    const step = stepToNewChild(parent, value);
    const path = [...target.path, step];
    const created = target.text + printResourceStep(step.shape, step.values);
    this.checkPlacement(step.shape);
    this.rights?.requireTarget(path, 'create');
    if (this.isStored(path)) throw new HttpError(409, `"${created}" exists already.`, 'resource-denied');
    await this.apply([{ operation: placement ? 'insert' : 'create', path, value, ...this.place() }]);
    return { status: 201, created };
  }

  async put(body: Body): Promise<Outcome> {
    const { root, target, placement } = this;
    const value = this.read(body);
    const { path, shape } = target;
    const exists = this.isStored(path);
    this.checkConditions(exists);
    this.checkPlacement(shape);
    if (target.isDatastore) propertyOf(root).set(value);
    else if (!placement) await this.apply([{ operation: shape.isKey ? 'merge' : 'replace', path, value }]);
    else if (!exists) await this.apply([{ operation: 'insert', path, value, ...this.place() }]);
    else
      await this.apply([
        { operation: 'replace', path, value },
        { operation: 'move', path, ...this.place() },
      ]);
    return { status: exists ? 204 : 201 };
  }

  async patch(body: Body): Promise<Outcome> {
    const { root, target } = this;
    requirePatchable(root, target);
    this.checkConditions(true);
    const value = this.read(body);
    const { path } = target;
    await this.apply(target.isDatastore ? mergesOfTopNodes(root.shape, value) : [{ operation: 'merge', path, value }]);
    return { status: 204 };
  }

  async delete(): Promise<Outcome> {
    const { path, text } = this.target;
    const isStored = this.isStored(path);
    if (!isStored && !(await this.isShownEmpty())) throw notFound(text);
    this.checkConditions(true);
    if (isStored) await this.apply([{ operation: 'delete', path }]);
    return { status: 204 };
  }

  /** Reads a body that stands for the target itself. */
  private read({ text, format }: Body): Members {
    const { root, target } = this;
    if (target.isDatastore) return readMembers(root, text, format, restconfName('data'));
    return readMembers(requireNode(root, parentOf(root.shape, target)), text, format);
  }

  private place(): Pick<Edit, 'where' | 'point'> {
    return { where: this.placement?.where, point: pointAt(this.root.shape, '', this.placement?.point) };
  }

  private isStored(path: DataPath<Shape>): boolean {
    const node = resourceAt(this.root, path);
    return path.length === 0 || (node !== undefined && isStored(node));
  }

  /** Whether GET finds a non-presence container that holds no configuration. Clients delete what GET has shown them. */
  private async isShownEmpty(): Promise<boolean> {
    const { path, shape } = this.target;
    const node = shape.nonPresence ? resourceAt(this.root, path) : undefined;
    const shown = node && (await retrieve(node, { content: 'all', depth: 1 }, undefined, this.rights?.readable));
    return shown !== undefined;
  }

  private checkConditions(exists: boolean): void {
    checkConditions(this.exchange, this.service.served, exists);
  }

  private checkPlacement({ kind, node }: Shape): void {
    if (this.placement && (kind === 'root' || !node.orderedByUser))
      throw badRequest('"insert" is only for a list or leaf-list that is "ordered-by user".');
  }

  private apply(edits: readonly Edit[]): Promise<void> {
    return transact(this.root, {}, () => {
      for (const edit of edits) applyEdit(this.root, edit);
    });
  }
}

/** An edit cannot have the datastore as its target, so a merge there is one merge for each top node. */
function mergesOfTopNodes(root: Shape, data: Members): Edit[] {
  const stray = Object.keys(data).find((member) => member.startsWith('@') && !Object.hasOwn(data, member.slice(1)));
  if (stray !== undefined) throw badRequest(`The metadata ${quoted(stray)} belongs to no member beside it.`);
  return Object.keys(data)
    .filter((member) => !member.startsWith('@'))
    .map((member) => ({
      operation: 'merge',
      path: parseResourcePath(root, `/${encodeURIComponent(replaceIllegalCharacters(member))}`),
      value: { [member]: data[member], [`@${member}`]: data[`@${member}`] },
    }));
}

/** Any request that edits the datastore or a data resource. */
export async function write(service: Service, exchange: Exchange, target: Target): Promise<void> {
  const { method } = exchange;
  if (target.isCollection) throw needsInstance(target.text);
  if (method === 'PATCH' || method === 'DELETE') allowParameters(exchange);
  const placement = placementOf(exchange);
  const body = method === 'DELETE' ? undefined : await readBody(exchange);
  if (!body && method !== 'DELETE') throw badRequest(`A ${method} request needs a body.`);
  if (body?.isYangPatch) return applyYangPatch(service, exchange, target, body);
  const { result, headers } = await writeWithValidators(service.served, exchange, (store) => {
    requireWritable(service, exchange, target);
    const request = new Write(service, exchange, cursorOf(store), target, placement);
    if (!body) return request.delete();
    return method === 'POST' ? request.post(body) : method === 'PUT' ? request.put(body) : request.patch(body);
  });
  const location = result.created && { Location: `${rootUrl(exchange)}/data${result.created}` };
  exchange.send(result.status, { ...NO_CACHE, ...headers, ...location });
}
