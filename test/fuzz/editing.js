const assert = require('node:assert/strict');
const { completeInData, hoverInData } = require('yang-ts/generate');
const yaml = require('yaml');
const { shopData, shopRegistry } = require('./shop');

/** Hover and completion take any text, so here a refusal is a finding, and so is a span outside the text. */
function editing() {
  const registry = shopRegistry(true);
  const xml = registry.decode(JSON.stringify(shopData)).encode({ format: 'xml', space: 2 });
  const ask = (text, offset, format) => {
    let answers;
    assert.doesNotThrow(() => {
      answers = [hoverInData, completeInData].flatMap((each) => each(registry, text, offset, { format }) ?? []);
    });
    for (const { start, end } of answers)
      assert.ok(start >= 0 && start <= offset && offset <= end && end <= text.length);
    return answers.length > 0;
  };
  return {
    seeds: [
      JSON.stringify(shopData, null, 2),
      xml,
      `<rpc-reply><data>${xml}</data></rpc-reply>`,
      yaml.stringify(shopData),
    ],
    calls: (text) =>
      ['json', 'xml', 'yaml'].flatMap((format) =>
        [0.2, 0.5, 0.8, 1].map((share) => () => ask(text, Math.floor(text.length * share), format)),
      ),
  };
}

module.exports = { editing };
