// Ends a half-typed declaration: before a keyword that begins the next one, it yields an empty token.

#include "tree_sitter/parser.h"

#include <string.h>

enum TokenType { UNFINISHED, RECOVERING };

static const char *const KEYWORDS[] = {"events",   "flags",  "attribute", "let",    "assume",
                                       "property", "assert", "trace",     "import", "system"};

static bool is_space(int32_t c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

static bool at_keyword(TSLexer *lexer) {
  char word[sizeof "attribute"] = {0};
  for (size_t n = 0; n + 1 < sizeof word && lexer->lookahead >= 'a' && lexer->lookahead <= 'z'; n++) {
    word[n] = (char)lexer->lookahead;
    lexer->advance(lexer, false);
  }
  if (!is_space(lexer->lookahead)) return false;
  for (size_t i = 0; i < sizeof KEYWORDS / sizeof *KEYWORDS; i++) {
    if (strcmp(word, KEYWORDS[i]) == 0) return true;
  }
  return false;
}

bool tree_sitter_fltl_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  (void)payload;
  if (valid[RECOVERING] || !valid[UNFINISHED]) return false;
  lexer->mark_end(lexer);
  lexer->result_symbol = UNFINISHED;
  while (is_space(lexer->lookahead)) lexer->advance(lexer, false);
  return lexer->eof(lexer) || at_keyword(lexer);
}

void *tree_sitter_fltl_external_scanner_create(void) { return NULL; }

void tree_sitter_fltl_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_fltl_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload, (void)buffer;
  return 0;
}

void tree_sitter_fltl_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload, (void)buffer, (void)length;
}
