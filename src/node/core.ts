// The entry `yang-ts/core` for Node. It differs from core/index.ts only in that it can read files.
import { YangError } from '../base/error';
import { CoreRegistry } from '../core/registry';
import type { RegistryOptions } from '../registry/options';
import { diskFiles } from './files';
import { traceOnlyIfAsked } from './tracing';

class Registry extends CoreRegistry {
  constructor(options: RegistryOptions = {}) {
    traceOnlyIfAsked();
    super(options, diskFiles);
  }
}

export { Registry, YangError };
