const assert = require('node:assert/strict');
const { test } = require('node:test');
const seeded = require('../support/random');
const { registryOf } = require('../support/modules');
const { compareWithSaxes } = require('../support/xml-oracle');

const registry = registryOf({ m: 'anyxml a;' }, { strict: false });

for (const [text, column, reason] of [
  ['<a>x & y;</a>', 6, /write "&" as "&amp;"/],
  ['<a b="x&y"/>', 8, /write "&" as "&amp;"/],
  ['<a>&nbsp;</a>', 4, /"&nbsp;" is not one of the five entities/],
  ['<a>&constructor;</a>', 4, /five entities/],
  ['<a>&#0;</a>', 4, /not a character/],
  ['<a>&#xD800;</a>', 4, /not a character/],
  ['<a>&#x110000;</a>', 4, /not a character/],
  ['<a>x\u0001</a>', 5, /U\+0001/],
  ['<a>\ud800x</a>', 4, /U\+D800/],
  ['<a><![CDATA[x\uffff]]></a>', 14, /U\+FFFF/],
  ['<a>x]]></a>', 5, /"]]&gt;"/],
  ['<a>1 < 2</a>', 7, /write "<" as "&lt;"/],
  ['<a b="<"/>', 7, /closing quote/],
  ['<a b=1/>', 6, /straight quotes/],
  ['<a b/>', 5, /Expected "="/],
  ['<a b="1"c="2"/>', 9, /Expected a space/],
  ['<a b="1" b="2"/>', 10, /"b" is given more than once/],
  ['<a xmlns:p="u" xmlns:q="u" p:b="" q:b=""/>', 1, /"q:b" is given more than once/],
  ['<a xmlns:p=""/>', 1, /must name a namespace/],
  ['<p:q:a xmlns:p="u"/>', 1, /not a name/],
  ['<a/ >', 4, /Expected ">"/],
  ['<a><b>x', 8, /the end of the text. Expected the end tag of "b"/],
  ['<a/></a>', 8, /no element is open/],
  ['<a><!-- x -- y --></a>', 11, /"--" only/],
  ['<a><!-- x</a>', 4, /comment has no end/],
  ['<a><![CDATA[x</a>', 4, /CDATA section has no end/],
  ['<a><!ENTITY></a>', 4, /may start with "<!"/],
  ['<a/><?xml version="1.0"?>', 5, /declaration must come first/],
  ['<a><?p?q?></a>', 7, /a space or "\?>"/],
  ['<a/> <!-- x --> x', 17, /the text "x" outside/],
]) {
  test(`${JSON.stringify(text)} is refused as XML at column ${column}`, () =>
    assert.throws(() => registry.decode(text), { code: 'malformed-xml', line: 1, column, reason }));
}

const NAMES = ['a', 'b', 'p:a', 'é', 'a.b-c', 'a\u00b7\u0301', '\u{10000}', '_'];
const TEXTS = 'x &amp; &lt; &quot; &apos; &#65; &#xd; &#x1F600; > ] ]] é 😀 -- = /'.split(' ');
const SPACES = [' ', '\n', '\r', '\r\n', '\t'];
const MARKUP = ['<!---->', '<!-- <a> & - -->', '<?p?>', '<?xml-p a?b ?>', '<![CDATA[]]>', '<![CDATA[<&\r\n]]]>'];
const DAMAGE = [
  ...'<>&;"\'=/!?-]:# 1x\0\x0b\x7f\x85\xd7\u0301\u2028\udc00\ufffe\u{f0000}',
  ']]>',
  '&#X41;',
  '<?XML?>',
  '',
];

function randomXml({ below, chance, pick }) {
  const some = (most, make) => Array.from({ length: below(most + 1) }, make).join('');
  const space = () => some(1, () => pick(SPACES));
  const text = () => some(3, () => pick(chance(0.3) ? SPACES : TEXTS));
  const attribute = () => {
    const mark = pick(['"', "'"]);
    return `${pick(SPACES)}${pick([...NAMES, 'xmlns', 'xmlns:p'])}${space()}=${space()}${mark}${text()}${mark}`;
  };
  const element = (depth, declaration = '') => {
    const name = pick(NAMES);
    const start = `<${name}${declaration}${some(2, attribute)}${space()}`;
    if (depth === 0 || chance(0.2)) return `${start}/>`;
    return `${start}>${some(4, () => pick([text, () => pick(MARKUP), () => element(depth - 1)])())}</${name}${space()}>`;
  };
  const whole = space() + some(1, () => pick(MARKUP)) + element(2, ' xmlns:p="urn:p"') + some(1, () => element(0));
  const at = below(whole.length);
  return chance(0.4) ? whole : whole.slice(0, at) + pick(DAMAGE) + (chance(0.1) ? '' : whole.slice(at + below(2)));
}

test('random XML, whole and damaged, is read and refused as saxes does', () => {
  const verdicts = Array.from({ length: 3000 }, (_, seed) => compareWithSaxes(randomXml(seeded(seed))));
  const read = verdicts.filter(Boolean).length;
  assert.ok(read > 600 && read < 2400, `${read} were read.`);
});
