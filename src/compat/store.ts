import { YangError } from '../base/error';
import { quote } from '../base/wording';
import { storedCopy } from '../datastore/copies';
import type { SchemaExpression } from '../datastore/schema-provider';
import type { SchemaSource } from '../expression/yang';
import type { LiveData } from '../model/live-data';
import type { Model } from '../model/nodes/model';
import { Store } from '../model/nodes/store';
import { parse } from './default-registry/functions';
import { addMembers } from './members';
import { providerOf } from './provide';

declare module '../model/nodes/store' {
  interface Store {
    /** Adds modules. The data that it has stays. */
    use(...schemas: (SchemaExpression | string)[]): this;
    /** Takes in models with their data. From then on they are views of this store. */
    add(...models: Model[]): this;
  }
}

function addModel(store: Store, model: Model): void {
  const [target, source] = [store.cursor.datastore, model.cursor.datastore];
  if (source === target) return;
  if (!source.transactions.isIdle || source.isWriting) {
    const message = `A write, a commit or a transaction of the model ${quote(model.name)} is under way.`;
    throw new YangError({ code: 'in-use', tag: 'operation-failed', path: '/', message, hint: 'Wait for it first.' });
  }
  source.observer.collectEdits(true);
  for (const feature of source.features) target.features.add(feature);
  store.use(model.schema).merge(storedCopy(source, source.root.shape, source.tree.root), { force: true });
  // The data of a model that belongs to another store is copied, and that store keeps what it has.
  if (!model.ownState.shares) (target.observer as LiveData).takeOver(source.observer as LiveData);
  model.cursor = store.cursor;
  model.represent(model.name, true);
}

/** A store that is put together by hand takes its modules from the default registry. */
export function installStoreMembers(): void {
  addMembers(Store.prototype, {
    use(...schemas: SchemaSource[]): Store {
      const added = schemas.map((schema) => parse(schema)).filter(({ kind }) => kind === 'module');
      const kept = [...this.schemas].filter(({ tag }) => !added.some((schema) => schema.tag === tag));
      this.cursor.datastore.followSchema(providerOf([...kept, ...added]));
      return this;
    },

    add(...models: Model[]): Store {
      for (const model of models) addModel(this, model);
      return this;
    },
  });
}
