import { type Property, type Store, YangError } from 'yang-ts';
import { cursorOf, type GnmiStep, isPastLimit, patternAsXPath, routesOf, type Shape, splitGnmiPath } from '#engine';
import { splitSteps } from '../../path/short-form';

type Result = Property[] | string | number | boolean;

const NAME = /^[A-Za-z_][\w.:-]*$/;

/** An absolute path that is a whole operand. Literals and predicates are matched only to be passed over. */
const OPERAND =
  /'[^']*'|"[^"]*"|\[[^\]]*\]|(?<=(?:^|[(,|])\s*)((?:\/\/?[\w.:*-]+(?:\[[^[\]]*\])*)+)(?=\s*(?:[),|]|$))/g;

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

/** The steps of a text that is a gNMI path. RESTCONF's keys are left to XPath, in which `/a/b=1` is a comparison. */
function gnmiSteps(text: string): GnmiStep[] | undefined {
  const steps = splitGnmiPath(text);
  return steps?.length && steps.every(({ keys }) => keys.every(({ name }) => typeof name === 'string'))
    ? steps
    : undefined;
}

/**
 * The XPath that a text means. One such as `/a[b=c]` is both gNMI and XPath, and is XPath if gNMI's reading finds
 * nothing. Where nothing is found because the schema has no such node, it throws.
 */
function xpathFor(store: Store, text: string): string {
  const root = cursorOf(store).shape;
  const steps = gnmiSteps(text);
  const routes = steps && attempt(() => routesOf(root, steps, text));
  const translated = steps && Array.isArray(routes) ? patternAsXPath(steps, routes) : undefined;
  if (translated && !isEmpty(store.evaluate(translated))) return translated;
  const result = attempt(() => store.evaluate(text));
  if (result instanceof YangError) {
    if (translated) return translated;
    throw routes instanceof YangError && !isPastLimit(result) ? routes : result;
  }
  if (!isEmpty(result)) return text;
  if (!steps) routesOf(root, namedSteps(text), text);
  else if (routes instanceof YangError && !comparesChildren(root, steps, text)) throw routes;
  return text;
}

/** Evaluates XPath or a gNMI path. Such a path may also be an argument of a function, or one side of a union. */
export function query(store: Store, text: string): Result {
  const expression = gnmiSteps(text)
    ? text
    : text.replace(OPERAND, (whole, path?: string) => (path ? xpathFor(store, path) : whole));
  return store.evaluate(xpathFor(store, expression));
}
