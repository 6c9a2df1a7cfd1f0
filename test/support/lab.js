// The modules of the tests of data in an editor.
const LAB = `module lab {
  yang-version 1.1; namespace "urn:lab"; prefix l;
  feature turbo;
  identity system;
  identity unix { base system; description "Like Unix."; }
  typedef cores { type uint8 { range "1..64"; } }
  container lab {
    leaf main { type leafref { path "../host/name"; } }
    leaf uplink { type leafref { path "../host[name = current()/../main]/port"; } }
    list host {
      key name;
      leaf cores { type cores; default 2; description "How many *cores* it has."; must ". != 13"; }
      leaf name { type string; }
      leaf mode { type enumeration { enum on { description "Runs."; } enum off; enum fast { if-feature turbo; } } mandatory true; }
      leaf system { type identityref { base system; } }
      leaf-list port { type uint16; }
      leaf uptime { type uint32; config false; }
    }
  }
  container power {
    leaf old { type string; status deprecated; }
    leaf spare { type boolean; }
    leaf days { type bits { bit mon; bit tue; } }
    leaf-list phase { type enumeration { enum a; enum b; } }
    choice source { leaf mains { type empty; } case battery { leaf cells { type uint8; } leaf volts { type uint8; } } }
  }
  rpc reboot { input { leaf delay { type uint8; } } output { leaf done { type boolean; } } }
  notification alarm { leaf level { type uint8; } }
}`;

const RACK = `module rack {
  yang-version 1.1; namespace "urn:rack"; prefix r;
  import lab { prefix l; }
  identity bsd { base l:system; }
  augment "/l:lab/l:host" { leaf slot { type uint8; } }
}`;

module.exports = { LAB, RACK };
