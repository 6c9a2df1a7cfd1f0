const PAUSE_MS = 150;
const LIMIT_MS = 20_000;

/** Checks in a worker, so that large modules never hold up typing. Only the result for the newest work is reported. */
export function createChecker(currentWork, onResult) {
  let worker;
  let pause;
  let limit;
  let running = false;
  let outdated = false;

  function finish(result) {
    clearTimeout(limit);
    running = false;
    if (outdated) start();
    else onResult(result);
  }

  function abandon(failure) {
    worker?.terminate();
    worker = undefined;
    finish({ failure, faults: [], views: {} });
  }

  function start() {
    if (running) return;
    clearTimeout(pause);
    running = true;
    outdated = false;
    try {
      worker ??= new Worker('worker.js');
    } catch {
      abandon('The checker could not start. Serve this page over HTTP.');
      return;
    }
    worker.onmessage = ({ data }) => finish(data);
    worker.onerror = ({ message }) => abandon(`The check stopped: ${message ?? 'worker.js did not load'}.`);
    limit = setTimeout(() => abandon(`The check was stopped after ${LIMIT_MS / 1000} seconds.`), LIMIT_MS);
    worker.postMessage(currentWork());
  }

  return () => {
    outdated = true;
    clearTimeout(pause);
    pause = setTimeout(start, PAUSE_MS);
  };
}
