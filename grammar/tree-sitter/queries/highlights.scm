; Where several patterns match a node, the last one counts.

(comment) @comment
(text) @string
(number) @number @constant.numeric
(name) @variable

(obstacle name: (name) @type)
(floor name: (name) @type)
(wall name: (name) @type)
(opening name: (name) @type)
(point name: (name) @type)
(map name: (name) @type)
(level name: (name) @type)
(link name: (name) @type)
(on name: (name) @type)
(without name: (name) @type)
(node name: (name) @type)
(query name: (name) @function)
(param name: (name) @variable.parameter)

[
  "obstacle" "floor" "wall" "opening" "point" "query" "let" "param" "bounds" "crs" "origin"
  "image" "from" "map" "level" "on" "link" "cost" "without"
  "as" "layer" "where" "unit" "doors" "unknown" "shapes" "name" "column" "columns" "encoding"
  "wall_width" "gap" "detail" "simplify" "clip" "fill_lines" "keep_islands" "swap_axes"
  "to" "radius" "at" "width" "by" "route" "expect" "stretch" "length" "hops" "unreachable"
] @keyword
["polygon" "hull" "rect" "regular" "circle" "line" "rotate" "move" "repeat"] @function.builtin

["=" "->" "<->" "+" "-" "*" "/" "<" "<=" ">" ">="] @operator
["(" ")" "[" "]"] @punctuation.bracket
["," "."] @punctuation.delimiter
