-- Drives Neovim through two files, with the set-up that the manual gives for its version.

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), 'never came: ' .. what)
end

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
end

local function set_up()
  local manual = table.concat(vim.fn.readfile('docs/editors.md'), '\n')
  local snippets = manual:gmatch('```lua\n(.-)```')
  local newer, older = snippets(), snippets()
  assert(loadstring(vim.lsp.config and newer or older))()
end

local function diagnostics()
  wait_for('the diagnostics', function() return #vim.diagnostic.get(0) > 0 end)
  local found = vim.diagnostic.get(0)
  assert(#found == 1 and found[1].lnum == 2, vim.inspect(found))
  assert(lines(0)[3]:sub(found[1].col + 1, found[1].end_col) == 'n', vim.inspect(found))
end

local function hover_at(line, column)
  vim.api.nvim_win_set_cursor(0, { line, column })
  vim.lsp.buf.hover()
  wait_for('the hover', function() return #vim.api.nvim_list_wins() == 2 end)
  local window = vim.api.nvim_list_wins()[2]
  local text = table.concat(lines(vim.api.nvim_win_get_buf(window)), '\n')
  vim.api.nvim_win_close(window, true)
  return text
end

local function hover()
  local text = hover_at(2, 8)
  assert(text:find('double : N ⇒ §N', 1, true) and text:find('Twice as much.', 1, true), text)
end

local function goal()
  local text = hover_at(5, 2)
  assert(text:find('x : a', 1, true) and text:find('⊢ ?1 : §(a ⊗ a)', 1, true), text)
end

local function code_action()
  vim.ui.select = function(actions, options, choose)
    for _, action in ipairs(actions) do
      if options.format_item(action):find('Insert the coercions') then
        return choose(action)
      end
    end
  end
  vim.api.nvim_win_set_cursor(0, { 3, 0 })
  vim.lsp.buf.code_action()
  wait_for('a file without errors', function() return #vim.diagnostic.get(0) == 0 end)
  assert(lines(0)[3] == 'sq = λn. share_nat (λk. mult k (lift n)) n', lines(0)[3])
end

-- The imported file is not open yet. Nothing is saved.
local function rename()
  vim.api.nvim_win_set_cursor(0, { 2, 8 })
  vim.lsp.buf.rename('twice')
  wait_for('the new name', function() return lines(0)[2] == 'four = twice 2' end)
  local imported = lines(vim.fn.bufnr('double.dlal'))
  assert(imported[2] == 'twice = λn. add n n', vim.inspect(imported))
end

-- Neovim tells of the other buffer's new name only after a pause, so this may take several tries.
local function definition()
  vim.api.nvim_win_set_cursor(0, { 2, 8 })
  local function has_jumped() return vim.fn.expand('%:t') == 'double.dlal' end
  for _ = 1, 60 do
    vim.lsp.buf.definition()
    if vim.wait(1000, has_jumped, 10) then break end
  end
  assert(has_jumped(), 'never came: the imported file')
  assert(vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 2, 0 }))
end

local has_passed, why = pcall(function()
  set_up()
  vim.o.hidden = true
  vim.cmd('edit tests/neovim/square.dlal')
  diagnostics()
  hover()
  goal()
  code_action()
  rename()
  definition()
end)
io.stdout:write(has_passed and 'Neovim: all six features work\n' or why .. '\n')
vim.cmd(has_passed and 'qall!' or 'cquit!')
