// Modules whose constraints read each other in as many ways as we could think of. Every leaf is a digit from 0 to 3.
const module_ = (body) => `module t { yang-version 1.1; namespace "urn:t"; prefix t;
  typedef d { type uint8 { range "0..3"; } } ${body} }`;

const MODULES = {
  references: module_(`
    container c {
      list port { key id; leaf id { type d; } leaf tag { type d; } leaf-list lane { type d; }
        list sub { key "a b"; leaf a { type d; } leaf b { type d; } }
        list local { key id; leaf id { type d; } leaf lane { type leafref { path "../../lane"; } } } }
      list user { key id; leaf id { type d; }
        leaf port { type leafref { path "/c/port/id"; } }
        leaf tag { type leafref { path "../../port/tag"; } }
        leaf sub { type leafref { path "/c/port[id = current()/../port]/sub/a"; } }
        leaf-list ports { type leafref { path "/c/port/id"; } }
        leaf either { type union { type leafref { path "/c/port/id"; } type d { range "3"; } } }
        leaf peer { type leafref { path "../../user/id"; } must "not(deref(.)/../port = 2)"; } }
      container np { presence on; leaf main { type leafref { path "../../port/id"; } default 1; } } }`),

  conditions: module_(`
    grouping extra { leaf e { type d; default 1; } container f { leaf g { type d; } } }
    container c {
      leaf mode { type d; default 0; }
      leaf a { when "../mode != 1"; type d; default 2; }
      leaf b { when "../a = 2"; type d; }
      leaf z { when "not(../b)"; type d; must ". != ../mode"; }
      container need { when "../mode = 3"; leaf m { type d; mandatory true; } }
      uses extra { when "mode < 2"; }
      list row { key id; when "/top/on != 0"; must "not(v) or v != ../e"; max-elements 3;
        leaf id { type d; } leaf v { type d; }
        leaf w { when "/top/on = 2"; type d; default 3; must "count(../../row) < 3"; }
        leaf-list few { when "../v = 1"; type d; min-elements 1; } } }
    container top { must "sum(../c/row/v) < 6"; leaf on { type d; default 1; }
      leaf all { type d; must "count(//v[. = current()]) < 2"; } }`),

  choices: module_(`
    container c {
      leaf gate { type d; }
      choice outer { default one;
        case one { leaf a { type d; default 1; } leaf a2 { type d; } }
        case two { leaf b { type d; mandatory true; } leaf b2 { type d; }
          container np { must "not(../b = 3)"; leaf x { type d; } leaf y { type d; default 2; } } }
        case three { container deep { container er { leaf p { type d; } leaf q { type d; mandatory true; } } }
          choice inner { mandatory true; leaf i { type d; } leaf-list j { type d; max-elements 2; } } }
        case four { when "gate = 1"; list k { key id; leaf id { type d; } } } }
      leaf seen { type d; must "not(. = ../a) and not(. = ../np/y)"; }
      container p { presence on;
        choice needed { when "../gate != 2"; mandatory true; leaf l { type d; } container r { leaf s { type d; } } } } }`),

  'lookups by key': module_(`
    container c {
      leaf pick { type d; }
      list port { key id; must "not(peer) or not(../port[id = current()/peer]/v = 3) or v = 3";
        leaf id { type d; } leaf v { type d; default 1; } leaf peer { type d; }
        leaf own { type d; must "not(. = ../v) or /c/port[id = current()]"; }
        list sub { key "a b"; must "not(../sub[a = current()/b][b = current()/a]/w = 0)";
          leaf a { type d; } leaf b { type d; } leaf w { type d; } } }
      list user { key id; must "not(/c/port[id = current()/id]/v = 0)";
        leaf id { type d; } leaf to { type d; }
        leaf absent { type d; must "not(/c/port[id = current()])"; }
        leaf deep { type d; must "not(/c/port[id = current()/../to]/sub[a = current()][b = 1])"; }
        leaf any { type d; must "not(/c/port[id = current()/../to]/sub/w = .)"; }
        leaf all { type d; must "not(/c/port[id = current()/../../pick]/v = 2)"; }
        leaf port { type leafref { path "/c/port/id"; } must "deref(.)/../v != 2"; } } }`),

  'conditions by key': module_(`
    container c {
      list port { key id; leaf id { type d; } leaf v { type d; default 1; } leaf x { type d; } }
      choice which { default plain; leaf plain { type d; default 1; } list alt { key id; leaf id { type d; } } }
      list user { key id; leaf id { type d; } leaf to { type d; }
        leaf on { when "not(/c/port[id = current()/../to]/v = 2)"; type d; }
        leaf need { when "/c/port[id = current()/../id]/v = 3"; type d; mandatory true; }
        leaf soft { when "/c/port[id = current()/../to]/x"; type d; default 2; }
        leaf sees { type d; must "not(. = ../soft)"; }
        leaf cased { type d; must "../../alt[id = current()] or not(../../plain)"; }
        choice how { when "/c/port[id = current()/to]/v = 0"; mandatory true; leaf p { type d; } leaf q { type d; } } } }`),

  'many referrers to one value': module_(`
    container c {
      list port { key id; leaf id { type d; } leaf-list lane { type d; } }
      list user { key id; leaf id { type d; }
        list sub { key "a b"; leaf a { type d; } leaf b { type d; }
          leaf lane { type leafref { path "/c/port[id = current()/../a]/lane"; } } } } }`),

  'conditions that entries share': module_(`
    container c {
      leaf most { type d; default 2; }
      leaf-list tag { type d; must "count(../tag) != 2 or ../most = 2"; }
      leaf-list step { type d; ordered-by user; must "not(preceding-sibling::step[1] = 3)"; }
      leaf-list tags { type leafref { path "../tag"; } max-elements 3; }
      list row { key id; must "count(../row) <= ../most + 1"; must "sum(../row/v) < 6";
        leaf id { type d; } leaf v { type d; }
        leaf few { when "count(../../row) < 3"; type d; }
        leaf need { when "count(../../tag) = 3"; type d; mandatory true; }
        leaf alone { when "not(../../row/alone = 3)"; type d; }
        leaf known { type d; must "../../tag = . or . < count(../../row)"; }
        list sub { key "a b"; must "count(../sub) + count(../../row) < 5"; leaf a { type d; } leaf b { type d; } } } }`),

  'instance identifiers': module_(`
    container c {
      leaf mode { type d; }
      leaf-list lane { type d; }
      list port { key id; leaf id { type d; } leaf v { type d; } leaf fixed { type d; default 1; }
        leaf-list lane { type d; } list inner { key id; leaf id { type d; } }
        leaf soft { when "not(../../mode = 1)"; type d; default 1; } }
      list user { key id; leaf id { type d; } leaf at { type instance-identifier; } }
      leaf-list ats { type instance-identifier; }
      leaf maybe { type instance-identifier; } }`),

  uniqueness: module_(`
    container c {
      leaf on { type d; }
      list row { key id; ordered-by user; unique "a in/b"; unique "pick/one/u";
        must "not(preceding-sibling::row[1]/a = 3 and a = 0)";
        leaf id { type d; } leaf a { type d; }
        container in { leaf b { when "../../../on != 1"; type d; default 0; } }
        choice pick { case one { leaf u { type d; default 2; } leaf u2 { type d; } } leaf other { type d; } }
        list inner { key id; unique v; leaf id { type d; } leaf v { type d; } } }
      leaf first { type d; must "not(../row[1]/id = .)"; }
      container whole { must "string(.) != '11'"; leaf m { type d; } container n { leaf o { type d; } } } }`),
};

const each = (make) => [0, 1, 2, 3].map(make);

/** Data to start from, where random writes alone would seldom put enough in place. */
const STARTS = {
  'many referrers to one value': {
    port: each((id) => ({ id, lane: [0, 1, 2] })),
    user: each((id) => ({ id, sub: [{ a: id, b: 0, lane: 1 }] })),
  },
  'lookups by key': {
    port: each((id) => ({ id })),
    user: each((id) => ({ id, to: 3 - id, any: 1, deep: id, all: 0 })),
  },
  'conditions by key': {
    alt: [{ id: 1 }],
    port: each((id) => ({ id })),
    user: each((id) => ({ id, to: 3 - id, on: 1, sees: 2, cased: 0 })),
  },
};

module.exports = { MODULES, STARTS };
