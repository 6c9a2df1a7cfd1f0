import { schemaError, type YangError } from '../base/error';
import { quote } from '../base/wording';
import { runRules } from '../lint/run';
import { chooseRules, type LintOptions } from '../lint/styles';
import type { Module } from '../schema/link/module';
import { type Registry, schemaOf } from './registry';

/**
 * The warnings of the lint rules about one module of a registry and its submodules. It leaves out the faults that were
 * let pass, which `faultsOf` gives, and goes by its own options and not by the registry's `disableRules`.
 * @param name The name of the module, or of one of its submodules.
 */
export function lintModule(registry: Registry, name: string, options: LintOptions = {}): YangError[] {
  const modules = schemaOf(registry).modules as ReadonlyMap<string, Module>;
  const includes = ({ submodules }: Module): boolean => submodules?.some(({ argument }) => argument === name);
  const module = modules.get(name) ?? [...modules.values()].find(includes);
  if (module) return runRules(module, chooseRules(options));
  throw schemaError({ code: 'module-not-found', message: `The registry has no module ${quote(name)}.` });
}
