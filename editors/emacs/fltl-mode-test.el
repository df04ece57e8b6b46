;;; fltl-mode-test.el --- Run by `make test-editors'  -*- lexical-binding: t -*-

(require 'ert)
(require 'eglot)
(require 'fltl-mode)

(ert-deftest fltl-hover-gives-the-verdict ()
  (let ((file (expand-file-name "a.fltl" (make-temp-file "fltl" t)))
        (deadline (+ (float-time) 60))
        (hover ""))
    (write-region "events a\nproperty endless: G X a\n" nil file)
    (find-file file)
    (font-lock-ensure)
    (should (eq (get-text-property 1 'face) 'font-lock-keyword-face))
    (apply #'eglot (eglot--guess-contact))
    (search-forward "endl")
    (while (and (not (string-match-p "unsatisfiable" hover)) (< (float-time) deadline))
      (sleep-for 0.05)
      (setq hover (format "%s" (jsonrpc-request (eglot-current-server) :textDocument/hover (eglot--TextDocumentPositionParams)))))
    (should (string-match-p "unsatisfiable" hover))
    (delete-directory (file-name-directory file) t)))

(ert-deftest fltl-colours-contextual-words-by-their-neighbours ()
  (with-temp-buffer
    (insert "events H, S, sum\nattribute a, at: clock\n"
            "trace t where all -> (H | sum) as e & Y O[< 5s] (S) S count(H) > 1\n")
    (fltl-mode)
    (font-lock-ensure)
    (goto-char (point-min))
    (let (coloured)
      (while (re-search-forward "[[:alnum:]]+" nil t)
        (when (get-text-property (match-beginning 0) 'face)
          (push (match-string-no-properties 0) coloured)))
      (should (equal (mapconcat #'identity (nreverse coloured) " ")
                     "events attribute clock trace where all as Y O 5s S count 1")))))

(ert-deftest fltl-colours-tests-and-sets-by-their-neighbours ()
  (with-temp-buffer
    (insert "flags some, like\nattribute s: set\n"
            "property p: some & like & has(x) & every v in s: v like y\n")
    (fltl-mode)
    (font-lock-ensure)
    (goto-char (point-min))
    (let (coloured)
      (while (re-search-forward "[[:alnum:]]+" nil t)
        (when (memq (get-text-property (match-beginning 0) 'face) '(font-lock-keyword-face font-lock-builtin-face font-lock-type-face))
          (push (match-string-no-properties 0) coloured)))
      (should (equal (mapconcat #'identity (nreverse coloured) " ")
                     "flags attribute set property has every in like")))))

;;; fltl-mode-test.el ends here
