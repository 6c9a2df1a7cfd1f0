// Version 1 of Standard Schema (https://standardschema.dev), through which form and RPC libraries take a schema.
import { YangError } from '../../base/error';
import type { DataOptions } from '../../model/index';
import { judgeData, type Verdict } from '../../model/issues';
import type { Site } from '../sites/site';
import { demandedBy, holdsData, providerFor, ready, validate } from './eval';

export interface StandardProps<Input, Output> {
  readonly version: 1;
  readonly vendor: 'yang-ts';
  /** Takes data of the form that `eval` takes. `libraryOptions` are the options of `check`. */
  readonly validate: (
    value: unknown,
    options?: { readonly libraryOptions?: DataOptions | Record<string, unknown> | undefined },
  ) => Verdict<Output>;
  /** It is there for the compiler only. */
  readonly types?: { readonly input: Input; readonly output: Output } | undefined;
}

function judge(site: Site, data: unknown, options: DataOptions): Verdict<unknown> {
  ready(site);
  try {
    if (holdsData(site)) {
      // An input or output is no member of any data, so it takes its parameters as a grouping takes its nodes.
      const provider = providerFor(site, [], /^(grouping|input|output)$/.test(site.kind)).forDocument(data, options);
      return judgeData(provider, data, options, demandedBy(site));
    }
    // Elsewhere a type accepts an absent value, since a leaf may be left out. Here the value is the whole input, so it
    // must be there.
    if (data === undefined) return { issues: [{ message: 'Found no value.', path: [], code: 'invalid-value' }] };
    return { value: validate(site, data, options) };
  } catch (error) {
    // Types and extensions refuse by throwing. A fault of the schema or of the options is not the data's.
    if (!(error instanceof YangError) || error.name !== 'YangError' || error.code === 'bad-option') throw error;
    const issues = error.errors.map(({ errorMessage, reason, code }) => ({
      message: errorMessage ?? reason,
      path: [],
      code,
    }));
    return { issues };
  }
}

/** @internal */
export function standardProps<Input, Output>(site: Site): StandardProps<Input, Output> {
  return {
    version: 1,
    vendor: 'yang-ts',
    validate: (value, options) => judge(site, value, options?.libraryOptions ?? {}) as Verdict<Output>,
  };
}
