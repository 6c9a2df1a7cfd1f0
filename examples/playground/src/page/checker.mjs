import { changesBetween } from '../work/work.mjs';

const LIMIT_MS = 60_000;

/** Asks questions about the work of a worker, so that large modules never hold up typing. */
export class Checker {
  /** Counts the workers that were given up. What the page has from one of those says nothing of the next. */
  restarts = 0;
  #worker;
  #sent;
  #waiting = new Map();
  #lastId = 0;

  ask(work, question, ...parameters) {
    return new Promise((resolve, reject) => {
      this.#worker ??= this.#start();
      const id = ++this.#lastId;
      const limit = setTimeout(
        () => this.#abandon(`The check was stopped after ${LIMIT_MS / 1000} seconds.`),
        LIMIT_MS,
      );
      this.#waiting.set(id, { resolve, reject, limit });
      this.#worker.postMessage({ id, question, parameters, changes: changesBetween(this.#sent, work) });
      this.#sent = work;
    });
  }

  #start() {
    if (location.protocol === 'file:') throw new Error('The checker could not start. Serve this page over HTTP.');
    const worker = new Worker('worker.js');
    worker.onmessage = ({ data }) => this.#settle(data);
    worker.onerror = ({ message }) => this.#abandon(`The check stopped: ${message ?? 'worker.js did not load'}.`);
    this.#sent = new Map();
    return worker;
  }

  #settle({ id, answer, failure }) {
    const { resolve, reject, limit } = this.#waiting.get(id);
    this.#waiting.delete(id);
    clearTimeout(limit);
    if (failure === undefined) resolve(answer);
    else reject(new Error(failure));
  }

  #abandon(failure) {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.restarts++;
    for (const id of [...this.#waiting.keys()]) this.#settle({ id, failure });
  }
}
