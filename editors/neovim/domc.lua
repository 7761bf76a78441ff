-- domc in Neovim 0.7 or later. Copy this file to ~/.config/nvim/plugin/, and put `domc` on PATH.
--
-- For tree-sitter's colours, run this in the repository's grammar/tree-sitter:
--
--   mkdir -p ~/.config/nvim/parser ~/.config/nvim/queries/domain
--   tree-sitter generate --abi 14
--   tree-sitter build -o ~/.config/nvim/parser/domain.so
--   cp queries/highlights.scm ~/.config/nvim/queries/domain/

local client_id

local function attach_server(buffer)
  if not (client_id and vim.lsp.get_client_by_id(client_id)) then
    local start = vim.lsp.start or vim.lsp.start_client
    client_id = start({ name = "domc", cmd = { "domc", "lsp", "--stdio" } })
  end
  if client_id then
    vim.lsp.buf_attach_client(buffer, client_id)
  end
end

local function highlight(buffer)
  if #vim.api.nvim_get_runtime_file("parser/domain.*", false) > 0 then
    vim.treesitter.highlighter.new(vim.treesitter.get_parser(buffer, "domain"))
  end
end

local group = vim.api.nvim_create_augroup("domc", {})

vim.api.nvim_create_autocmd({ "BufNewFile", "BufRead" }, {
  group = group,
  pattern = "*.domain",
  command = "set filetype=domain",
})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "domain",
  callback = function(event)
    vim.bo[event.buf].commentstring = "# %s"
    attach_server(event.buf)
    highlight(event.buf)
  end,
})
