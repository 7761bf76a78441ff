//! Whatever stands on a chosen layer is placed, or else named in a warning. The lists are those of
//! Autodesk's DXF reference and of Tiled's description of TMX.

use super::drawings::{ROOM, drawing};
use super::levels::level;
use super::*;

/// A sound entity of each kind that has a shape, on no layer yet.
const PLACED: [&str; 21] = [
    "3DFACE 10 0 20 0 11 1 21 0 12 1 22 1 13 0 23 1",
    "ARC 40 3 50 0 51 200",
    "CIRCLE 40 1",
    "ELLIPSE 11 2 40 0.5",
    "HATCH 91 1 92 2 93 3 10 0 20 0 10 1 20 0 10 0 20 1",
    "HELIX 71 1 40 0 40 0 40 1 40 1 10 0 20 0 10 1 20 1 90 29 10 0 20 0 40 1",
    "INSERT 2 post",
    "LINE 11 1",
    "LWPOLYLINE 10 0 20 0 10 1 20 1",
    "MESH 92 3 10 0 20 0 10 1 20 0 10 0 20 1 93 4 90 3 90 0 90 1 90 2 94 0",
    "MLINE 11 0 21 0 12 1 23 1 74 1 41 0 74 1 41 1 11 4 21 0 12 1 23 1 74 1 41 0 74 1 41 1",
    "MPOLYGON 91 1 92 2 93 3 10 0 20 0 10 1 20 0 10 0 20 1",
    "POINT 10 1 20 1",
    "POLYLINE 0 VERTEX 10 0 20 0 0 VERTEX 10 1 20 1 0 SEQEND",
    "POLYLINE 70 8 0 VERTEX 10 0 20 0 30 1 0 VERTEX 10 1 20 1 30 2 0 SEQEND",
    "POLYLINE 70 16 71 2 72 2 0 VERTEX 0 VERTEX 10 1 0 VERTEX 20 1 0 VERTEX 10 1 20 1 0 SEQEND",
    "POLYLINE 70 64 0 VERTEX 70 192 0 VERTEX 70 192 10 1 0 VERTEX 70 192 20 1 \
     0 VERTEX 70 128 71 1 72 2 73 3 0 SEQEND",
    "SOLID 11 1 22 1",
    "SPLINE 71 1 40 0 40 0 40 1 40 1 10 0 20 0 10 1 20 1",
    "SPLINE 11 0 21 0 11 1 21 1 11 2 21 0",
    "TRACE 11 1 22 1 13 1 23 1",
];

/// The kinds that are not read, and one of the many that other programs add.
const NAMED: &str = "3DSOLID ACAD_PROXY_ENTITY BODY COORDINATIONMODEL DGNUNDERLAY DWFUNDERLAY \
    EXTRUDEDSURFACE IMAGE LIGHT LOFTEDSURFACE OLE2FRAME OLEFRAME PDFUNDERLAY PLANESURFACE RAY REGION \
    REVOLVEDSURFACE SECTION SHAPE SUN SURFACE SWEPTSURFACE WIPEOUT XLINE AEC_WALL";

/// The kinds that only describe a plan.
const NOTED: &str =
    "ACAD_TABLE ATTDEF ATTRIB DIMENSION LEADER MLEADER MTEXT TEXT TOLERANCE VIEWPORT";

const BLOCKS: &str = "0 BLOCK 2 post 0 CIRCLE 40 1 0 ENDBLK 0 BLOCK 2 other 70 4 0 ENDBLK \
    0 BLOCK 2 desk 0 CIRCLE 8 legs 40 1 0 ENDBLK";

/// Imports a room with the entity on this layer. The layer `a` is chosen, and `room` is the floor.
fn in_room(entity: &str, layer: &str) -> Value {
    let (kind, groups) = entity.split_once(' ').unwrap_or((entity, ""));
    let entities = format!("{ROOM} 0 {kind} 8 {layer} {groups} 0 TEXT 8 a");
    drawing(BLOCKS, &entities).import("plan --floor room --layer a")
}

fn has_warned(summary: &Value) -> bool {
    summary["warnings"] != Value::Array(vec![])
}

fn has_placed(summary: &Value, empty_area: f64) -> bool {
    summary["ground_area"] != empty_area || summary["points"] != 0
}

#[test]
fn each_entity_with_a_shape_is_placed() {
    for entity in PLACED {
        let summary = in_room(entity, "a");
        assert!(has_placed(&summary, 400.0) && !has_warned(&summary), "{entity}: {summary}");
    }
}

#[test]
fn each_other_entity_is_named() {
    for kind in NAMED.split_whitespace() {
        assert_mentions(&in_room(kind, "a")["warnings"], &format!("1 `{kind}`"));
    }
    for kind in NOTED.split_whitespace() {
        assert_mentions(&in_room(kind, "a")["notes"], &format!(" `{kind}`"));
    }
}

#[test]
fn an_entity_that_is_hidden_or_has_no_size_is_not_passed_over() {
    let bare = PLACED.map(|entity| entity.split(' ').next().unwrap());
    let others = [
        "CIRCLE 40 1 60 1",
        "CIRCLE 40 1 67 1",
        "INSERT 2 other",
        "INSERT 2 desk",
        "LINE 31 3",
        "LINE 11 0.0000001",
        "CIRCLE 40 0.0000001",
        "SPLINE 71 3 40 0 10 0 20 0 10 1 20 1",
        "HATCH 91 1 92 0 72 9",
    ];
    for entity in bare.into_iter().filter(|&kind| kind != "INSERT").chain(others) {
        let summary = in_room(entity, "a");
        assert!(has_placed(&summary, 400.0) || has_warned(&summary), "{entity}: {summary}");
    }
}

#[test]
fn an_open_line_on_the_floors_layer_is_named() {
    for entity in ["LINE 11 1", "ARC 40 3 50 0 51 200", "INSERT 2 post", "REGION"] {
        assert!(has_warned(&in_room(entity, "room")), "{entity}");
    }
}

#[test]
fn each_object_of_a_level_is_placed_or_named() {
    let size = r#"width="6" height="4""#;
    for (attributes, inside, is_placed) in [
        (size, "", true),
        (size, "<ellipse/>", true),
        (size, "<capsule/>", true),
        (r#"width="6" height="4" visible="0" rotation="30""#, "", true),
        (r#"width="6""#, "", true),
        ("", "<point/>", true),
        ("", r#"<polygon points="0,0 4,0 0,4"/>"#, true),
        ("", r#"<polygon points="0,0 4,0"/>"#, true),
        ("", r#"<polyline points="0,0 4,0"/>"#, true),
        (r#"gid="1""#, "", true),
        (r#"gid="0" width="6" height="4""#, "", true),
        (size, "<text>Exit</text>", false),
        ("", r#"<polyline points="0,0"/>"#, false),
        ("", r#"<polyline points=""/>"#, false),
        ("", r#"<polygon points=""/>"#, false),
    ] {
        let object = format!(r#"<object x="12" y="12" {attributes}>{inside}</object>"#);
        let tileset = r#"<tileset firstgid="1" tilewidth="10" tileheight="10"/>"#;
        let summary = level(&format!(r#"{tileset}<objectgroup name="a">{object}</objectgroup>"#))
            .import("level --layer a");
        let found = [has_placed(&summary, 800.0), has_warned(&summary)];
        assert_eq!(found, [is_placed, !is_placed], "{object}: {summary}");
    }
    let image = level(r#"<imagelayer name="a"><image source="a.png"/></imagelayer>"#);
    assert_mentions(&image.import("level --layer a")["warnings"], "`a`, which is an image");
}
