// The .domain language for tree-sitter. It follows ../domain.ebnf.

const SPACE = /[ \t\v\f\u00a0\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]/;
const MINUS = alias(/[-−\u2010-\u2014\ufe63\uff0d]/, "-");
const TIMES = alias(/[*×]/, "*");
const OVER = alias(/[/÷]/, "/");
const ARROW = alias(/[-−\u2010-\u2014]>|[→⟶➔➜➝➞⇒]/, "->");
const BOTH_WAYS = alias(/<[-−\u2010-\u2014]>|[↔⟷⇔]/, "<->");
const AT_MOST = alias(/<=|[≤⩽]/, "<=");
const AT_LEAST = alias(/>=|[≥⩾]/, ">=");

const keyword = (word) =>
  alias(new RegExp(word.replace("_", "[_-]"), "i"), word);
const oneOf = (words) => choice(...words.split(" ").map(keyword));
const declaration = ($, word) => seq(keyword(word), field("name", $.name), "=");
const transforms = ($) =>
  seq(repeat(choice($.rotate, $.move, $.repeat)), optional($.on));
const part = ($) =>
  seq(
    field("name", $.name),
    optional(seq(".", field("name", $.name))),
    repeat(seq("[", $._expression, "]")),
  );
const corners = ($) => seq($.pair, keyword("to"), $.pair);
const pairs = ($) => seq("[", repeat(seq($.pair, ",")), optional($.pair), "]");

module.exports = grammar({
  name: "domain",
  // A line end is skipped wherever it cannot end a statement.
  extras: ($) => [SPACE, /[\r\n]/, $.comment],
  word: ($) => $.name,

  rules: {
    file: ($) =>
      seq(repeat(seq($._statement, /[\r\n]+/)), optional($._statement)),
    _statement: ($) =>
      choice(
        $.obstacle,
        $.floor,
        $.wall,
        $.opening,
        $.point,
        $.query,
        $.let,
        $.param,
        $.bounds,
        $.crs,
        $.image,
        $.map,
        $.level,
        $.link,
      ),

    obstacle: ($) => seq(declaration($, "obstacle"), $._shape, transforms($)),
    floor: ($) => seq(declaration($, "floor"), $._shape, transforms($)),
    wall: ($) => seq(declaration($, "wall"), $.line, transforms($)),
    opening: ($) => seq(declaration($, "opening"), $._shape, transforms($)),
    point: ($) =>
      seq(declaration($, "point"), $.pair, repeat($.repeat), optional($.on)),
    query: ($) =>
      seq(
        declaration($, "query"),
        keyword("route"),
        $.node,
        ARROW,
        $.node,
        repeat($.without),
        choice(repeat($.expectation), $.unreachable),
      ),
    let: ($) => seq(declaration($, "let"), $._expression),
    param: ($) => seq(declaration($, "param"), $._expression),
    bounds: ($) => seq(keyword("bounds"), corners($)),
    crs: ($) => seq(keyword("crs"), $.text, optional($.origin)),
    origin: ($) => seq(keyword("origin"), $.pair),
    image: ($) =>
      seq(keyword("image"), $.text, keyword("from"), corners($), optional($.on)),
    map: ($) =>
      seq(declaration($, "map"), $.text, repeat($.option), optional($.on)),
    level: ($) => seq(keyword("level"), field("name", $.name)),
    link: ($) =>
      seq(
        declaration($, "link"),
        $.node,
        repeat1(seq(choice(ARROW, BOTH_WAYS), $.node)),
        optional(seq(keyword("cost"), $._expression)),
      ),
    on: ($) => seq(keyword("on"), field("name", $.name)),
    without: ($) =>
      seq(
        keyword("without"),
        field("name", $.name),
        repeat(seq(",", field("name", $.name))),
      ),
    option: ($) =>
      choice(
        seq(
          oneOf(
            "as floor layer where unit doors unknown shapes name crs column columns encoding",
          ),
          choice($.text, $.name),
        ),
        seq(oneOf("wall_width gap detail simplify"), $._expression),
        seq(keyword("clip"), corners($)),
        oneOf("fill_lines keep_islands swap_axes"),
      ),

    _shape: ($) => choice($.polygon, $.hull, $.rect, $.regular, $.circle),
    polygon: ($) => seq(keyword("polygon"), pairs($)),
    hull: ($) => seq(keyword("hull"), pairs($)),
    rect: ($) => seq(keyword("rect"), corners($)),
    regular: ($) =>
      seq(
        keyword("regular"),
        $._expression,
        keyword("radius"),
        $._expression,
        keyword("at"),
        $.pair,
      ),
    circle: ($) =>
      seq(
        keyword("circle"),
        keyword("radius"),
        $._expression,
        keyword("at"),
        $.pair,
      ),
    line: ($) =>
      seq(keyword("line"), pairs($), keyword("width"), $._expression),
    repeat: ($) => seq(keyword("repeat"), $._expression, keyword("by"), $.pair),
    rotate: ($) => seq(keyword("rotate"), $._expression),
    move: ($) => seq(keyword("move"), $.pair),
    pair: ($) => seq("(", $._expression, ",", $._expression, ")"),

    node: ($) =>
      choice(
        seq(part($), optional(seq("+", part($))), optional(seq("+", $.number))),
        seq($.pair, optional($.on)),
      ),
    unreachable: () => seq(keyword("expect"), keyword("unreachable")),
    expectation: ($) =>
      seq(
        keyword("expect"),
        choice(keyword("stretch"), keyword("length"), keyword("hops")),
        choice(AT_MOST, "<", AT_LEAST, ">"),
        $._expression,
      ),

    _expression: ($) => choice($.number, $.name, $.group, $.signed, $.binary),
    group: ($) => seq("(", $._expression, ")"),
    signed: ($) => prec(3, seq(choice("+", MINUS), $._expression)),
    binary: ($) =>
      choice(
        prec.left(1, seq($._expression, choice("+", MINUS), $._expression)),
        prec.left(2, seq($._expression, choice(TIMES, OVER), $._expression)),
      ),

    name: () => /[_\p{XID_Start}]\p{XID_Continue}*/,
    number: () => /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?/,
    text: () => /"([^"\\\r\n]|\\[^\r\n])*"/,
    comment: () => /#[^\r\n]*/,
  },
});
