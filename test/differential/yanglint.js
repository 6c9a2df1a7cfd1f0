const { spawnSync } = require('node:child_process');

const OWN_MODULES = ['yang'];
const SEPARATOR = 'next';
const SEPARATOR_ECHO = /^YANGLINT\[E\]: Unknown command "next".*\n/m;
const TYPES = { config: 'config', all: 'data', rpc: 'rpc', reply: 'reply', notification: 'notif' };

const isInstalled = () => spawnSync('yanglint', ['--version']).status === 0;

/** yanglint with some modules loaded. One process takes many commands, since loading costs more than checking. */
class Yanglint {
  constructor(corpus, names, folder) {
    this.folder = folder;
    this.preamble = ['verb error', `searchpath "${corpus}"`, `load -i -i ${names.join(' ')}`];
  }

  /** What each command that ended wrote to stderr. Its shell has no `echo`, so the answer to a plain word parts them. */
  #session(commands) {
    const input = [this.preamble.join('\n'), ...commands].map((command) => `${command}\n${SEPARATOR}\n`).join('');
    const options = { input, cwd: this.folder, env: { ...process.env, TZ: 'UTC' }, encoding: 'utf8' };
    const { stdout, stderr, error } = spawnSync('yanglint', { ...options, maxBuffer: 2 ** 28, timeout: 300_000 });
    if (error && error.code !== 'EPIPE') throw error;
    const [loading, ...answers] = stderr.split(SEPARATOR_ECHO).slice(0, -1);
    if (loading === undefined || /^(libyang\[0\]|YANGLINT\[E\])/m.test(loading)) {
      throw new Error(`yanglint failed on "${this.preamble.at(-1)}": ${loading ?? stderr}`);
    }
    return { stdout, answers };
  }

  /** The modules that it holds, with their revisions and the features that are on. */
  modules() {
    const { stdout } = this.#session(['list', 'feature -a']);
    const featuresOf = (name) =>
      new RegExp(`^${name}:\n((?:\t.*\n)*)`, 'm').exec(stdout)?.[1].match(/\S+(?= +\(on\))/g) ?? [];
    return [...stdout.matchAll(/^ +([iI]) ([^@\s]+)(?:@(\S+))?/gm)]
      .map(([, mark, name, revision]) => ({ name, revision, implemented: mark === 'I', features: featuresOf(name) }))
      .filter(({ name }) => !OWN_MODULES.includes(name));
  }

  /** For each request, `{ valid, message }`, or `{ crashed }` if a fresh process died on it. */
  check(requests) {
    const commands = requests.map(({ file, content, datastore, output, defaults }) =>
      [
        'data -t',
        TYPES[content],
        datastore && `-O ${datastore}`,
        output && `-f json -o ${output}`,
        defaults && `-d ${defaults}`,
        file,
      ]
        .filter(Boolean)
        .join(' '),
    );
    const results = [];
    while (results.length < commands.length) {
      const { answers } = this.#session(commands.slice(results.length));
      results.push(...answers.map((message) => ({ valid: !message.includes('YANGLINT[E]'), message })));
      if (answers.length === 0) results.push({ crashed: true });
    }
    return results;
  }
}

module.exports = { isInstalled, Yanglint };
