-- Runs after the functions of neovim.lua, in the project that neovim-data.test.js makes.

--- Waits until the diagnostics of a buffer mark exactly these pieces of its text.
local function marked(buffer, expected)
  eventually(function()
    local pieces = vim.tbl_map(function(fault)
      return vim.api.nvim_buf_get_text(buffer, fault.lnum, fault.col, fault.end_lnum, fault.end_col, {})[1]
    end, vim.diagnostic.get(buffer))
    table.sort(pieces)
    return vim.deep_equal(pieces, expected)
  end)
end

local function accept(line, column, label)
  local item = vim.tbl_filter(function(each)
    return each.label == label
  end, ask('completion', line, column))[1]
  local edits = vim.list_extend({ item.textEdit }, item.additionalTextEdits or {})
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), 'utf-16')
end

check('JSON shows all its faults, and a completion mends one', function()
  open('site.json')
  marked(0, { '"up"', '99' })
  accept(1, 42, 'off')
  marked(0, { '99' })
end)

check('an identity in XML comes with its namespace', function()
  open('site.xml')
  marked(0, { 'b' })
  accept(2, 10, 'r:bsd')
  same(vim.fn.getline(2), '<system xmlns:r="urn:rack">r:bsd</system>')
  marked(0, {})
end)

check('YAML has hover, and follows a module that is not saved', function()
  open('site.yaml')
  local data = vim.api.nvim_get_current_buf()
  assert(ask('hover', 5, 8).contents.value:find('range: 1..64', 1, true))
  open('models/lab.yang')
  vim.cmd([[silent %s/1\.\.64/1..8/]])
  marked(data, { '40' })
end)

vim.cmd('qall!')
