// Without groups, a predicate on a leaf that is no key searches the list.

import type * as groups from '../../tree/xpath/entry-groups';

export const groupsOf: typeof groups.groupsOf = () => undefined;
