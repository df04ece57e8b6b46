local M = {}

---@type integer?
local client_id

---@param text string
local function show_in_split(text)
  vim.cmd("botright new")
  vim.bo.buftype, vim.bo.bufhidden = "nofile", "wipe"
  vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.split(text, "\n", { trimempty = true }))
end

-- Older versions cannot be asked to refresh lenses. For them, the server sends diagnostics with each new verdict.
---@param uri string
local function refresh_lenses(uri)
  local buffer = vim.uri_to_bufnr(uri)
  if not vim.lsp.codelens.enable and vim.api.nvim_buf_is_loaded(buffer) then
    vim.lsp.buf_request(buffer, "textDocument/codeLens", { textDocument = { uri = uri } }, vim.lsp.codelens.on_codelens)
  end
end

---@type table<string, fun(err: table?, result: table, context: table): any>
local handlers = {
  ["textDocument/publishDiagnostics"] = function(err, result, context)
    vim.lsp.handlers["textDocument/publishDiagnostics"](err, result, context)
    refresh_lenses(result.uri)
  end,
  ["window/showMessage"] = function(err, result, context)
    if not result.message:find("\n") then
      return vim.lsp.handlers["window/showMessage"](err, result, context)
    end
    show_in_split(result.message)
  end,
}

---@param buffer integer
local function highlight(buffer)
  if #vim.api.nvim_get_runtime_file("parser/fltl.*", false) == 0 then
    return
  elseif vim.treesitter.start then
    vim.treesitter.start(buffer, "fltl")
  else
    vim.treesitter.highlighter.new(vim.treesitter.get_parser(buffer, "fltl"))
  end
end

---@param buffer integer
function M.attach(buffer)
  highlight(buffer)
  local config = { name = "fltl", cmd = { vim.g.fltl_program or "fltl", "lsp" }, root_dir = vim.fn.getcwd(), handlers = handlers }
  config.init_options = vim.g.fltl_settings
  if vim.lsp.start then
    vim.lsp.start(config, { bufnr = buffer })
  else
    if not (client_id and vim.lsp.get_client_by_id(client_id)) then
      client_id = vim.lsp.start_client(config)
    end
    vim.lsp.buf_attach_client(buffer, client_id)
  end
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  vim.api.nvim_buf_create_user_command(buffer, "FltlWitness", function() vim.lsp.codelens.run() end, {})
end

return M
