//! What each keyword is for, and the snippets that start with it.

use domc_syntax::Keyword;

pub(super) fn purpose(keyword: Keyword) -> &'static str {
    match keyword {
        Keyword::Obstacle => "a shape that routes go round",
        Keyword::Point => "a node that blocks nothing",
        Keyword::Query => "a route to work out",
        Keyword::Let => "a named number",
        Keyword::Param => "a setting of the build",
        Keyword::Bounds => "the box that holds everything",
        Keyword::Crs => "where the plan lies on a map",
        Keyword::Polygon => "vertices in order",
        Keyword::Rect => "a rectangle, by two opposite corners",
        Keyword::Regular => "a regular polygon",
        Keyword::Hull => "the convex hull of some points",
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
        _ => "a keyword",
    }
}

/// Each with its label.
pub(super) fn snippets(keyword: Keyword) -> Vec<(String, String)> {
    let whole = |rest: &str| {
        vec![(format!("{} …", keyword.as_str()), format!("{} {rest}", keyword.as_str()))]
    };
    match keyword {
        Keyword::Obstacle => {
            let shapes = [Keyword::Polygon, Keyword::Rect, Keyword::Regular, Keyword::Hull];
            let declare = |(label, shape)| {
                (format!("obstacle = {label}"), format!("obstacle ${{1:name}} = {shape}"))
            };
            shapes.into_iter().flat_map(snippets).map(declare).collect()
        }
        Keyword::Point => whole("${1:name} = (${2:0}, ${3:0})"),
        Keyword::Query => whole("${1:name} = route ${2:from} -> ${3:to}"),
        Keyword::Let => whole("${1:name} = ${2:1}"),
        Keyword::Bounds => whole("(${1:0}, ${2:0}) to (${3:100}, ${4:100})"),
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
