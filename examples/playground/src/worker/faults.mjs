import { respell, respellHint } from '../../../../src/base/advice';

/** The page's names for the values of the library's option `content`. */
export const CONTENT_NAMES = {
  config: 'Configuration',
  all: 'With state',
  edit: 'edit-config',
  rpc: 'RPC request',
  reply: 'RPC reply',
  notification: 'Notification',
};

/** Each fits in a sentence such as "To leave it out, add …". */
const CONTROLS = {
  at: () => 'a path in the field "Parent"',
  operation: () => 'a path in the field "Operation"',
  content: (kind) => `the choice "${CONTENT_NAMES[kind]}" under "Content"`,
  unknown: () => 'the choice "Leave out" under "Unknown nodes"',
  import: (name) => `the module "${name}" with "Open files"`,
};

function spell(name, value, opens) {
  if (!Object.hasOwn(CONTROLS, name)) return undefined;
  if (!opens) return CONTROLS[name](value);
  return CONTROLS[name](value).replace(/^(a path in )?the/, 'The');
}

const TO_LEAVE_OUT = 'To go on without it, choose "Leave out" under "Unknown nodes".';

/** An error in the words of the page. */
export function messageOf({ reason, message, errorMessage, hint }) {
  const advice = hint && respellHint(hint, spell);
  const text = [respell(reason ?? message, spell), errorMessage, advice].filter(Boolean).join(' ');
  // The page has no places to search.
  return text.replace(/Searched: .*?\.(?= |$)/, 'Add its file with "Open files".');
}

/** The library points to its option only for some of the nodes that the option would drop. */
export function dataFaultOf(error, source, { unknown }) {
  const fault = faultOf(error, source);
  const canDrop =
    /^unknown-(member|namespace|annotation)$/.test(error.code) &&
    unknown !== 'drop' &&
    !/Did you mean|"Leave out"/.test(fault.message);
  return canDrop ? { ...fault, message: `${fault.message} ${TO_LEAVE_OUT}` } : fault;
}

/** `source` is the id of a file. */
export function faultOf(error, source, severity = 'error') {
  return { source, severity, message: messageOf(error), line: error.line, column: error.column, path: error.path };
}

export const errorsOf = (error) => error.errors ?? [error];
