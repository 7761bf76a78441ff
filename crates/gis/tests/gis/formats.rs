//! The same site, as different tools write it.

use super::*;

const RING: &str = "[[500, 0], [504, 0], [504, 3], [500, 0]]";
const TRIANGLE: &str = "POLYGON ((500 0, 504 0, 504 3, 500 0))";

fn assert_triangle(map: &str) {
    let plan = plan_of(&imported(map, &Options::default()));
    let expected = [[500, 0], [504, 0], [504, 3]].map(|point| point.map(|value| value * 1_000_000));
    assert_eq!(plan, Plan { obstacles: vec![expected.to_vec()], points: vec![] }, "{map}");
}

#[test]
fn geojson_is_read_in_all_its_forms() {
    let polygon = format!(r#"{{"coordinates": [{RING}], "type": "Polygon"}}"#);
    let feature = |properties| {
        format!(r#"{{"type": "Feature", "properties": {properties}, "geometry": {polygon}}}"#)
    };
    let null = r#"{"type": "Feature", "geometry": null}"#;
    for map in [
        format!("\u{feff}{polygon}"),
        feature(r#"{"height": NaN, "name": "\" NaN", "type": 1e999}"#),
        format!(
            r#"{{"type": "FeatureCollection", "crs": null, "features": [{null}, {}]}}"#,
            feature("[]")
        ),
        format!(r#"{{"type": "GeometryCollection", "geometries": [{polygon}, {{}}]}}"#),
        format!("[{}, null]", feature("null")),
        format!("{null}\n{}\n", feature("{}")),
        format!("\u{1e}{null}\n\u{1e}{}\n", feature("{}")),
        format!(r#"{{"type": "MultiPolygon", "coordinates": [[], [{RING}, []]]}}"#),
        format!(r#"{{"type": "MultiPolygon", "coordinates": [{RING}]}}"#),
        format!(r#"{{"type": "polygon", "coordinates": [[{RING}]]}}"#),
        r#"{"type": "Polygon", "coordinates": [[[504, 3, 9], [504, 0, 9, null], ["5e2", "0"]]]}"#
            .into(),
    ] {
        assert_triangle(&map);
    }
}

#[test]
fn wkt_is_read_in_all_its_forms() {
    for map in [
        TRIANGLE,
        "polygon((500 0,504 0,504 3))",
        "POLYGON ((504 3, 504 0, 504 0, 500 0, 504 3, 504 3))",
        "POLYGON ((500 0 7, 504 0 7, 504 3 7, 500 0 7))",
        "POLYGON Z ((500 0 7, 504 0 7, 504 3 7, 500 0 7))",
        "POLYGONZM((500 0 7 1, 504 0 7 NaN, 504 3 7 1, 500 0 7 1))",
        "# A shed.\r\nSRID=28992;MultiPolygonZ (((500\u{a0}−0 1,\r\n\t5.04E2 0 1, 504. +3 1)))\r\n",
        "POINT EMPTY\nGEOMETRYCOLLECTION (LINESTRING (0 0, 1 1), POLYGON Z EMPTY, POLYGON ((500 0, 504 0, 504 3)));",
        "POLYGON ((500 0, 504 0, 504 3), (503 1, 503.5 1, 503.5 2)), MULTIPOINT EMPTY",
        "POLYGON ((503 1, 503.5 1, 503.5 2), (500 0, 504 0, 504 3))",
    ] {
        assert_triangle(map);
    }
}

#[test]
fn tables_are_read_with_any_separator_and_header() {
    for table in [
        "id,WKT\n1,\"@\"\n",
        "name;shape;area\r\nShed, old;@;6,0\r\n;;\r\nnone;NULL;0",
        "geom\tname\n@\tshed\n",
        "a|b\n\nx|\ny|@",
        "sep=;\nSheds of the yard;;\n\nid;outline;note\n1;\"@\";\"two\nlines\"\n",
        "WKT\n@\n",
        "\"@\"\n",
        "@;shed\n",
        "centre,outline\nPOINT (503 1),\"@\"\n",
        "name;bbox;geometry\nTriangle (old);POLYGON ((0 0, 9 0, 9 9));@\n",
        "bbox;footprint\nPOLYGON ((0 0, 9 0, 9 9));@\n",
        "Tin (kg);Polygon (WKT)\n3;@\n4;<NA>\n",
        "roof,wkt\n\"Brick\nTin (rusty)\nPOINT (3 4)\nwas, POINT (5 6) once\",\"@\"\n",
        "wkt,note\n\"@\",\"moved from\nthe yard, POINT (5 6)\"\n",
        "wkt,a,note\n\"@\",1,\"Door moved.\nPOINT (3 4), surveyed, twice\"\n",
        "wkt\tnote\n@\t\"Doors:\nPOINT (3 4)\nPOINT (5 6)\"\n",
        "id, wkt\n1, \"@\"\n",
    ] {
        assert_triangle(&table.replace('@', TRIANGLE));
    }
}

#[test]
fn a_stray_quote_loses_no_row() {
    let marks = ["", "\"", "\"Old barn", "8\"", "\"x\" y"];
    for (separator, end) in [("\t", "\n"), (";", "\r\n")] {
        for choice in 0..marks.len().pow(4) * 2 {
            let row = |note: &str, geometry: &str| {
                let cells = if choice % 2 == 0 { [note, geometry] } else { [geometry, note] };
                cells.join(separator) + end
            };
            let mark = |k: u32| marks[choice / 2 / marks.len().pow(k) % marks.len()];
            let rows = (0..4).map(|k| row(mark(k), &format!("POINT (50{k} 0)")));
            let table = row("note", "wkt") + &rows.collect::<String>();
            assert_eq!(imported(&table, &Options::default()).summary.points, 4, "{table}");
        }
    }
}

#[test]
fn a_stray_quote_between_quoted_geometries_loses_no_row() {
    let table =
        "wkt,name\n\"POINT (500 0)\",\"Big hall\n\"POINT (501 0)\",b\n\"POINT (502 0)\",c\n";
    assert_eq!(imported(table, &Options::default()).summary.points, 3);
}

#[test]
fn other_columns_with_geometries_are_named() {
    let table =
        format!("centre;outline\n{}POINT (600 0);{TRIANGLE}\n", "POINT (500 9);\n".repeat(1000));
    let summary = imported(&table, &Options::default()).summary;
    assert_eq!(
        (summary.column.as_deref(), &summary.skipped_columns[..]),
        (Some("centre"), &["outline".to_owned()][..])
    );
    assert!(summary.changes().concat().contains("skipped column `outline`"));
}

#[test]
fn a_column_can_be_chosen() {
    let mut options = Options::default();
    options.column = Some("Centre".into());
    let table = format!("centre,outline\nPOINT (503 1),\"{TRIANGLE}\"\n");
    assert_eq!(plan_of(&imported(&table, &options)).nodes(), [[503_000_000, 1_000_000]]);
}

#[test]
fn everything_left_out_is_counted() {
    let map =
        "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 2 1, 2 2, 1 1))\nPOLYGON ((20 0, 21 1, 22 2))
        POLYGON ((30 0, 34 4, 34 0, 30 4, 30 0))\nLINESTRING (0 0, 1 1)\nPOLYGON EMPTY
        MULTIPOINT ((5 5), (9 9), (9 4), (15 5), (15 5), (500 500))";
    let mut options = planar(Shapes::Simple);
    options.clip = "-1,-1,40,40".parse().ok();
    let imported = imported(map, &options);
    assert_eq!((imported.summary.polygons_read, imported.summary.points_read), (3, 6));
    assert_eq!(
        imported.summary.changes(),
        [
            "repaired 1 polygon (unclosed, self-touching or with a repeated vertex)",
            "filled 1 hole",
            "nudged 1 point off a wall or a corner",
            "skipped 1 polygon without area",
            "skipped 1 line",
            "skipped 1 feature with a null or empty geometry",
            "skipped 1 feature outside the box",
            "skipped 1 point inside an obstacle",
            "skipped 1 point in the place of another",
        ]
    );
    assert!(imported.text.contains("# inside block_1: point point_1 = (5, 5)\n"));
}

#[test]
fn names_become_distinct_identifiers() {
    let labels = [
        "Café 7",
        "Café 7",
        "Café_7_2",
        "12b",
        "",
        "\u{1b}[0m\nquery",
        "图书馆",
        "?! 👨\u{200d}🎨",
    ];
    let row = |(k, label): (usize, &&str)| format!("\"{label}\",POINT ({k} 0)\n");
    let table = format!("Name,wkt\n{}", labels.iter().enumerate().map(row).collect::<String>());
    let mut options = planar(Shapes::Convex);
    options.name = Some("name".into());
    assert_eq!(
        names(&imported(&table, &options)),
        [
            "Café_7",
            "Café_7_2",
            "Café_7_2_2",
            "point_12b",
            "point_1",
            "point_0m_query",
            "图书馆",
            "point_2"
        ]
    );
}

#[test]
fn a_merged_obstacle_is_named_after_its_largest_part() {
    let feature = |name, ring| {
        let geometry = format!(r#"{{"type": "Polygon", "coordinates": [{ring}]}}"#);
        format!(
            r#"{{"id": 7, "properties": {{"names": {{"primary": "{name}"}}}}, "geometry": {geometry}}}"#
        )
    };
    let map = feature("porch\\n", "[[504, 0], [505, 0], [504, 1]]") + &feature("hall", RING);
    let mut options = Options::default();
    options.name = Some("names.primary".into());
    assert!(imported(&map, &options).text.contains("# with `porch`\nobstacle hall = "));
    options.name = Some("id".into());
    assert_eq!(names(&imported(&map, &options)), ["block_7"]);
}
