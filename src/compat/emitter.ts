import { Yang } from '../expression/yang';
import { liveOf } from '../model/nodes/live';
import { Property } from '../model/nodes/property';
import { addMembers } from './members';

interface Emitter {
  on(event: string, ...rest: never[]): unknown;
  off(event: string, listener: never): unknown;
}

export function installEmitter(): void {
  // In yang-js `on` gives one of Node's emitters. Here it gives its own object, which therefore has their names too.
  for (const prototype of [Property.prototype, Yang.prototype] as Emitter[]) {
    addMembers(prototype, {
      addListener(event: string, ...rest: never[]): unknown {
        return this.on(event, ...rest);
      },

      removeListener(event: string, listener: never): unknown {
        return this.off(event, listener);
      },
    });
  }

  addMembers(Property.prototype, {
    removeAllListeners(event?: string): Property {
      liveOf(this.cursor).events.remove(this.cursor, event);
      return this;
    },
  });
}
