//! DXF.

use std::f64::consts::PI;

use super::*;

/// A drawing in metres. Its blocks and entities are group codes and values between spaces.
pub(super) fn drawing(blocks: &str, entities: &str) -> Sandbox {
    let text = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 6 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC \
         0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    let sandbox = Sandbox::new();
    sandbox.write("plan", Vec::from_iter(text.split_whitespace()).join("\r\n"));
    sandbox
}

pub(super) const ROOM: &str =
    "0 LWPOLYLINE 8 room 70 1 10 -9 20 -9 10 11 20 -9 10 11 20 11 10 -9 20 11";

#[test]
fn the_summary_counts_the_nodes_of_walls_that_snap_together() {
    let sandbox = drawing(
        "",
        "0 LWPOLYLINE 8 a 70 1 10 0 20 0 10 10 20 0.001 10 10 20 6 10 0 20 6 \
         0 LWPOLYLINE 8 a 70 0 10 5 20 0 10 0 20 0 10 5 20 4.5",
    );
    let summary = sandbox.import("plan --layer a --wall-width 0.05");
    let built = sandbox.domc("build site.domain --json").exits(0).json();
    assert_eq!(summary["nodes"], built["nodes"]);
}

#[test]
fn layers_are_listed_and_chosen() {
    let sandbox = with_files(&["samples/office.dxf"]);
    sandbox.refuses("office.dxf", "`A-AREA` (1), `A-DIMS` (1), `A-FURN` (2), `A-WALL` (3)");
    sandbox.refuses("office.dxf --layer doors", "no layer `doors`");
    sandbox.write("ends.csv", "name,x,y\na,4,1\nb,5.5,1\n");
    let summary = sandbox
        .import("office.dxf ends.csv --floor a-area --layer *wall --layer *-F*N --wall-width 0.2");
    assert_extent(&summary, [0.0, 0.0, 10.0, 6.0], 0.0);
    assert_mentions(&summary["notes"], "1 `TEXT`");
    // Less the wall, the desk and the column.
    assert_near(summary["ground_area"].as_f64(), 60.0 - 6.5 * 0.2 - 1.6 * 0.8 - PI * 0.04, 1e-3);
    let round_the_wall = 0.9_f64.hypot(3.6) + 2.1 + 0.2 + 1.5_f64.hypot(3.4);
    assert_near(sandbox.distance("a b"), round_the_wall, 1e-4);
    let in_inches = sandbox.import("office.dxf --layer A-AREA --as floor --unit in");
    assert_extent(&in_inches, [0.0, 0.0, 254.0, 152.4], 0.0);
}

#[test]
fn entities_lie_where_they_are_drawn() {
    let blocks = "0 BLOCK 2 slab 10 1 20 1 0 SOLID 10 1 20 1 11 3 21 1 12 1 22 2 13 3 23 2 0 ENDBLK \
                  0 BLOCK 2 outer 0 INSERT 2 SLAB 10 5 20 0 0 ENDBLK";
    for (entities, extent) in [
        ("0 INSERT 2 slab 10 10 20 20 41 2 42 3 50 90", [7.0, 20.0, 10.0, 24.0]),
        ("0 INSERT 2 slab 66 1 70 3 44 10 0 ATTRIB 1 x 0 SEQEND", [0.0, 0.0, 22.0, 1.0]),
        ("0 INSERT 2 outer 10 1 20 0 230 -1", [-8.0, 0.0, -6.0, 1.0]),
        ("0 ARC 10 5 20 0 40 2 50 270 51 90", [5.0, -2.0, 7.0, 2.0]),
        ("0 ARC 10 5 20 0 40 2 50 0 51 90 230 -1", [-7.0, 0.0, -5.0, 2.0]),
        ("0 LWPOLYLINE 10 0 20 0 42 1 10 4 20 0", [0.0, -2.0, 4.0, 0.0]),
        (
            "0 POLYLINE 66 1 0 VERTEX 10 0 20 0 42 -1 0 VERTEX 10 4 20 0 0 SEQEND",
            [0.0, 0.0, 4.0, 2.0],
        ),
        ("0 ELLIPSE 10 0 20 0 11 0 21 4 40 0.5 41 0 42 3.14159265", [-2.0, -4.0, 0.0, 4.0]),
        (
            "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 30 0 10 2 20 4 30 0 10 4 20 0 30 0",
            [0.0, 0.0, 4.0, 2.0],
        ),
        ("0 LINE 10 0 20 0 11 1 21 1 0 LINE 67 1 10 50 20 0 11 60 21 0", [0.0, 0.0, 1.0, 1.0]),
    ] {
        assert_extent(&drawing(blocks, entities).import("plan"), extent, 0.013);
    }
    assert_extent(
        &with_files(&["tests/maps/binary.dxf"]).import("binary.dxf"),
        [0.0, 0.0, 4.0, 3.0],
        0.0,
    );
}

