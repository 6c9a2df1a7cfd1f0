import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import { argumentOf, childOf, type Statement } from '../../syntax/statement';
import type { ArgumentForm, YinContext } from '../../syntax/yin-printer';
import { mayBeArgument, yinExtensionsOf } from '../../syntax/yin-reader';
import type { Report } from '../report';
import type { Module, Source } from './module';

/** By prefix. A module of the default dialect may have no namespace, while XML needs one. */
function namespacesOf({ prefix, module, imports }: Source): Map<string, string> {
  const modules: [string, Module][] = [[prefix, module], ...imports];
  return new Map(modules.flatMap(([own, { name, namespace }]) => (own ? [[own, namespace || `urn:${name}`]] : [])));
}

function formOf(keyword: string, source: Source): ArgumentForm | undefined {
  const [prefix, name] = splitName(keyword);
  const definition = source
    .moduleOf(prefix)
    ?.sources.flatMap(({ statement }) => statement.children)
    .find((child) => child.keyword === 'extension' && child.argument === name);
  const argument = definition && childOf(definition, 'argument');
  return argument && { argument: argument.argument, yinElement: argumentOf(argument, 'yin-element') === 'true' };
}

/** Remembers the results of `formOf` for one text, which uses few extensions many times. */
function formsIn(source: Source): (extension: Statement) => ArgumentForm | undefined {
  const forms = new Map<string, ArgumentForm | undefined>();
  return ({ keyword }) => (forms.has(keyword) ? forms : forms.set(keyword, formOf(keyword, source))).get(keyword);
}

export function yinContextOf(source: Source): YinContext {
  return { namespaces: namespacesOf(source), formOf: formsIn(source) };
}

/**
 * Finishes reading a YIN text, now that its imports are known (RFC 7950 13.1): an extension's namespace gives its
 * prefix, and its definition tells an empty argument from a substatement. Doing it again changes nothing.
 */
export function completeYin(source: Source, report: Report): void {
  const uses = yinExtensionsOf(source.module.name ? source.statement : source.statement.children[0]!);
  if (uses.length === 0) return;
  const namespaces = namespacesOf(source);
  const formFor = formsIn(source);
  for (const { statement, element, argumentName } of uses) {
    const { namespace, name } = element;
    const prefixes = [element.prefix, ...namespaces.keys()];
    const prefix = prefixes.find((one) => namespaces.get(one) === namespace);
    if (prefix === undefined) {
      const message = `${quote(name)} is in the namespace ${quote(namespace)}. Expected that of YIN, of this module or of an import.`;
      report.error(statement, 'unknown-prefix', message);
      source.refused.add(statement);
      continue;
    }
    statement.keyword = `${prefix}:${name}`;
    const form = formFor(statement);
    if (!form) continue;
    const [first] = element.children;
    if (argumentName === undefined) {
      if (statement.argument !== undefined || !form.yinElement) continue;
      if (!mayBeArgument(first, element) || first.name !== form.argument) continue;
      statement.argument = first.text;
      statement.children = statement.children.slice(1);
    } else if (argumentName !== form.argument || form.yinElement === element.attributes.some((one) => !one.namespace)) {
      const expected = `the ${form.yinElement ? 'element' : 'attribute'} "${form.argument}"`;
      report.warning(statement, 'invalid-argument', `The argument of "${statement.keyword}" must be ${expected}.`);
    }
  }
}
