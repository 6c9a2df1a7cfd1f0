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

vim.cmd('qall!')