#[test]
fn curves_never_free_what_they_enclose() {
    for shape in ["0 CIRCLE 8 a 40 2", "0 LWPOLYLINE 8 a 70 1 10 -2 20 0 42 -1 10 2 20 0 42 -1"] {
        let sandbox = drawing("", &format!("{ROOM} {shape}"));
        let blocked = 400.0 - sandbox.import("plan --floor room")["ground_area"].as_f64().unwrap();
        let walkable = sandbox.import("plan --layer a --as floor")["ground_area"].as_f64().unwrap();
        assert!((1.0..1.01).contains(&(blocked / (4.0 * PI))), "{blocked}");
        assert!((0.99..1.0).contains(&(walkable / (4.0 * PI))), "{walkable}");
    }
}

#[test]
fn a_closed_line_round_other_shapes_is_a_wall() {
    let sandbox = drawing("", &format!("{ROOM} 0 CIRCLE 8 room 40 2"));
    let summary = sandbox.import("plan");
    assert_eq!(["walls", "obstacles", "islands"].map(|key| &summary[key]), [1, 1, 2]);
    assert_mentions(&summary["notes"], "--as floor");
    assert_near(sandbox.import("plan --as floor")["ground_area"].as_f64(), 400.0 - 4.0 * PI, 0.1);
}

#[test]
fn a_wall_on_the_outline_of_a_floor_or_of_another_wall_is_not_solid() {
    let wall = ROOM.replace("room", "a");
    let again = "0 LWPOLYLINE 8 a 70 1 10 11 20 11 10 -9 20 11 10 -9 20 -9 10 0 20 -9 10 11 20 -9";
    for entities in [format!("{ROOM} {wall}"), format!("{ROOM} {wall} {again} 0 POINT 8 a")] {
        let summary = drawing("", &entities).import("plan --floor room");
        assert_near(summary["ground_area"].as_f64(), 19.95 * 19.95, 1e-6);
    }
}

#[test]
fn a_gap_fills_double_lines() {
    let lines = "0 LINE 8 a 10 -5 20 0 11 5 21 0 0 LINE 8 a 10 -5 20 0.2 11 5 21 0.2";
    let sandbox = drawing("", &format!("{ROOM} {lines}"));
    assert_mentions(&sandbox.import("plan --floor room")["notes"], "--gap");
    let area = sandbox.import("plan --floor room --gap 0.3")["ground_area"].as_f64();
    assert_near(area, 400.0 - 10.0 * 0.25, 1e-4);
}

#[test]
fn a_gap_closes_between_fine_curves() {
    let disc = |x: f64| {
        let corner = |k: u8| (f64::from(k) * PI / 100.0).sin_cos();
        let corners =
            (0..200).map(corner).map(|(b, a)| format!("10 {} 20 {} ", x + a / 10.0, b / 10.0));
        format!("0 LWPOLYLINE 8 a 70 1 {}", String::from_iter(corners))
    };
    let sandbox = drawing("", &format!("{ROOM} {} {}", disc(0.0), disc(0.25)));
    let summary = sandbox.import("plan --floor room --detail 0 --gap 0.3");
    // They and what is between them fill their hull.
    assert_near(summary["ground_area"].as_f64(), 400.0 - PI / 100.0 - 0.05, 1e-3);
}

#[test]
fn a_layer_is_known_however_its_name_is_encoded() {
    for name in ["Wände", "W\\U+00E4nde", "WÃ¤nde"] {
        assert_eq!(
            drawing("", &format!("0 CIRCLE 8 {name} 40 2")).import("plan --layer wände")["obstacles"],
            1
        );
    }
}

#[test]
fn what_cannot_be_read_is_counted() {
    let blocks = "0 BLOCK 2 b 0 HATCH 8 0 0 ENDBLK";
    let summary =
        drawing(blocks, &format!("{ROOM} 0 INSERT 8 room 2 b 70 2 0 MLINE 8 room")).import("plan");
    assert_mentions(&summary["warnings"], "2 `HATCH`, 1 `MLINE`");
}

#[test]
fn a_hatch_is_its_area() {
    let square = |side: u8| {
        format!("92 2 73 1 93 4 10 0 20 0 10 {side} 20 0 10 {side} 20 {side} 10 0 20 {side}")
    };
    let disc = |radius: u8| format!("92 0 93 1 72 2 10 4 20 4 40 {radius} 50 0 51 360 73 1");
    let nested = format!("91 3 {} {} {}", square(8), disc(3), disc(1));
    let chord = "72 1 10 -2 20 0 11 2 21 0";
    for (boundaries, area) in [
        (format!("91 1 {} 75 0 76 1 98 1 10 50 20 50", square(3)), 9.0),
        (format!("{nested} 75 0"), 64.0 - 8.0 * PI),
        (format!("{nested} 75 1"), 64.0 - 9.0 * PI),
        (format!("{nested} 75 2"), 64.0),
        ("91 1 92 2 72 1 93 2 10 -2 20 0 42 1 10 2 20 0 42 0".into(), 2.0 * PI),
        (format!("91 1 92 0 {chord} 72 2 10 0 20 0 40 2 50 0 51 180 73 1"), 2.0 * PI),
        (format!("91 1 92 0 {chord} 72 2 10 0 20 0 40 2 50 0 51 180 73 0"), 2.0 * PI),
        (format!("91 1 92 0 {chord} 72 3 10 0 20 0 11 2 21 0 40 0.5 50 0 51 180 73 1"), PI),
        (
            format!(
                "91 1 92 0 {chord} 72 4 94 2 40 0 40 0 40 0 40 1 40 1 40 1 10 2 20 0 10 0 20 6 10 -2 20 0"
            ),
            8.0,
        ),
    ] {
        let summary =
            drawing("", &format!("{ROOM} 0 HATCH 8 a {boundaries}")).import("plan --floor room");
        let blocked = 400.0 - summary["ground_area"].as_f64().unwrap();
        assert!((area - 1e-6..area + 0.3).contains(&blocked), "{boundaries}: {blocked}");
    }
}

