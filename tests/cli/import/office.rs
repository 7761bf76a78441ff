//! A furnished office as an architect draws it, in millimetres though it says metres.

use std::f64::consts::TAU;

use super::drawings::drawing;
use super::*;

fn corners([west, south, east, north]: [i32; 4]) -> [[i32; 2]; 4] {
    [[west, south], [east, south], [east, north], [west, north]]
}

fn vertices(sides: [i32; 4]) -> String {
    corners(sides).map(|[x, y]| format!("10 {x} 20 {y} ")).concat()
}

fn outline(layer: &str, sides: [i32; 4]) -> String {
    format!("0 LWPOLYLINE 8 {layer} 70 1 {}", vertices(sides))
}

fn loose_lines(layer: &str, sides: [i32; 4]) -> String {
    let line = |side: usize| {
        let [[a, b], [x, y]] = [side, (side + 1) % 4].map(|corner| corners(sides)[corner]);
        format!("0 LINE 8 {layer} 10 {a} 20 {b} 11 {x} 21 {y} ")
    };
    [0, 1, 2, 3].map(line).concat()
}

/// Two rooms, 12 by 8 m in all. The door between them is at x = 6, from y = 1 to 1.9.
fn office() -> Sandbox {
    let leaves = (0..200).map(|leaf| {
        let (y, x) = (f64::from(leaf) * TAU / 200.0).sin_cos();
        format!("0 LINE 11 {} 21 {} ", 300.0 * x, 300.0 * y)
    });
    let blocks = [
        ("desk", loose_lines("0", [0, 0, 1600, 800]) + &loose_lines("0", [100, 100, 500, 700])),
        ("chair", "0 CIRCLE 40 250 0 CIRCLE 40 200 0 ARC 40 300 50 200 51 340 ".into()),
        ("place", "0 INSERT 2 desk 0 INSERT 2 chair 10 800 20 -300 ".into()),
        ("plant", leaves.collect()),
        ("door", "0 ARC 40 900 50 0 51 90 ".to_owned() + &outline("0", [0, 0, 900, 40])),
    ];
    let blocks = blocks.map(|(name, entities)| format!("0 BLOCK 2 {name} {entities} 0 ENDBLK "));
    let [outer, inner] = [[-200, -200, 12_200, 8200], [0, 0, 12_000, 8000]];
    let entities = [
        outline("A-AREA", outer),
        outline("A-FLOR-CANO", [0, -900, 1500, -200]),
        outline("A-WALL", outer),
        outline("A-WALL", inner),
        format!("0 HATCH 8 A-WALL-PATT 91 2 92 2 {} 92 2 {}", vertices(outer), vertices(inner)),
        loose_lines("A-WALL", [5900, 0, 6100, 1000]),
        loose_lines("A-WALL", [5900, 1900, 6100, 8000]),
        "0 INSERT 8 A-WALL 2 door 10 6000 20 1000 0 CIRCLE 8 S-COLS 10 3000 20 2800 40 150 \
         0 INSERT 8 A-FURN 2 place 10 1000 20 4500 70 2 71 2 44 2400 45 2200 \
         0 INSERT 8 A-FURN 2 place 10 7500 20 4500 70 2 44 2200 \
         0 INSERT 8 A-FURN 2 plant 10 11000 20 7000 \
         0 TEXT 8 A-ANNO-TEXT 0 DIMENSION 8 A-ANNO-DIMS 0 LINE 8 S-GRID 10 4000 11 4000 21 8000 \
         0 CIRCLE 8 E-LITE 10 3000 20 1450 40 300"
            .into(),
    ];
    drawing(&blocks.concat(), &entities.concat())
}

#[test]
fn the_suggested_command_gives_one_floor_without_warnings() {
    let sandbox = office();
    let refusal = sandbox.domc("import plan").exits(1).says("\n        1  floor      A-AREA\n");
    let flags = "--floor A-AREA --layer A-FURN --layer A-WALL --layer A-WALL-PATT --layer S-COLS \
                 --unit mm --doors open";
    refusal.says(&format!("try: domc import plan {flags}\n"));

    let summary = sandbox.import(&format!("plan {flags}"));
    assert_eq!(summary["warnings"].to_string(), "[]");
    assert!(summary["islands"] == 1 && summary["nodes"].as_u64() < Some(400), "{summary}");
    // Less the partition, six desks, and under 4 m² for chairs, the plant and the width of lines.
    let free = 96.0 - 7.1 * 0.2 - 6.0 * 1.6 * 0.8;
    assert_near(summary["ground_area"].as_f64(), free - 3.0, 1.5);
    assert_near(sandbox.distance("1,1.45 11,1.45"), 10.0, 1e-6);
}

#[test]
fn the_suggestion_is_data_too() {
    let suggestion = &office().domc("import plan --json").exits(1).json()["suggestion"];
    assert!(suggestion["unit"] == "mm" && suggestion["has_door_swings"] == true, "{suggestion}");
    let layers = suggestion["layers"].as_array().unwrap();
    let role = |name: &str| &layers.iter().find(|layer| layer["name"] == name).unwrap()["role"];
    assert_eq!(["A-FURN", "S-COLS", "S-GRID"].map(role), ["furniture", "wall", "other"]);
}

#[test]
fn merged_detail_frees_nothing() {
    let sandbox = office();
    let flags = "plan --floor A-AREA --layer A-FURN --unit mm --keep-islands";
    let [drawn, merged] =
        ["--detail 0", ""].map(|detail| sandbox.import(&format!("{flags} {detail}")));
    assert!(merged["nodes"].as_u64() < drawn["nodes"].as_u64(), "{merged} {drawn}");
    let lost = drawn["ground_area"].as_f64().unwrap() - merged["ground_area"].as_f64().unwrap();
    assert!((0.0..0.3).contains(&lost), "{lost}");
}

#[test]
fn a_guess_names_the_layers_that_it_leaves_walkable() {
    let line = |(layer, y)| format!("0 LINE 8 {layer} 10 0 20 {y} 11 9 21 {y} ");
    let layers =
        [("WALLS", 0.0), ("WALLS", 0.4), ("THIN", 3.0), ("NO_ENTRY", 5.0), ("A-DIMS", 7.0)];
    let sandbox = drawing("", &String::from_iter(layers.map(line)));
    let doubt = "add any that blocks: `THIN` (1)\n";
    sandbox.domc("import plan").exits(1).says("--layer NO_ENTRY --layer WALLS").says(doubt);
    sandbox.domc("new linked --map plan --unit m").exits(0).says(doubt);
    assert_mentions(&sandbox.import("plan --layer WALLS --unit m")["notes"], "--gap 0.5");
}
