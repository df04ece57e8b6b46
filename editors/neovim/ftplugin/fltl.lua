vim.bo.commentstring = "// %s"
vim.bo.shiftwidth = 2
vim.bo.expandtab = true
require("fltl").attach(vim.api.nvim_get_current_buf())
