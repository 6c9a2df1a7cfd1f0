import { drawAnswer } from './answer.mjs';
import { byId } from './dom.mjs';
import { drawChecking, drawVerdict } from './verdict.mjs';

const PAUSE_MS = 150;

/** Keeps the results in step with the work: first the verdict, then the view that is shown, and last the lint rules. */
export class Results {
  faults = [];
  /** The last answers about the modules and about the data. */
  modules;
  data;
  #compilation;
  #restarts = 0;
  #pause;
  #isRunning = false;
  #isOutdated = false;
  #holds = 0;

  /** `page` has `work()`, `views`, `goTo(fault)`, and `onResult()`, which is called when `faults` are new. */
  constructor(checker, page) {
    Object.assign(this, { checker, page });
  }

  /** With `isVerdictStale` false, only the query or the view has changed. */
  refresh(isVerdictStale, pause = PAUSE_MS) {
    if (isVerdictStale) drawChecking();
    byId('panes').ariaBusy = true;
    this.#isOutdated = true;
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.#run(), pause);
  }

  /** Says "Checking" from now on, though the change comes only when `promise` is settled. */
  async holdUntil(promise) {
    this.#holds++;
    this.refresh(true);
    await promise.finally(() => {
      this.#holds--;
      this.refresh(true, 0);
    });
  }

  async #run() {
    this.#pause = undefined;
    if (this.#isRunning || this.#holds > 0) return;
    this.#isRunning = true;
    this.#isOutdated = false;
    const work = this.page.work();
    try {
      await this.#update(work);
    } catch (error) {
      if (!this.#isOutdated) this.#draw(work, error.message);
    }
    this.#isRunning = false;
    if (!this.#isOutdated) byId('panes').ariaBusy = false;
    else if (this.#pause === undefined) this.#run();
  }

  async #update(work) {
    const ask = (...question) => this.checker.ask(work, ...question);
    if (this.#restarts !== this.checker.restarts) this.#compilation = undefined;
    this.#restarts = this.checker.restarts;
    const { compilation, modules, data } = await ask('check', this.#compilation);
    this.#compilation = compilation;
    this.modules = modules ?? this.modules;
    if (this.#isOutdated) return;
    this.data = data;
    this.#draw(work);
    await this.page.views.update(ask, this.modules, () => this.#isOutdated);
    if (this.#isOutdated || this.modules.warnings) return;
    this.modules.warnings = await ask('lint');
    if (!this.#isOutdated) this.#draw(work);
  }

  #draw(work, failure) {
    const { modules, data } = failure ? {} : this;
    const all = [...(data?.faults ?? []), ...(modules?.faults ?? []), ...(modules?.warnings ?? [])];
    this.faults = ['error', 'warning'].flatMap((severity) => all.filter((fault) => fault.severity === severity));
    drawVerdict(work, { faults: this.faults, modules, data, failure }, this.page.goTo);
    drawAnswer(data?.answer);
    this.page.onResult();
  }
}
