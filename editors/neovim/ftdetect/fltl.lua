vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = "*.fltl", command = "setlocal filetype=fltl" })
