import { oneOf } from '../base/options';
import type { DataTree } from '../tree/validate/data-tree';
import type { Format } from './formats';
import type { DefaultsMode, OutputRules } from './output/output-rules';

export interface EncodeOptions {
  readonly format?: Format;
  readonly defaults?: DefaultsMode;
  /** `config` leaves state out, and `all` asks bindings for theirs. Without it, the output is what the store holds. */
  readonly content?: 'config' | 'all';
  /** Spaces to indent by. Without it, the text is one line. */
  readonly space?: number;
}

/** The rules that the options of an encoding or a retrieval ask for. */
export function encodingRules(
  tree: DataTree,
  options: { readonly content?: 'config' | 'all' | 'state'; readonly defaults?: DefaultsMode },
): OutputRules {
  const content = options.content && oneOf('content', options.content, ['config', 'all', 'state']);
  const withState = content ? content !== 'config' : tree.content === 'all';
  const defaults = oneOf('defaults', options.defaults, ['explicit', 'all', 'trim', 'report-all-tagged', 'all-tagged']);
  const isTagged = defaults === 'report-all-tagged' || defaults === 'all-tagged';
  return {
    defaults: isTagged ? 'all' : defaults,
    tags: isTagged ? (defaults === 'all-tagged' ? 'equal' : 'unset') : undefined,
    state: content !== 'config',
    // State that a filter left out need not have its default.
    stateDefaults: withState && (!tree.partial || defaults !== 'explicit'),
    provided: withState ? 'all' : 'config',
  };
}

/** The rules of what data objects and `toJSON` show. */
export function plainRules(tree: DataTree, state = true, drafted?: OutputRules['drafted']): OutputRules {
  return { defaults: 'near', state, stateDefaults: !tree.shapes.schema.strict, provided: 'all', drafted };
}
