; Where several patterns match a node, the last one counts.

(comment) @comment
(text) @string
(number) @number @constant.numeric
(name) @variable

(obstacle name: (name) @type)
(point name: (name) @type)
(node name: (name) @type)
(query name: (name) @function)
(param name: (name) @variable.parameter)

[
  "obstacle" "point" "query" "let" "param" "bounds" "crs" "origin"
  "to" "radius" "at" "route" "expect" "stretch" "length" "hops"
] @keyword
["polygon" "hull" "rect" "regular" "rotate" "move"] @function.builtin

["=" "->" "+" "-" "*" "/" "<" "<=" ">" ">="] @operator
["(" ")" "[" "]"] @punctuation.bracket
"," @punctuation.delimiter
