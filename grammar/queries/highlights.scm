(comment) @comment
(string) @string
[(integer) (number)] @number @constant.numeric
[(true) (false)] @constant.builtin
[(unnamed) (ellipsis)] @constant.builtin

[
  "events" "flags" "attribute" "let" "assume" "property" "assert" "trace" "import" "system"
  "depends" "on" "from" "where" "with" "satisfies" "violates" "start" "rule" "cover"
] @keyword

["freeze" "↓" "check" "↑" "X" "WX" "F" "G" "U" "R" "W" "as" "cp" "min"] @keyword.operator
["!" "¬" "~" "&" "&&" "∧" "|" "||" "∨" "->" "=>" "→" "<->" "<=>" "↔" "=" "+"] @operator
["==" "!=" "≠" "<" "<=" "≤" ">" ">=" "≥" "-" "*"] @operator
(unary operator: ["Y" "WY" "O" "H"] @keyword.operator)
(until operator: "S" @keyword.operator)
(test operator: ["like" "matches" "within" "in"] @keyword.operator)
(quantifier ["every" "some" "in"] @keyword.operator)
["(" ")" "{" "}" "[" "]"] @punctuation.bracket
["," ":" "."] @punctuation.delimiter

(events (name) @constant)
(position event: (name) @constant)
(flags (name) @variable)

(attribute name: (name) @type)
(type) @type.builtin
(access attribute: (name) @type)
(access event: (name) @variable.parameter)
(named name: (name) @variable.parameter)
(quantifier member: (name) @variable.parameter)
(quantifier set: (name) @type)
(dependencies (name) @type)
(freeze attribute: (name) @type)
(check attribute: (name) @type)
(field name: (name) @type value: (_))
(field value: (name) @string)
(members (name) @string)

(let name: (name) @function)
((call name: (name) @function) (#not-any-of? @function "count" "sum" "distinct" "has" "size" "Y" "WY" "O" "H"))
((call name: (name) @function.builtin) (#any-of? @function.builtin "count" "sum" "distinct" "has" "size"))
((call name: (name) @keyword.operator) (#any-of? @keyword.operator "Y" "WY" "O" "H"))
((implies left: (name) @constant.builtin) (#eq? @constant.builtin "all"))
(parameters (name) @variable.parameter)
(assume name: (name) @function)
(property name: (name) @function)
(assert name: (name) @function)
((claims (name) @function) (#not-eq? @function "all"))
((claims (name) @constant.builtin) (#eq? @constant.builtin "all"))

(trace name: (name) @label)
(system name: (name) @label)
(rule name: (name) @label)
(option name: (name) @keyword)
(path (name) @constant)
(configuration state: (name) @constant)
