//! What each keyword is for, and the snippets that start with it.

use domc_syntax::Keyword::{self, Circle, Hull, Line, Polygon, Rect, Regular};

pub(super) fn purpose(keyword: Keyword) -> &'static str {
    match keyword {
        Keyword::Obstacle => "a shape that routes go round",
        Keyword::Floor => "a shape that routes stay on",
        Keyword::Wall => "a thick line that routes go round",
        Keyword::Opening => "a shape that is ground, whatever else is there",
        Keyword::Point => "a node that blocks nothing",
        Keyword::Query => "a route to work out",
        Keyword::Let => "a named number",
        Keyword::Param => "a setting of the build",
        Keyword::Bounds => "the box that holds everything",
        Keyword::Crs => "where the plan lies on a map",
        Keyword::Image => "a PNG or JPEG to draw over",
        Keyword::Map => "a drawing, a scan, a tile map or a GIS file that the site follows",
        Keyword::From => "one corner of the image",
        Keyword::Polygon => "vertices in order",
        Keyword::Rect => "a rectangle, by two opposite corners",
        Keyword::Regular => "a regular polygon",
        Keyword::Hull => "the convex hull of some points",
        Keyword::Circle => "a polygon within 2% of a circle",
        Keyword::Line => "the points along the middle of a wall",
        Keyword::Width => "how thick the wall is",
        Keyword::Repeat => "copies in a row, or in a grid if given twice",
        Keyword::By => "the step from one copy to the next",
        Keyword::Unreachable => "that there is no route",
        Keyword::Rotate => "turn counterclockwise, in degrees",
        Keyword::Move => "shift by (dx, dy)",
        Keyword::To => "the opposite corner",
        Keyword::Radius => "from the centre to each vertex",
        Keyword::At => "the centre",
        Keyword::Route => "from one node to another",
        Keyword::Expect => "a condition that fails the build if false",
        Keyword::Stretch => "the route's length over the shortest path's",
        Keyword::Length => "the route's length",
        Keyword::Hops => "the number of the route's edges",
        Keyword::Origin => "where (0, 0) lies",
        Keyword::Level => "a storey, with a ground of its own",
        Keyword::On => "the level that it is on",
        Keyword::Link => "a stair, a lift, a one-way passage or a door that can close",
        Keyword::Cost => "the length that each step of the link counts as",
        Keyword::Without => "links that the route must not take",
        _ => "a keyword",
    }
}

/// Each with its label.
pub(super) fn snippets(keyword: Keyword) -> Vec<(String, String)> {
    let whole = |rest: &str| {
        vec![(format!("{} …", keyword.as_str()), format!("{} {rest}", keyword.as_str()))]
    };
    let declaring = |shapes: &[Keyword]| {
        let word = keyword.as_str();
        let declare =
            |(label, shape)| (format!("{word} = {label}"), format!("{word} ${{1:name}} = {shape}"));
        shapes.iter().copied().flat_map(snippets).map(declare).collect()
    };
    match keyword {
        Keyword::Obstacle => declaring(&[Polygon, Rect, Regular, Hull, Circle]),
        Keyword::Floor | Keyword::Opening => declaring(&[Rect, Polygon]),
        Keyword::Wall => declaring(&[Line]),
        Keyword::Line => whole("[(${2:0}, ${3:0}), (${4:10}, ${5:0})] width ${6:0.2}"),
        Keyword::Circle => whole("radius ${2:1} at (${3:0}, ${4:0})"),
        Keyword::Repeat => whole("${1:3} by (${2:5}, ${3:0})"),
        Keyword::Point => whole("${1:name} = (${2:0}, ${3:0})"),
        Keyword::Query => whole("${1:name} = route ${2:from} -> ${3:to}"),
        Keyword::Level => whole("${1:upper}"),
        Keyword::Link => whole("${1:name} = ${2:from} <-> ${3:to} cost ${4:10}"),
        Keyword::Let => whole("${1:name} = ${2:1}"),
        Keyword::Bounds => whole("(${1:0}, ${2:0}) to (${3:100}, ${4:100})"),
        Keyword::Image => whole("\"${1:plan.png}\" from (${2:0}, ${3:0}) to (${4:20}, ${5:12})"),
        Keyword::Map => whole("${1:name} = \"${2:plan.dxf}\""),
        Keyword::Polygon | Keyword::Hull => {
            whole("[(${2:0}, ${3:0}), (${4:10}, ${5:1}), (${6:4}, ${7:8})]")
        }
        Keyword::Rect => whole("(${2:0}, ${3:0}) to (${4:10}, ${5:6})"),
        Keyword::Regular => whole("${2:6} radius ${3:5} at (${4:0}, ${5:0})"),
        Keyword::Move => whole("(${1:0}, ${2:0})"),
        Keyword::Expect => whole("${1|stretch,length,hops|} <= ${2:1.5}"),
        _ => Vec::new(),
    }
}
