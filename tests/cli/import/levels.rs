//! Tiled.

use std::f64::consts::PI;

use super::*;

/// A map of 4 by 2 tiles, each of 10 pixels.
pub(super) fn level(contents: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let size = r#"width="4" height="2" tilewidth="10" tileheight="10""#;
    sandbox.write("level", format!(r#"<map orientation="orthogonal" {size}>{contents}</map>"#));
    sandbox
}

fn walls(data: &str) -> Sandbox {
    level(&format!(
        r#"<layer name="Walls" width="4" height="2" visible="0"><data {data}</data></layer>"#
    ))
}

#[track_caller]
fn assert_has(sandbox: &Sandbox, ring: &str) {
    let text = sandbox.text("site.domain");
    assert!(text.contains(ring), "no {ring} in\n{text}");
}

#[test]
fn a_level_becomes_routes() {
    let sandbox = with_files(&["samples/dungeon.tmx"]);
    assert_mentions(&sandbox.import("dungeon.tmx")["notes"], "from `walls`");
    assert_has(&sandbox, "param y_axis = down");
    let summary = sandbox.import("dungeon.tmx --layer walls --layer props");
    assert_near(summary["ground_area"].as_f64(), 36.0 * 256.0 - 100.0 * PI - 1.0, 1.0);
    assert_near(sandbox.distance("hero chest"), 2.0 * 32_f64.hypot(32.0) + 32.0, 1e-6);
}

#[test]
fn tiles_are_read_in_every_encoding() {
    for data in [
        r#"encoding="csv">0,1,1,0, 0,0,0,0"#,
        r#"><tile/><tile gid="1"/><tile gid="1"/><tile/><tile/><tile/><tile/><tile/>"#,
        r#"encoding="base64">AAAAAAEAAAABAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA="#,
        r#"encoding="base64" compression="gzip">H4sIAAAAAAACA2NgYGBghGJsAACXzZqZIAAAAA=="#,
        r#"encoding="base64" compression="zstd">KLUv/SAgAQEAAAAAAAEAAAABAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA="#,
        r#"encoding="csv"><chunk x="1" y="0" width="2" height="1">1,1</chunk>"#,
    ] {
        let sandbox = walls(data);
        sandbox.import("level");
        assert_has(&sandbox, "[(10, 0), (30, 0), (30, 10), (10, 10)]");
    }
}

#[test]
fn shapes_on_tiles_follow_their_flips() {
    let sandbox = with_files(&["tests/maps/level.tmj"]);
    assert_eq!(sandbox.import("level.tmj")["ground_area"], 800.0 - 8.0 - 8.0 - 100.0);
    assert_has(&sandbox, "[(16, 0), (20, 0), (20, 2), (16, 2)]");
    assert_has(&sandbox, "[(0, 16), (2, 16), (2, 20), (0, 20)]");
    assert_eq!(sandbox.import("level.tmj --where collides=true")["ground_area"], 700.0);
    let floor = sandbox.import("level.tmj --floor tile=0 --where tile=2");
    assert_near(floor["ground_area"].as_f64(), 500.0, 1e-4);
    sandbox.import("level.tmj --layer props");
    assert_has(&sandbox, "crate = polygon [(35, 2), (38, 2), (38, 7), (35, 7)]");
}

#[test]
fn tilesets_and_templates_are_companions() {
    let sandbox = level(
        r#"<tileset firstgid="5" source="a.tsx"/><objectgroup name="solid">
           <object template="a.tx" x="1" y="1"/><object gid="5" x="20" y="20" width="20" height="10"/>
           <object x="0" y="8"><polyline points="0,0 9,0"/></object></objectgroup>"#,
    );
    sandbox.refuses("level", "template `a.tx` is missing");
    let tile =
        r#"<tile id="0"><objectgroup><object x="5" width="5" height="5"/></objectgroup></tile>"#;
    sandbox.write(
        "a.tx",
        r#"{"object": {"name": "a\nb", "polygon": [{"x":0,"y":0},{"x":3,"y":0},{"x":0,"y":3}]}}"#,
    );
    sandbox.refuses("level", "tileset `a.tsx` is missing");
    sandbox.write("a.tsx", format!(r#"<tileset tilewidth="10" tileheight="10">{tile}</tileset>"#));
    sandbox.import("level");
    assert_has(&sandbox, "a_b = polygon [(1, 1), (4, 1), (1, 4)]");
    assert_has(&sandbox, "[(30, 10), (40, 10), (40, 15), (30, 15)]");
    assert_has(&sandbox, "line [(0, 8), (9, 8)] width 1");
}

#[test]
fn unclear_broken_and_huge_levels_are_refused() {
    let sandbox = walls(r#"encoding="csv">0,1,1,0,0,0,0,0"#);
    let text = sandbox.text("level");
    for (text, cause) in [
        (text.replace("orthogonal", "triangular"), "`triangular`"),
        (text.replace("Walls", "Grass"), "`Grass` (2)"),
        (text.replace(",0,0<", "<"), "cut off after 6 of 8"),
        (text.replace("</map>", ""), "cut off"),
        (text.replace(r#"Walls" width="4""#, r#"Walls" width="400000000""#), "20000000 tiles"),
        (text.replace("<layer", &"<group>".repeat(50_000)), "32 levels"),
    ] {
        sandbox.write("level", text);
        sandbox.refuses("level", cause);
    }
}

#[test]
fn scenery_that_nothing_marks_is_suggested() {
    let layer = |name: &str| {
        format!(r#"<objectgroup name="{name}"><object width="5" height="5"/></objectgroup>"#)
    };
    let scenery = ["Ground", "Buildings", "Tree tops above"].map(layer).concat();
    level(&scenery).refuses("level", "refused.domain --layer Buildings\n");
    let warnings = |name| level(&(layer(name) + &scenery)).import("level")["warnings"].to_string();
    assert!(warnings("Walls").contains("left out `Buildings`, which may block"));
    assert_eq!(warnings("Collisions"), "[]");
}

#[test]
fn cells_lie_where_each_orientation_draws_them() {
    // Two by two cells of 20 by 10 pixels, of which the last blocks.
    for (orientation, cell_area, ring) in [
        (r#""isometric""#, 100.0, "[(10, 15), (20, 10), (30, 15), (20, 20)]"),
        (r#""staggered" staggerindex="odd""#, 100.0, "[(30, 10), (40, 5), (50, 10), (40, 15)]"),
        (r#""staggered" staggerindex="even""#, 100.0, "[(20, 10), (30, 5), (40, 10), (30, 15)]"),
        (r#""staggered" staggeraxis="x""#, 100.0, "[(10, 20), (20, 15), (30, 20), (20, 25)]"),
        (
            r#""hexagonal" hexsidelength="4""#,
            140.0,
            "[(30, 10), (40, 7), (50, 10), (50, 14), (40, 17), (30, 14)]",
        ),
    ] {
        let (sandbox, size) = (Sandbox::new(), r#"width="2" height="2""#);
        let layer =
            format!(r#"<layer name="walls" {size}><data encoding="csv">0,0,0,1</data></layer>"#);
        let head = format!(r#"orientation={orientation} {size} tilewidth="20" tileheight="10""#);
        sandbox.write("level", format!("<map {head}>{layer}</map>"));
        assert_near(sandbox.import("level")["ground_area"].as_f64(), 3.0 * cell_area, 1e-4);
        assert_has(&sandbox, ring);
    }
}
