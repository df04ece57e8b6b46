/**
 * @file The .fltl language: Freeze LTL with ordered attributes.
 * @license MIT
 */

const IDENTIFIER = /[\p{L}_][\p{L}\p{M}\p{Nd}_]*/;
const QUOTED = /`[^`\r\n]+`/;

const ORDERINGS = ["<", "<=", "≤", ">", ">=", "≥"];
const PRECEDENCE = {
  quantifier: 1, iff: 2, implies: 3, or: 4, and: 5, freeze: 6, until: 7, unary: 8, named: 9, comparison: 10, sum: 11, product: 12,
};

/** @type {(rule: RuleOrLiteral, separator?: string) => SeqRule} */
const list = (rule, separator = ",") => seq(rule, repeat(seq(separator, rule)));

/** @type {($: GrammarSymbols<string>, ...spellings: string[]) => SeqRule} */
const infix = ($, ...spellings) =>
  seq(field("left", $._formula), field("operator", choice(...spellings)), field("right", $._formula));

/** @type {($: GrammarSymbols<string>, plain: string[], bounded: string[]) => ChoiceRule} */
const operator = ($, plain, bounded) =>
  choice(field("operator", choice(...plain)), seq(field("operator", choice(...bounded)), optional($.bound)));

module.exports = grammar({
  name: "fltl",

  word: ($) => $._identifier,
  extras: ($) => [/[\s\u0085\u00a0\u1680\u2000-\u200b\u2028\u2029\u202f\u205f\u3000\ufeff]/, $.comment],

  // ABI 14 has no reserved words, so a half-typed declaration would read the next keyword as a name.
  // The scanner puts an empty `unfinished` token before that keyword instead.
  externals: ($) => [$.unfinished, $._recovering],

  rules: {
    source_file: ($) =>
      repeat(choice($.events, $.flags, $.attribute, $.let, $.assume, $.property, $.assert, $.trace, $.import, $.system)),

    events: ($) => seq("events", choice($.ellipsis, seq(list($._name), optional(seq(",", $.ellipsis))))),
    flags: ($) => seq("flags", list($._name)),
    attribute: ($) =>
      seq("attribute", list(field("name", $._name)), optional(seq(":", $.type)), optional($.dependencies)),
    type: () => choice("text", "number", "time", "clock", "set"),
    dependencies: ($) => seq("depends", "on", list($._name)),
    let: ($) => seq("let", field("name", $._name), optional($.parameters), "=", field("body", $._formula)),
    parameters: ($) => seq("(", list($._name), $._close),
    assume: ($) => seq("assume", field("name", $._name), ":", field("body", $._formula)),
    property: ($) => seq("property", field("name", $._name), ":", field("body", $._formula)),
    assert: ($) => seq("assert", field("name", $._name), ":", field("body", $._formula)),
    import: ($) => seq("import", field("path", $.string)),

    trace: ($) =>
      seq(
        "trace",
        field("name", $._name),
        choice(seq("where", field("body", $._formula)), seq($.log, repeat($.claims)), seq(repeat($.claims), $.positions)),
      ),
    log: ($) => seq("from", list(field("path", $.string)), optional(seq("with", list($.option)))),
    option: ($) => seq(field("name", choice($._name, alias("time-format", $.name))), field("value", $.string)),
    claims: ($) => seq(choice("satisfies", "violates"), list($._name)),
    positions: ($) => seq("{", optional($._rows), choice("}", $.unfinished)),
    // Not `repeat`, whose nodes are all built and balanced anew after any edit.
    _rows: ($) => seq(optional($._rows), $.position),
    position: ($) =>
      seq(
        field("event", choice(alias($._event, $.name), $.unnamed)),
        optional(seq("(", optional(list($.field)), $._close)),
      ),
    // A token of its own: after an edit, tree-sitter would not reuse a row that begins with the `word` token.
    _event: () => token(choice(IDENTIFIER, QUOTED)),
    field: ($) => seq(field("name", $._name), optional(seq("=", field("value", choice($._value, $.members))))),
    members: ($) => seq("{", optional(list($._value)), choice("}", prec(1, $.unfinished))),
    _value: ($) => choice($.integer, $.number, $._name, $.string),

    system: ($) =>
      seq("system", field("name", $._name), "{", repeat(choice($.start, $.rule, $.cover)), choice("}", $.unfinished)),
    start: ($) => seq("start", $.configuration),
    cover: ($) => seq("cover", $.configuration),
    rule: ($) =>
      seq(
        "rule",
        optional(seq(field("name", $._name), ":")),
        field("left", $.path),
        field("operator", choice("->", "→", "=>", "cp", "min")),
        field("right", $.path),
      ),
    path: ($) => list($._name, "."),
    configuration: ($) => seq(field("state", $._name), optional(seq("(", list($.configuration, "+"), $._close))),

    _formula: ($) =>
      choice(
        $.true,
        $.false,
        $.unnamed,
        $._name,
        $._operator_as_name,
        $.integer,
        $.number,
        $.string,
        $.access,
        $.named,
        $.comparison,
        $.test,
        $.sum,
        $.product,
        $.quantifier,
        $.call,
        $.check,
        $.group,
        $.unary,
        $.until,
        $.freeze,
        $.and,
        $.or,
        $.implies,
        $.iff,
      ),
    true: () => choice("true", "⊤"),
    false: () => choice("false", "⊥"),
    call: ($) => seq(field("name", choice($.name, alias(choice("every", "some"), $.name))), optional($.bound), "(", list($._formula), $._close),
    // These words are not reserved, and are names wherever no formula follows.
    _operator_as_name: ($) => prec(-1, alias(choice("Y", "WY", "O", "H", "every", "some"), $.name)),
    access: ($) => seq(field("event", choice($.name, $._operator_as_name)), ".", field("attribute", $._name)),
    named: ($) => prec.left(PRECEDENCE.named, seq($._formula, field("operator", "as"), field("name", $._name))),
    comparison: ($) => prec.left(PRECEDENCE.comparison, infix($, "=", "==", "!=", "≠", ...ORDERINGS)),
    test: ($) =>
      prec.left(
        PRECEDENCE.comparison,
        choice(infix($, "like", "matches", "within", "in"), seq(field("left", $._formula), field("operator", "in"), field("right", $.list))),
      ),
    list: ($) => seq("(", $._formula, repeat1(seq(",", $._formula)), $._close),
    sum: ($) => prec.left(PRECEDENCE.sum, infix($, "+", "-")),
    product: ($) => prec.left(PRECEDENCE.product, seq(field("left", $._formula), field("operator", "*"), field("right", $._formula))),
    quantifier: ($) =>
      prec.right(
        PRECEDENCE.quantifier,
        seq(
          field("operator", choice("every", "some")),
          field("member", $.name),
          "in",
          field("set", choice($._name, $.access)),
          choice(":", $.unfinished),
          field("body", $._formula),
        ),
      ),
    bound: ($) => seq("[", choice(choice(...ORDERINGS), seq($._formula, ",")), $._formula, choice("]", prec(1, $.unfinished))),
    check: ($) => seq(choice("check", "↑"), field("attribute", $._name)),
    group: ($) => seq("(", $._formula, $._close),
    unary: ($) =>
      prec(
        PRECEDENCE.unary,
        seq(operator($, ["!", "¬", "~", "X", "WX", "Y", "WY"], ["F", "G", "O", "H"]), field("operand", $._formula)),
      ),
    until: ($) =>
      prec.right(
        PRECEDENCE.until,
        seq(field("left", $._formula), operator($, ["R", "W"], ["U", "S"]), field("right", $._formula)),
      ),
    freeze: ($) =>
      prec.right(
        PRECEDENCE.freeze,
        seq(choice("freeze", "↓"), field("attribute", $._name), field("body", $._formula)),
      ),
    and: ($) => prec.left(PRECEDENCE.and, infix($, "&", "&&", "∧")),
    or: ($) => prec.left(PRECEDENCE.or, infix($, "|", "||", "∨")),
    implies: ($) => prec.right(PRECEDENCE.implies, infix($, "->", "=>", "→")),
    iff: ($) => prec.left(PRECEDENCE.iff, infix($, "<->", "<=>", "↔")),

    _close: ($) => choice(")", prec(1, $.unfinished)),
    _name: ($) => choice($.name, $.unfinished),
    name: ($) => choice($._identifier, $._quoted),
    _identifier: () => IDENTIFIER,
    _quoted: () => QUOTED,
    unnamed: () => "_",
    ellipsis: () => choice("...", "…"),
    integer: () => /-?[0-9]+/,
    number: () => /-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?(ms|s|m|h|d)?/,
    string: () => /"([^"\\\r\n]|\\[^\r\n])*"/,
    comment: () => token(choice(/\/\/[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
