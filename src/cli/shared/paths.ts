import { type Property, type Store, YangError } from 'yang-ts';
import { cursorOf, type GnmiStep, isPastLimit, patternAsXPath, routesOf, type Shape, splitGnmiPath } from '#engine';
import { splitSteps } from '../../path/short-form';

type Result = Property[] | string | number | boolean;

const NAME = /^[A-Za-z_][\w.:-]*$/;

const isEmpty = (result: Result): boolean => Array.isArray(result) && result.length === 0;

function attempt<T>(action: () => T): T | YangError {
  try {
    return action();
  } catch (error) {
    if (error instanceof YangError) return error;
    throw error;
  }
}

/** The steps of an XPath expression without their predicates, as far as they only name nodes. */
function namedSteps(xpath: string): GnmiStep[] {
  const names = splitSteps(xpath).map(({ name }) => name || '...');
  const end = names.findIndex((name) => name !== '...' && name !== '*' && (!NAME.test(name) || name.includes('::')));
  return names.slice(0, end < 0 ? undefined : end).map((name) => ({ name, keys: [] }));
}

/** Whether a predicate such as `[type=ethernet]`, which is no key of gNMI, can mean something in XPath. */
function comparesChildren(root: Shape, steps: readonly GnmiStep[], text: string): boolean {
  const routes = routesOf(
    root,
    steps.map(({ name }) => ({ name, keys: [] })),
    text,
  );
  return routes.some((route) =>
    steps.every(({ keys }, depth) =>
      keys.every(({ name, text: value = '', isQuoted }) => {
        const has = (child: string): boolean => child === '.' || route[depth]?.layout.find(child) !== undefined;
        return typeof name === 'string' && has(name) && (isQuoted || !NAME.test(value) || has(value));
      }),
    ),
  );
}

/**
 * Evaluates XPath or a gNMI path. A text such as `/a[b=c]` is both, and is XPath if gNMI's reading finds nothing. Where
 * nothing is found because the schema has no such node, it throws.
 */
export function query(store: Store, text: string): Result {
  const root = cursorOf(store).shape;
  const split = splitGnmiPath(text);
  // RESTCONF's keys are left to XPath, in which `/a/b=1` is a comparison.
  const steps =
    split?.length && split.every(({ keys }) => keys.every(({ name }) => typeof name === 'string')) ? split : undefined;
  const routes = steps && attempt(() => routesOf(root, steps, text));
  const matches = steps && Array.isArray(routes) ? store.evaluate(patternAsXPath(steps, routes)) : undefined;
  if (matches && !isEmpty(matches)) return matches;
  const result = attempt(() => store.evaluate(text));
  if (result instanceof YangError) {
    if (matches) return matches;
    throw routes instanceof YangError && !isPastLimit(result) ? routes : result;
  }
  if (!isEmpty(result)) return result;
  if (!steps) routesOf(root, namedSteps(text), text);
  else if (routes instanceof YangError && !comparesChildren(root, steps, text)) throw routes;
  return result;
}
