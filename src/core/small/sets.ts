import { ClosedWorkspace } from '../../registry/closed-workspace';
import type * as moduleSet from '../../registry/module-set';
import type { Unit } from '../../registry/unit';
import { refuse } from './refusal';

export { isSet, sorted } from '../../registry/module-set';

export const importSet: typeof moduleSet.importSet = () => refuse('sets of modules');

export class SetWorkspace extends ClosedWorkspace {
  constructor(...settings: ConstructorParameters<typeof ClosedWorkspace<Unit>>) {
    super(...settings);
    // With lenient modules, any other refusal would become a warning, and its module would be left out.
    if (this.lenient) refuse('lenient modules');
  }
}
