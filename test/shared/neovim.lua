-- Runs inside Neovim, in the project that neovim.test.js makes. It exits with 1 at the first check that fails.
vim.o.hidden = true

local function same(found, expected)
  assert(vim.deep_equal(found, expected), 'Found ' .. vim.inspect(found) .. ', expected ' .. vim.inspect(expected))
end

local function eventually(condition)
  assert(vim.wait(20000, condition, 20), 'Waited in vain. Diagnostics: ' .. vim.inspect(vim.diagnostic.get(0)))
end

local function open(file)
  vim.cmd('edit ' .. file)
  eventually(function()
    return next(vim.lsp.buf_get_clients(0)) ~= nil
  end)
end

--- Asks about a line and a column of the current buffer, which both count from 1.
local function ask(method, line, column, more)
  vim.api.nvim_win_set_cursor(0, { line, column - 1 })
  local parameters = vim.tbl_extend('force', vim.lsp.util.make_position_params(), more or {})
  local _, reply = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, parameters, 20000))
  assert(not reply.error, vim.inspect(reply.error))
  return reply.result
end

local function check(name, action)
  local passed, failure = pcall(action)
  io.stdout:write((passed and 'ok ' or 'not ok ') .. name .. (passed and '' or ': ' .. tostring(failure)) .. '\n')
  if not passed then
    vim.cmd('cquit')
  end
end

check('the server attaches, and has nothing to say of white space', function()
  open('models/lab.yang')
  same(ask('hover', 2, 1), nil)
end)

local function set_line(number, text)
  vim.api.nvim_buf_set_lines(0, number - 1, number, true, { text })
end

local function line_of(file, number)
  return vim.api.nvim_buf_get_lines(vim.fn.bufnr(file), number - 1, number, true)[1]
end

--- Waits until the errors of a buffer are these, each as its line and its code.
local function errors_become(expected, buffer)
  eventually(function()
    local found = vim.tbl_map(function(one)
      return (one.lnum + 1) .. ' ' .. (one.code or one.user_data.lsp.code)
    end, vim.diagnostic.get(buffer or 0, { severity = vim.diagnostic.severity.ERROR }))
    return vim.deep_equal(found, expected)
  end)
end

local function places(locations)
  return vim.tbl_map(function(one)
    return vim.fn.fnamemodify(one.filename, ':t') .. ':' .. one.lnum .. ':' .. one.col
  end, vim.lsp.util.locations_to_items(locations, 'utf-16'))
end

check('faults in a module show while typing, past a syntax error, and go when mended', function()
  set_line(10, '      type string')
  set_line(13, '      type k:core;')
  errors_become({ '10 syntax', '13 unknown-typedef' })
  set_line(10, '      type string;')
  set_line(13, '      type k:cores;')
  errors_become({})
end)

check('an unsaved edit of an import shows in the module that imports it', function()
  local lab = vim.api.nvim_get_current_buf()
  open('models/kinds.yang')
  set_line(4, '  typedef threads {')
  errors_become({ '13 unknown-typedef' }, lab)
  set_line(4, '  typedef cores {')
  errors_become({}, lab)
  open('models/lab.yang')
end)

check('definitions and references are found across files and in paths', function()
  same(places(ask('definition', 13, 15)), { 'kinds.yang:4:11' })
  same(places(ask('references', 9, 11, { context = { includeDeclaration = true } })), { 'lab.yang:8:10', 'lab.yang:9:10' })
end)

check('hover describes a typedef', function()
  assert(ask('hover', 13, 15).contents.value:find('How many cores a host has.', 1, true))
end)

check('a half-typed type is completed', function()
  set_line(13, '      type k:c ')
  local items = ask('completion', 13, 15)
  same(#items, 1)
  vim.lsp.util.apply_text_edits({ items[1].textEdit }, vim.api.nvim_get_current_buf(), 'utf-16')
  same(line_of('lab.yang', 13), '      type k:cores ')
  set_line(13, '      type k:cores;')
end)

check('a rename edits every file', function()
  same(ask('prepareRename', 13, 15).placeholder, 'cores')
  vim.lsp.util.apply_workspace_edit(ask('rename', 13, 15, { newName = 'core-count' }), 'utf-16')
  same({ line_of('kinds.yang', 4), line_of('lab.yang', 13) }, { '  typedef core-count {', '      type k:core-count;' })
end)

check('the outline lists the nodes', function()
  local items = vim.lsp.util.symbols_to_items(ask('documentSymbol', 1, 1), 0)
  same(vim.tbl_map(function(item)
    return item.text
  end, items), { '[Module] lab', '[Array] host', '[Field] name', '[Field] cores' })
end)

check('formatting keeps a comment', function()
  set_line(10, 'type    string; // any')
  local edits = ask('formatting', 1, 1, { options = { tabSize = 2, insertSpaces = true } })
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), 'utf-16')
  same(line_of('lab.yang', 10), '      type string; // any')
  errors_become({})
end)

vim.cmd('qall!')
