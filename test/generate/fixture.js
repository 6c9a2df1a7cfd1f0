const { Registry } = require('yang-ts');

const sources = {
  shop: `module shop { yang-version 1.1; namespace "urn:shop"; prefix s;
    feature gifts;
    identity coin; identity euro { base coin; }
    grouping address { container address { leaf city { type string { length 1..9; pattern '\\p{Lu}[a-z$]*'; } } } }
    container shop {
      presence open;
      description "Where things are sold.";
      leaf name { type string; mandatory true; }
      leaf size { type enumeration { enum small; enum large; } default small; }
      leaf coin { type identityref { base coin; } }
      leaf takings { type uint64; }
      leaf rate { type decimal64 { fraction-digits 2; } }
      leaf days { type bits { bit mon; bit tue; } }
      leaf logo { type binary; }
      leaf staff { type union { type uint8 { range "1..5 | 9"; } type enumeration { enum none; } } default 0x09; }
      leaf code { type string { pattern 'x.*' { modifier invert-match; } } }
      leaf visitors { config false; type uint32; mandatory true; }
      leaf licence { when "../size = 'large'"; type string; mandatory true; }
      leaf-list tag { type string; max-elements 2; }
      choice pay {
        leaf cash { type empty; }
        case card { leaf bank { type string; mandatory true; } leaf fee { type uint8; } }
        container voucher { leaf issuer { type string; mandatory true; } }
        leaf-list token { type string; }
      }
      list item {
        key id;
        leaf id { type uint8; }
        leaf stock { type uint8; default 0; }
        choice unit { mandatory true; leaf each { type empty; } leaf grams { type uint16; } }
        uses address;
        action restock { input { leaf count { type uint8; mandatory true; } } }
      }
      uses address;
    }
    container wrap { presence on; leaf paper { if-feature gifts; type string; mandatory true; } }
    rpc buy {
      input { leaf item { type leafref { path "/shop/item/id"; } mandatory true; } leaf count { type uint8; default 1; } }
      output { leaf total { type uint32; mandatory true; } }
    }
    notification sold { leaf item { type uint8; } }
  }`,
  web: `module web { yang-version 1.1; namespace "urn:web"; prefix w; import shop { prefix s; }
    identity credit { base s:coin; }
    augment /s:shop { leaf url { type string; } }
  }`,
  odd: `module odd { yang-version 1.1; namespace "urn:odd"; prefix o;
    description "*/ export const leak = 1; /*";
    container class {
      description "a */ b \u2028 c\n@ts-expect-error";
      leaf __proto__ { type string; }
      leaf constructor { type uint8; default 1; units "*/"; }
      leaf toString { type uint8; }
      leaf get { type uint8; }
      leaf new { type enumeration { enum 'a"b'; enum "c'\\\\"; enum 'd\u2028e'; enum '*/'; } default '*/'; }
      container a-b { leaf x { type string; } }
      container a.b { leaf y { type string; } }
      container a_b { leaf z { type string; } }
      container promise { leaf p { type string; } }
      container datastore { leaf d { type string; } }
      container _1 { }
    }
  }`,
};

function registryOf(strict, modules = ['shop', 'web']) {
  const registry = new Registry({ sources, strict });
  for (const name of modules) registry.import(name);
  return registry;
}

module.exports = { registryOf };
