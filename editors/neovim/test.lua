-- Run by `make test-editors`, headless.

local function await(what, condition)
  assert(vim.wait(60000, condition, 20), "waited in vain for " .. what)
end

local function shows_lens(buffer, line, word)
  return function()
    for _, lens in ipairs(vim.lsp.codelens.get(buffer)) do
      if lens.range.start.line == line - 1 and lens.command.title:find(word, 1, true) then
        return true
      end
    end
    return false
  end
end

local function test()
  local file = vim.fn.tempname() .. ".fltl"
  vim.fn.writefile({ "events lock, unlock", "attribute id", "property paired: G (lock -> freeze id X F (unlock & check id))" }, file)
  vim.cmd("edit " .. file)
  local buffer = vim.api.nvim_get_current_buf()
  await("a verdict", shows_lens(buffer, 3, "✓ satisfiable"))

  local captured = {}
  local query = (vim.treesitter.query.get or vim.treesitter.get_query)("fltl", "highlights")
  for id, node in query:iter_captures(vim.treesitter.get_parser(buffer):parse()[1]:root(), buffer, 0, 3) do
    captured[node:type()] = query.captures[id]
  end
  assert(captured.freeze == "keyword.operator", "freeze is not highlighted")

  vim.api.nvim_win_set_cursor(0, { 3, 0 })
  vim.cmd("FltlWitness")
  await("the witness", function()
    local text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), "\n")
    return text:find("trace paired_example satisfies paired {", 1, true) and text:find("unlock(id=2)", 1, true) and true or false
  end)

  vim.api.nvim_set_current_win(vim.fn.bufwinid(buffer))
  vim.api.nvim_buf_set_lines(buffer, 3, 3, false, { "  & G lock" })
  await("the new verdict", shows_lens(buffer, 3, "unsatisfiable"))
  await("its diagnostic", function() return #vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.ERROR }) == 1 end)
end

local function test_libraries()
  local file = vim.fn.tempname() .. ".fltl"
  local rule = "assert p: all -> existence(a as e & O (count(a) > 1) & some v in s: has(x) & v like \"a*\")"
  vim.fn.writefile({ 'import "fltl:declare"', "events a attribute x attribute s: set", rule }, file)
  vim.cmd("edit! " .. file)
  local buffer = vim.api.nvim_get_current_buf()
  await("a lens", shows_lens(buffer, 3, ""))

  local captured = {}
  local query = (vim.treesitter.query.get or vim.treesitter.get_query)("fltl", "highlights")
  for id, node in query:iter_captures(vim.treesitter.get_parser(buffer):parse()[1]:root(), buffer, 2, 3) do
    local _, first, _, last = node:range()
    captured[rule:sub(first + 1, last)] = query.captures[id]
  end
  local wanted = {
    all = "constant.builtin", existence = "function", e = "variable.parameter", O = "keyword.operator", count = "function.builtin",
    some = "keyword.operator", ["in"] = "keyword.operator", like = "keyword.operator", has = "function.builtin",
  }
  for word, capture in pairs(wanted) do
    assert(captured[word] == capture, word .. " is highlighted as " .. tostring(captured[word]))
  end

  vim.api.nvim_win_set_cursor(0, { 3, (rule:find("existence")) })
  vim.lsp.buf.definition()
  await("the library", function() return vim.api.nvim_get_current_line():find("let existence(a)", 1, true) ~= nil end)
  assert(vim.bo.readonly, "the library can be changed")
end

local passed, failure = pcall(function()
  test()
  test_libraries()
end)
io.stdout:write(passed and "neovim: passed\n" or failure .. "\nneovim: failed\n")
vim.cmd(passed and "qall!" or "cquit!")
