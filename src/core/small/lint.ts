import type * as linting from '../../lint/default-rules';

export const defaultLinter: typeof linting.defaultLinter = () => () => [];
