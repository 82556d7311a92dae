-- An engineer types a spec, and never saves it.
local function await(what, condition)
  assert(vim.wait(60000, condition, 5), 'no ' .. what .. ': ' .. vim.inspect(vim.diagnostic.get()))
end

local function shows(phrase)
  await(phrase or 'pass', function()
    local found = vim.diagnostic.get(0)
    return #found == (phrase and 1 or 0) and (not phrase or found[1].message:find(phrase, 1, true) ~= nil)
  end)
  return vim.diagnostic.get(0)[1]
end

local function ask(method, at)
  assert(vim.fn.search(at, 'w') > 0, 'no ' .. at)
  local params = vim.lsp.util.make_position_params(0, 'utf-16')
  params.range, params.context = { start = params.position, ['end'] = params.position }, { diagnostics = {} }
  local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000))
  return assert(answer.result, method .. ' gives ' .. vim.inspect(answer))
end

local function story()
  vim.cmd('edit my\\ plänt.nc.yaml')
  vim.bo.fileformat = 'dos'
  await('server', function() return next(vim.lsp.buf_get_clients(0)) ~= nil end)
  vim.api.nvim_buf_set_lines(0, 0, -1, false, {
    'scheduler: priority',
    'servers:',
    '  uplink: {rate: 100Mbps}',
    'flows:',
    '  video: {path: [uplink], period: 10ms, packets: 20, max_packet: 1500B}',
    '  𝄞: {path: [uplnk], period: 1ms, max_packet: 128B, budget: {delay: 5ms}}',
  })
  assert(shows('uplnk').col == #'  𝄞: {path: [')
  vim.lsp.util.apply_text_edits({ ask('completion', 'uplnk').items[1].textEdit }, vim.api.nvim_get_current_buf(), 'utf-16')
  shows()
  assert(ask('definition', 'uplink], period: 1ms').range.start.line == 2)

  vim.fn.search('5ms')
  vim.cmd('normal! cw400us')
  shows('over its budget of 400us')
  assert(ask('hover', '𝄞').contents.value:find('delay ≤'))
  assert(ask('inlayHint', '400us')[1].label:find('bound 2'))
  local actions = ask('codeAction', '400us')
  vim.cmd('let &undolevels = &undolevels')
  vim.lsp.util.apply_workspace_edit(actions[1].edit, 'utf-16')
  shows()

  vim.cmd('undo')
  shows('over its budget of 400us')
  actions = ask('codeAction', '400us')
  vim.lsp.buf.execute_command(actions[#actions].command)
  shows()
  assert(vim.fn.search('priority: -\\?1') > 0)
end

local ok, failure = pcall(story)
io.stdout:write(ok and 'the story is over\n' or failure .. '\n')
