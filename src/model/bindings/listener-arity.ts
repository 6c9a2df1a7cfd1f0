const answers = new WeakMap<object, boolean>();

/**
 * Whether a function may read its second argument. Its `length` cannot tell, since that leaves out default and rest
 * parameters, so this reads its source. In doubt the answer is yes.
 */
export function mayReadSecondArgument(callback: (...args: never[]) => unknown): boolean {
  let answer = answers.get(callback);
  if (answer !== undefined) return answer;
  const source = Function.prototype.toString.call(callback);
  const atMostOneParameter = /^(?:async\s*)?[\w$]+\s*=>|^[\w$\s*]*\(\s*(?:[\w$]*|\{[\w$\s,:]*\})\s*\)/;
  answer = !atMostOneParameter.test(source) || /\barguments\b|\[native code\]/.test(source);
  answers.set(callback, answer);
  return answer;
}
