;;; fltl-mode.el --- Edit .fltl specifications  -*- lexical-binding: t -*-

;; Package-Requires: ((emacs "27.1"))
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Colours and comments for .fltl files.  `M-x eglot' adds the language server.

;;; Code:

(defvar eglot-server-programs)

(defvar fltl-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?/ ". 124b" table)
    (modify-syntax-entry ?* ". 23" table)
    (modify-syntax-entry ?\n "> b" table)
    (modify-syntax-entry ?` "\"" table)
    (dolist (operator (string-to-list "-<>=&|+¬∧∨→↔↓↑⊤⊥"))
      (modify-syntax-entry operator "." table))
    table))

(defconst fltl-mode--keywords
  `((,(regexp-opt '("events" "flags" "attribute" "depends on" "let" "assume" "property" "assert"
                    "trace" "satisfies" "violates" "import" "system")
                  'symbols)
     . font-lock-keyword-face)
    ("^[ \t]+\\(start\\|rule\\|cover\\)[ \t]+[[:alpha:]_`]" 1 font-lock-keyword-face)
    (,(concat (regexp-opt '("freeze" "check" "X" "WX" "F" "G" "U" "R" "W") 'symbols) "\\|[↓↑]")
     . font-lock-builtin-face)
    (,(concat (regexp-opt '("true" "false" "_") 'symbols) "\\|[⊤⊥]") . font-lock-constant-face)))

;;;###autoload
(define-derived-mode fltl-mode prog-mode "fltl"
  "Major mode for specifications in Freeze LTL with ordered attributes."
  (setq-local comment-start "// ")
  (setq-local font-lock-defaults '(fltl-mode--keywords)))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.fltl\\'" . fltl-mode))

(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(fltl-mode "fltl" "lsp")))

(provide 'fltl-mode)
;;; fltl-mode.el ends here
