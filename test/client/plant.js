// The modules that the devices of these tests have.
const PLANT = `module plant {
  yang-version 1.1; namespace "urn:plant"; prefix p;
  import plant-types { prefix t; }
  include plant-rules;
  revision 2025-01-01;
  container interfaces {
    list interface {
      key name;
      leaf name { type string; }
      leaf description { type string; }
      leaf mtu { type t:mtu; must ". != 666" { error-message "That size is cursed."; } }
      leaf up { config false; type boolean; }
      action reset { input { leaf delay { type uint8; } } output { leaf took { type uint8; } } }
    }
  }
  container system {
    leaf hostname { type string; }
    leaf location { type string; }
    choice clock { leaf ntp { type string; } leaf manual { type string; } }
  }
  rpc ping { input { leaf count { type uint8; mandatory true; } } output { leaf lost { type uint8; } } }
  rpc reboot;
  notification alarm { leaf level { type uint8; } }
}`;

const MODULES = {
  plant: PLANT,
  'plant-types': `module plant-types { yang-version 1.1; namespace "urn:plant-types"; prefix t; revision 2024-01-01;
    typedef mtu { type uint16 { range 68..9000; } } }`,
  'plant-rules': `submodule plant-rules { yang-version 1.1; belongs-to plant { prefix p; } revision 2024-06-01;
    container filter { list rule { key name; ordered-by user; leaf name { type string; } leaf port { type uint16; } } } }`,
};

const CONFIG = {
  'plant:interfaces': { interface: [{ name: 'eth0', mtu: 1500 }, { name: 'eth1' }] },
  'plant:system': { hostname: 'r1' },
};

const ETH0 = "/interfaces/interface[name='eth0']";

module.exports = { CONFIG, ETH0, MODULES };