#[test]
fn a_hole_that_is_drawn_as_one_is_not_filled() {
    let square = |side: u8| {
        format!(
            "10 {side} 20 {side} 10 -{side} 20 {side} 10 -{side} 20 -{side} 10 {side} 20 -{side}"
        )
    };
    for (wall, area) in [
        (format!("0 HATCH 8 a 91 2 92 2 {} 92 2 {}", square(2), square(1)), 12.0),
        (format!("0 LWPOLYLINE 8 a 70 1 43 0.5 {}", square(1)), 4.0),
    ] {
        let summary = drawing("", &format!("{ROOM} {wall}")).import("plan --floor room");
        assert_eq!(summary["ground_area"], 400.0 - area, "{wall}");
    }
}

#[test]
fn a_multiline_is_solid_and_a_spline_meets_its_fit_points() {
    let vertex =
        |x: u8| format!("11 {x} 21 0 12 1 22 0 13 0 23 1 74 2 41 0.1 41 0 74 2 41 -0.2 41 0");
    let multiline = format!("0 MLINE 71 1 72 2 73 2 10 0 20 0 {} {}", vertex(0), vertex(5));
    assert_extent(&drawing("", &multiline).import("plan"), [0.0, -0.2, 5.0, 0.1], 1e-6);
    let spline = "0 SPLINE 71 3 74 3 11 0 21 0 11 2 21 3 11 4 21 0";
    assert_extent(&drawing("", spline).import("plan"), [0.0, 0.0, 4.0, 3.0], 1e-6);
}

#[test]
fn a_small_room_is_no_table() {
    let square = |x: i8| {
        let corners = [[x, -9], [x + 3, -9], [x + 3, -6], [x, -6], [x, -9]];
        let line = |it: &[[i8; 2]]| {
            format!("0 LINE 8 a 10 {} 20 {} 11 {} 21 {} ", it[0][0], it[0][1], it[1][0], it[1][1])
        };
        String::from_iter(corners.windows(2).map(line))
    };
    let summary = drawing("", &format!("{ROOM} {}", square(0))).import("plan --floor room");
    assert_eq!([&summary["islands"], &summary["insides_filled"]], [2, 0]);
    assert_mentions(&summary["notes"], "--fill-lines");
    let table = square(0).replace("-9", "-3");
    let summary = drawing("", &format!("{ROOM} {table}")).import("plan --floor room");
    assert_eq!([&summary["islands"], &summary["insides_filled"]], [1, 1]);
    // Alone, it is the building.
    assert_eq!(drawing("", &table).import("plan")["insides_filled"], 0);
}

#[test]
fn a_closed_line_round_a_door_is_a_room_without_the_door_too() {
    let door = "0 ARC 8 room 10 -9 40 0.9 50 0 51 90 0 LINE 8 room 10 -9 11 -8.1";
    let summary = drawing("", &format!("{ROOM} {door}")).import("plan --doors open");
    assert_eq!(["walls", "obstacles", "islands"].map(|key| &summary[key]), [1, 0, 2]);
}

#[test]
fn a_lone_outline_may_be_a_floor() {
    assert_mentions(&drawing("", ROOM).import("plan")["notes"], "--as floor makes it walkable");
}

#[test]
fn broken_and_endless_drawings_are_refused() {
    let doubling = (0..25).map(|k| {
        format!("0 BLOCK 2 b{k} {}0 ENDBLK ", format!("0 INSERT 2 b{} ", k + 1).repeat(2))
    });
    for (blocks, entities, cause) in [
        (
            "0 BLOCK 2 a 0 INSERT 2 b 0 ENDBLK 0 BLOCK 2 b 0 INSERT 2 a 0 ENDBLK",
            "0 INSERT 2 a",
            "inserts itself",
        ),
        (
            &(doubling.collect::<String>() + "0 BLOCK 2 b25 0 ENDBLK"),
            "0 INSERT 2 b0",
            "limit of 5000000",
        ),
        ("", "0 INSERT 2 a", "`a`, which it lacks"),
        ("", "0 LINE 10 1,5", "line 24, column 1: `1,5` is not a number"),
    ] {
        drawing(blocks, entities).refuses("plan", cause);
    }
    let sandbox = drawing("", ROOM);
    sandbox.write("cut", &sandbox.read("plan")[..160]);
    sandbox.refuses("cut", "cut off");
}
