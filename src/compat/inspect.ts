import type { Data } from '../datastore/options';
import type { Yang } from '../expression/yang';
import { Container } from '../model/nodes/container';
import { ListItem } from '../model/nodes/list';
import { Property } from '../model/nodes/property';
import { addMembers } from './members';

declare module '../model/nodes/property' {
  interface Property {
    /** A summary of the node, its schema and its data. */
    inspect(): Data;
  }
}

function summaryOf(schema: Yang): Data {
  const { uri, datakey, datapath, external, description, exprs } = schema;
  return { uri, summary: description?.tag, datakey, datapath, external, children: exprs.map((child) => child.uri) };
}

export function installInspect(): void {
  addMembers(Property.prototype, {
    inspect(): Data {
      const { name, kind, active, mutable, changed } = this;
      // A store without modules has no schema.
      const schema = this.schema && summaryOf(this.schema as Yang);
      return {
        ...{ name, kind, path: `${this.path}`, active, private: false, mutable, changed, schema, value: this.toJSON() },
        ...(this instanceof Container && { children: this.props.length }),
        ...(this instanceof ListItem && { key: this.key, keys: this.keys }),
      };
    },
  });
}
