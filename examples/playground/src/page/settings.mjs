import { baseFile, filesOf, setting, shownFile } from '../work/work.mjs';
import { byId, element, passes } from './dom.mjs';

/** The settings whose controls have their names as ids, and their values as values. */
const PLAIN = ['query', 'content', 'unknown', 'at', 'operation', 'base'];

/** The controls of how the modules and the data are read. */
export class Settings {
  #features = [];

  constructor(history) {
    this.history = history;
    for (const name of PLAIN) byId(name).oninput = ({ target }) => history.edit([[name, target.value]]);
    byId('dialect').oninput = ({ target }) => history.edit([['strict', target.value === 'strict']]);
    byId('lenient').oninput = ({ target }) => history.edit([['lenientModules', target.checked]]);
    byId('features').onclick = () => {
      this.#drawFeatures();
      byId('features-dialog').showModal();
    };
    byId('features-filter').oninput = () => this.#drawFeatures();
    for (const [id, isOn] of [
      ['features-all', true],
      ['features-none', false],
    ]) {
      byId(id).onclick = () => {
        this.#turn(this.#listedFeatures(), isOn);
        this.#drawFeatures();
      };
    }
  }

  draw() {
    const { work } = this.history;
    const others = filesOf(work, 'data').filter((file) => file !== shownFile(work, 'data'));
    byId('base').replaceChildren(...others.map(({ id, name }) => element('option', { value: id }, name)));
    byId('base').disabled = others.length === 0;
    for (const name of PLAIN) {
      const value = name === 'base' ? (baseFile(work)?.id ?? '') : setting(work, name);
      if (byId(name).value !== value) byId(name).value = value;
    }
    byId('dialect').value = setting(work, 'strict') ? 'strict' : 'default';
    byId('lenient').checked = setting(work, 'lenientModules');
    const off = setting(work, 'featuresOff').filter((feature) => this.#features.includes(feature));
    byId('features').textContent = off.length > 0 ? `Features (${off.length} off)` : 'Features';
  }

  /** Shows what the check has found out: which features there are, and what kind of content the data is. */
  follow({ modules, data }) {
    this.#features = modules?.features ?? this.#features;
    const isDetected = data && setting(this.history.work, 'content') === 'detect';
    byId('content').options[0].textContent = isDetected ? `Detected: ${data.contentName}` : 'Detect';
    const content = data?.content ?? 'config';
    byId('at').parentElement.hidden = content !== 'config' && content !== 'all';
    byId('operation').parentElement.hidden = content !== 'rpc' && content !== 'reply';
    this.draw();
  }

  #listedFeatures() {
    return this.#features.filter((feature) => passes(feature, byId('features-filter').value));
  }

  #turn(features, isOn) {
    const others = setting(this.history.work, 'featuresOff').filter((feature) => !features.includes(feature));
    this.history.edit([['featuresOff', isOn ? others : [...others, ...features]]]);
  }

  #drawFeatures() {
    const off = setting(this.history.work, 'featuresOff');
    const row = (feature) => {
      const oninput = ({ target }) => this.#turn([feature], target.checked);
      const box = element('input', { type: 'checkbox', checked: !off.includes(feature), oninput });
      return element('li', {}, element('label', {}, box, feature));
    };
    byId('features-list').replaceChildren(...this.#listedFeatures().map(row));
  }
}
