//! A plan as a Tiled map with tiles of one pixel, with each thing as tiles or as an object.

use fastrand::Rng;

use super::{Corner, SIDE, Thing};

pub(super) fn write(things: &[Thing], rng: &mut Rng) -> String {
    let [left, top] = [rng.i32(-9..9), rng.i32(-9..9)];
    let (mut objects, mut painted) = (String::new(), Vec::new());
    for thing in things {
        let listed = |kind: &str, corners: &[Corner]| {
            let [a, b] = corners[0];
            let points =
                Vec::from_iter(corners.iter().map(|[x, y]| format!("{},{}", x - a, y - b)));
            let (x, y, points) = (a - left, b - top, points.join(" "));
            format!(r#"<object x="{x}" y="{y}"><{kind} points="{points}"/></object>"#)
        };
        objects += &match (thing, rng.u8(..3)) {
            (Thing::Wall(line), _) => listed("polyline", line),
            (Thing::Polygon(ring), _) => listed("polygon", ring),
            (&Thing::Block([[west, north], [east, south]]), way @ (0 | 1)) => {
                let (width, height, y) = (east - west, south - north, north - top);
                let [x, width, height, turn] = match way {
                    0 => [west - left, width, height, 0],
                    _ => [east - left, height, width, 90],
                };
                let size = format!(r#"width="{width}" height="{height}""#);
                format!(r#"<object x="{x}" y="{y}" {size} rotation="{turn}"/>"#)
            }
            _ => {
                painted.push(thing);
                continue;
            }
        };
    }
    let gids = (0..SIDE * SIDE).map(|cell| {
        let middle = [cell % SIDE, cell / SIDE].map(|it| f64::from(it) + 0.5);
        if painted.iter().any(|thing| thing.blocks(middle)) { "1" } else { "0" }
    });
    let (gids, size) =
        (Vec::from_iter(gids).join(","), format!(r#"width="{SIDE}" height="{SIDE}""#));
    format!(
        r#"<map orientation="orthogonal" {size} tilewidth="1" tileheight="1">
           <layer name="walls" {size}><data encoding="csv">{gids}</data></layer>
           <objectgroup name="collisions" offsetx="{left}" offsety="{top}">{objects}</objectgroup></map>"#
    )
}
