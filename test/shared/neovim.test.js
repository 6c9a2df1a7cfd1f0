// Debian's Neovim drives the language server, with the set-up that the manual gives. The checks are in neovim.lua.
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { runInNeovim } = require('../support/neovim');

const FILES = {
  'package.json': { name: 'site', yang: { search: ['./models'], modules: ['lab'] } },
  'models/kinds.yang': `module kinds {
  namespace "urn:kinds";
  prefix k;
  typedef cores {
    type uint8;
    description "How many cores a host has.";
  }
}
`,
  'models/lab.yang': `module lab {
  namespace "urn:lab";
  prefix l;
  import kinds {
    prefix k;
  }
  list host {
    key "name";
    leaf name {
      type string;
    }
    leaf cores {
      type k:cores;
    }
  }
}
`,
};

test('Neovim checks, navigates and edits through the language server', (t) => {
  runInNeovim(t, FILES, fs.readFileSync(path.join(__dirname, 'neovim.lua'), 'utf8'));
});
