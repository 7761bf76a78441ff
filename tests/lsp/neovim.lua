-- Run by .ci/steps/40-neovim.sh in a headless Neovim that has a sample open. It saves nothing.

local PATIENCE_MS = 120000

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 10), "gave up waiting for " .. what)
end

local function hover(line, character)
  local params = {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = { line = line, character = character },
  }
  local answers = assert(vim.lsp.buf_request_sync(0, "textDocument/hover", params, PATIENCE_MS))
  local _, answer = next(answers)
  return answer and answer.result and answer.result.contents.value or ""
end

local function check()
  assert(vim.bo.filetype == "domain", "the file type is " .. vim.bo.filetype)
  wait_for("the server", function()
    return next((vim.lsp.get_clients or vim.lsp.buf_get_clients)()) ~= nil
  end)

  -- The name makes bytes, characters and UTF-16 units all differ.
  local dented = "obstacle 𝒳塔 = polygon [(2, 2), (8, 2), (5, 4), (8, 6), (2, 6)]"
  vim.api.nvim_buf_set_lines(0, 0, 0, true, { dented })
  wait_for("a diagnostic", function()
    return #vim.diagnostic.get(0) > 0
  end)
  local found = vim.diagnostic.get(0)[1]
  assert(found.code == "not-convex" and found.lnum == 0, vim.inspect(found))
  assert(dented:sub(found.col + 1, found.end_col) == "(5, 4)", vim.inspect(found))

  vim.api.nvim_buf_set_text(0, 0, found.col, 0, found.end_col + 2, { "" })
  wait_for("the diagnostic to go", function()
    return #vim.diagnostic.get(0) == 0
  end)
  local text = hover(0, 9)
  assert(text:find("area 24 ", 1, true) and text:find("4 vertices", 1, true), text)
  print("Neovim got a diagnostic and a hover.\n")
end

local passed, reason = pcall(check)
if not passed then
  print(reason .. "\n")
end
vim.cmd(passed and "qall!" or "cquit!")
