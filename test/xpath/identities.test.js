const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');

for (const [value, condition] of [
  ['m:own', "string(.) = 'mp:own'"],
  ['hues:red', "string(.) = 'h:red' and string() != 'huesp:red'"],
  ['hues:red', "starts-with(., 'h:') and not(contains(., 'ue'))"],
  ['hues:red', "substring-before(., ':') = 'h' and string-length() = 5"],
  ['hues:red', "re-match(., 'h:r.d') and concat(., '!') = 'h:red!'"],
  ['hues:red', '. = string(.) and derived-from-or-self(., string(.)) and ../row[id = string(current())]'],
  ['hues:red', ". = 'hues:red' and string(.) = 'h:red'"],
  ['hues:red', "string(.) = 'hues:red' and starts-with(., 'hues:') and substring-before(., ':') = 'hues'"],
  ['far:blue', "substring(., 1) = concat('fa', 'r', ':blue') and . = string(.)"],
  ['hues:red', "starts-with(../text, 'hue')"],
]) {
  test(`${condition} holds of ${value} (RFC 7950 9.10.3)`, () => {
    const type = 'type identityref { base h:hue; }';
    const modules = (must) => ({
      hues: 'identity hue; identity red { base hue; }',
      far: 'import hues { prefix x; } identity blue { base x:hue; }',
      m: `import hues { prefix h; } identity own { base h:hue; } leaf text { type string; }
          list row { key id; leaf id { ${type} } } leaf a { ${type} must "${must}"; }`,
    });
    const data = { 'm:a': value, 'm:text': value, 'm:row': [{ id: value }] };
    const codes = (must) =>
      registryOf(modules(must))
        .check(data)
        .map(({ code }) => code);
    assert.deepEqual([codes(condition), codes(`not(${condition})`)], [[], ['must']]);
  });
}

test("a query sees an identity with its module's name", () => {
  const registry = registryOf({ m: 'identity a; identity b { base a; } leaf x { type identityref { base a; } }' });
  assert.equal(registry.decode('{"m:x": "m:b"}').evaluate('string(/m:x)'), 'm:b');
});
