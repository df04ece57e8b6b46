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
    (dolist (operator (string-to-list "-<>=&|+¬∧∨→↔↓↑⊤⊥≠≤≥"))
      (modify-syntax-entry operator "." table))
    table))

(defun fltl-mode--before-operand-p ()
  "Whether a formula or a bound follows point on this line."
  (and (looking-at-p "[ \t]*[[(!¬~↓↑⊤⊥`\"[:alnum:]_]")
       (not (looking-at-p "[ \t]*\\(?:[URWS]\\|as\\)\\_>"))))

(defun fltl-mode--between-operands-p ()
  "Whether the word just matched stands between two formulas."
  (and (fltl-mode--before-operand-p)
       (save-excursion
         (goto-char (match-beginning 0))
         (skip-chars-backward " \t\n")
         (and (not (bobp)) (string-match-p "[[:alnum:]_)`\"⊤⊥]" (string (char-before)))))))

(defconst fltl-mode--keywords
  `((,(regexp-opt '("events" "flags" "attribute" "depends on" "let" "assume" "property" "assert"
                    "trace" "satisfies" "violates" "import" "system")
                  'symbols)
     . font-lock-keyword-face)
    ("^[ \t]+\\(start\\|rule\\|cover\\)[ \t]+[[:alpha:]_`]" 1 font-lock-keyword-face)
    (,(concat (regexp-opt '("freeze" "check" "X" "WX" "F" "G" "U" "R" "W") 'symbols) "\\|[↓↑]")
     . font-lock-builtin-face)
    ;; These words are not reserved, so their neighbours decide.
    ("\\_<trace[ \t]+\\(?:`[^`]*`\\|[^ \t\n]+\\)[ \t]+\\(where\\|from\\)\\_>" 1 font-lock-keyword-face)
    ("\\_<attribute\\_>[^:\n]*:[ \t]*\\(text\\|number\\|time\\|clock\\|set\\)\\_>" 1 font-lock-type-face)
    ("\\_<\\(?:count\\|sum\\|distinct\\|has\\|size\\)\\_>" (0 (and (looking-at-p "[ \t]*[[(]") 'font-lock-builtin-face)))
    ("\\_<\\(?:WY\\|[YOH]\\)\\_>" (0 (and (fltl-mode--before-operand-p) 'font-lock-builtin-face)))
    ("\\_<\\(every\\|some\\)[ \t]+\\(?:`[^`]*`\\|[[:alnum:]_]+\\)[ \t]+in\\_>" 1 font-lock-builtin-face)
    ("\\_<\\(?:S\\|as\\|like\\|matches\\|within\\|in\\)\\_>"
     (0 (and (fltl-mode--between-operands-p) 'font-lock-builtin-face)))
    ("\\_<\\(all\\)[ \t]*\\(?:->\\|=>\\|[→&∧]\\)" 1 font-lock-constant-face)
    ("\\_<\\(?:satisfies\\|violates\\)[ \t]+\\(all\\)\\_>" 1 font-lock-constant-face)
    ("\\_<[0-9]+\\(?:\\.[0-9]+\\)?\\(?:[eE][-+]?[0-9]+\\)?\\(?:ms\\|[smhd]\\)?\\_>" . font-lock-constant-face)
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
