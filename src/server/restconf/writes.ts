import { type Data, type PatchEdit, Store } from 'yang-ts';
import { type Exchange, HttpError } from '../http/exchange';
import { checkConditions } from './conditions';
import { printable, restconfName } from './documents';
import { type Body, NO_CACHE, readBody } from './media';
import { allowParameters, badRequest, type Placement, placementOf } from './query';
import { rootUrl, type Service } from './service';
import { findTarget, needsInstance, notFound, requireNode, requirePatchable, type Target } from './target';
import { transact } from './transaction';
import { applyYangPatch } from './yang-patch';

type Edit = Omit<PatchEdit, 'edit-id'>;

interface Outcome {
  readonly status: number;
  readonly created?: string;
}

/** One POST, PUT, plain PATCH or DELETE, inside its transaction. */
class Write {
  constructor(
    private readonly service: Service,
    private readonly exchange: Exchange,
    private readonly store: Store,
    private readonly target: Target,
    private readonly placement: Placement | undefined,
  ) {}

  async post({ text, format }: Body): Promise<Outcome> {
    const { store, target, placement } = this;
    const wire = Store.wire(requireNode(store, target));
    this.checkConditions(true);
    const value = wire.readMembers(text, format);
    const child = findTarget(this.service.served.registry.compiled, wire.stepTo(value), target);
    this.checkPlacement(child);
    if (this.isStored(child)) throw new HttpError(409, `"${child.path}" exists already.`, 'resource-denied');
    await this.apply([{ operation: placement ? 'insert' : 'create', target: child.path, value, ...placement }]);
    return { status: 201, created: child.path };
  }

  async put(body: Body): Promise<Outcome> {
    const { store, target, placement } = this;
    const value = this.read(body);
    const exists = this.isStored(target);
    this.checkConditions(exists);
    this.checkPlacement(target);
    const edit = { target: target.path, value };
    if (!target.node) store.set(value);
    else if (!placement) await this.apply([{ ...edit, operation: this.isKey ? 'merge' : 'replace' }]);
    else if (!exists) await this.apply([{ ...edit, operation: 'insert', ...placement }]);
    else
      await this.apply([
        { ...edit, operation: 'replace' },
        { target: target.path, operation: 'move', ...placement },
      ]);
    return { status: exists ? 204 : 201 };
  }

  async patch(body: Body): Promise<Outcome> {
    const { store, target } = this;
    requirePatchable(store, target);
    this.checkConditions(true);
    const value = this.read(body);
    await this.apply(target.node ? [{ operation: 'merge', target: target.path, value }] : mergesOfTopNodes(value));
    return { status: 204 };
  }

  async delete(): Promise<Outcome> {
    const { target } = this;
    if (!this.isStored(target)) throw notFound(target.path);
    this.checkConditions(true);
    await this.apply([{ operation: 'delete', target: target.path }]);
    return { status: 204 };
  }

  private get isKey(): boolean {
    const { node, parent } = this.target;
    return parent?.node?.keys.includes(node!) ?? false;
  }

  /** A body that stands for the target itself. */
  private read({ text, format }: Body): Data {
    const { store, target } = this;
    if (target.parent) return Store.wire(requireNode(store, target.parent)).readMembers(text, format);
    return Store.wire(store).readMembers(text, format, restconfName('data'));
  }

  private isStored({ node, path }: Target): boolean {
    const found = node && this.store.resource(path);
    return !node || (found !== undefined && Store.wire(found).isStored);
  }

  private checkConditions(exists: boolean): void {
    checkConditions(this.exchange, this.service.served, exists);
  }

  private checkPlacement({ node }: Target): void {
    if (this.placement && !node?.orderedByUser)
      throw badRequest('"insert" is only for a list or leaf-list that is "ordered-by user".');
  }

  private async apply(edits: readonly Edit[]): Promise<void> {
    const edit = edits.map((each, index) => ({ 'edit-id': `${index + 1}`, ...each }));
    await this.store.patch({ 'ietf-yang-patch:yang-patch': { 'patch-id': this.exchange.method, edit } });
  }
}

function mergesOfTopNodes(data: Data): Edit[] {
  return Object.keys(data)
    .filter((member) => !member.startsWith('@'))
    .map((member) => ({
      operation: 'merge',
      target: `/${encodeURIComponent(printable(member))}`,
      value: { [member]: data[member], [`@${member}`]: data[`@${member}`] },
    }));
}

/** Any request that edits the datastore or a data resource. */
export async function write(service: Service, exchange: Exchange, target: Target): Promise<void> {
  const { method } = exchange;
  if (target.isCollection) throw needsInstance(target);
  if (method === 'PATCH' || method === 'DELETE') allowParameters(exchange);
  const placement = placementOf(exchange);
  const body = method === 'DELETE' ? undefined : await readBody(exchange);
  if (!body && method !== 'DELETE') throw badRequest(`A ${method} request needs a body.`);
  if (body?.isYangPatch) return applyYangPatch(service, exchange, target, body);
  const { result, headers } = await transact(service, exchange, (store) => {
    const request = new Write(service, exchange, store, target, placement);
    if (!body) return request.delete();
    return method === 'POST' ? request.post(body) : method === 'PUT' ? request.put(body) : request.patch(body);
  });
  const location = result.created && { Location: `${rootUrl(exchange)}/data${result.created}` };
  exchange.send(result.status, { ...NO_CACHE, ...headers, ...location });
}
