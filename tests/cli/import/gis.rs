//! Shapefiles, GeoPackages, tables of points, and floors. `tests/maps/make.py` wrote the fixtures.

use std::f64::consts::PI;

use super::*;

fn with_yard() -> Sandbox {
    let endings = ["shp", "shx", "dbf", "prj", "cpg", "zip", "gpkg"];
    with_files(&endings.map(|it| format!("tests/maps/yard.{it}")).each_ref().map(String::as_str))
}

#[test]
fn a_shapefile_is_read_zipped_or_not() {
    let sandbox = with_yard();
    for file in ["yard.shp", "yard.zip"] {
        let summary = sandbox.import(&format!("{file} --name name"));
        let keys = ["obstacles", "holes_filled", "skipped_empty"];
        assert!(keys.map(|key| &summary[key]) == [3, 1, 1] && summary["crs"] == "EPSG:32633");
        let text = sandbox.text("site.domain");
        assert!(text.contains("obstacle Цех") && text.contains("param scheme = runs"), "{text}");
        let floor = sandbox.import(&format!("{file} --as floor --where height=6"));
        assert_eq!(floor["ground_area"], 200.0 - 24.0);
    }
    sandbox.refuses("yard.dbf", "give the .shp beside it");
    sandbox.refuses("yard.shx", "give the .shp beside it");
    sandbox.refuses("yard.shp --where height=7", "the values are ``, `2.5`, `6.0`");
}

#[test]
fn a_shapefile_must_be_whole_and_fit_its_system() {
    for (file, cause) in [("yard.shp", "shapefile is cut off"), ("yard.dbf", ".dbf is cut off")] {
        let sandbox = with_yard();
        let bytes = sandbox.read(file);
        sandbox.write(file, &bytes[..bytes.len() - 9]);
        sandbox.refuses("yard.shp", cause);
    }
    let sandbox = with_yard();
    sandbox.write("yard.prj", r#"GEOGCS["GCS_WGS_1984",UNIT["Degree",0.0174532925199433]]"#);
    sandbox.refuses("yard.shp", "cannot be a longitude");
    fs::remove_file(sandbox.path("yard.prj")).unwrap();
    assert_mentions(&sandbox.import("yard.shp")["warnings"], "no .prj");
    fs::remove_file(sandbox.path("yard.dbf")).unwrap();
    sandbox.refuses("yard.shp", "`yard.dbf` is missing");
}

#[test]
fn an_archive_is_measured_before_it_is_unpacked() {
    let sandbox = with_yard();
    let mut zip = sandbox.read("yard.zip");
    sandbox.write("cut.zip", &zip[..zip.len() / 2]);
    sandbox.refuses("cut.zip", "cut off");
    // The first member's unpacked size, in the central directory.
    let size = zip.windows(4).position(|it| it == b"PK\x01\x02").unwrap() + 24;
    for (claimed, cause) in [(3_u32 << 30, "unpacks to 3072 MiB"), (50, "cannot be read")] {
        zip[size..size + 4].copy_from_slice(&claimed.to_le_bytes());
        sandbox.write("odd.zip", &zip);
        sandbox.refuses("odd.zip", cause);
    }
}

#[test]
fn a_geopackage_is_read_by_layer() {
    let sandbox = with_yard();
    sandbox.refuses("yard.gpkg", "`posts` (12), `the ponds` (1)");
    let posts = sandbox.import("yard.gpkg --layer posts --name fid");
    assert!(posts["obstacles"] == 12 && posts["crs"] == "EPSG:32633");
    assert!(sandbox.text("site.domain").contains("block_12"));
    let deepest = sandbox.import("yard.gpkg --layer posts --where depth=-3300");
    assert_extent(&deepest, [500_022.0, 6e6, 500_023.0, 6_000_001.0], 0.0);
    let pond = sandbox.import("yard.gpkg --layer *ponds --as floor");
    assert_near(pond["ground_area"].as_f64(), 4000.0 * (PI / 40.0).sin(), 1e-4);

    sandbox.write("cut.gpkg", &sandbox.read("yard.gpkg")[..2048]);
    sandbox.refuses("cut.gpkg", "cut off");
    sandbox.write("yard.gpkg-wal", "changes");
    sandbox.refuses("yard.gpkg", "-wal");
}

#[test]
fn sensors_in_degrees_join_buildings_in_metres() {
    let sandbox = with_yard();
    // UTM's central meridian has x = 500,000, and y = 6,000,000 is at 54.148104° N.
    sandbox.write("masts.csv", "id;lat;lng\nm1;54,148;15\n");
    let summary = sandbox.import("masts.csv yard.zip");
    assert_near(summary["extent"][0].as_f64(), 500_000.0, 1e-3);
    assert_near(summary["extent"][1].as_f64(), 6e6 - 0.000_104 * 111_260.0, 0.1);
    assert_mentions(&summary["notes"], "converted");
    sandbox.write("masts.csv", "id;lat;lng\nm1;north;15\n");
    sandbox.refuses("yard.zip masts.csv", "error: masts.csv, line 2");
}

#[test]
fn a_table_of_points_is_read_however_it_is_typed() {
    let sandbox = Sandbox::new();
    for (table, flags) in [
        ("NORTHING,Easting\n2,1500.5\n", ""),
        ("Survey of x and y\n\nid  x_location\ty_location\n 1  1500.5  2\n", ""),
        ("# X (m); Y (m)\r\n1.500,5;2,0\r\n;\r\n", ""),
        ("note,POINT_X,POINT_Y\n\"two\nlines, here\",\"1,500.5\",2\nnone,,\n", ""),
        ("note\tx\ty\n5\" pipe\t1500,5\t2\n", ""),
        ("a|b|c\n2|7|1500.5\n", "--columns c,a"),
        ("7 1500.5 2\n", "--columns 2,3"),
    ] {
        sandbox.write("points", table);
        assert_extent(&sandbox.import(&format!("points {flags}")), [1500.5, 2.0, 1500.5, 2.0], 0.0);
    }
}

#[test]
fn a_row_of_totals_is_no_point() {
    let sandbox = Sandbox::new();
    sandbox.write("points", "name,x,y\na,10,20\nTotal,30,5\nTotal,40,25\n");
    let summary = sandbox.import("points");
    assert_extent(&summary, [10.0, 5.0, 30.0, 20.0], 0.0);
    assert_mentions(&summary["warnings"], "a row of totals");
}

#[test]
fn a_point_that_lacks_a_coordinate_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("points", "name,x,y\ncharger,,0\nbench,4,0\n");
    assert_mentions(&sandbox.import("points --crs local")["warnings"], "charger");
}

#[test]
fn rooms_make_one_floor_and_storeys_are_told_apart() {
    let sandbox = Sandbox::new();
    // The annex's corners are on the hall's slanted wall only before they are rounded.
    let rooms = "kind;level;wkt\nroom;0;POLYGON ((500 0, 509 0, 509 3))\n\
                 room;0;POLYGON ((501 0.3333334, 502 0.6666668, 502 2, 501 2))\n\
                 desk;0;POLYGON ((507 0, 508 0, 508 1, 507 1))\nroom;1;POLYGON ((500 0, 520 0, 520 9))\n";
    sandbox.write("rooms.csv", rooms);
    assert_mentions(&sandbox.import("rooms.csv --floor kind=room")["warnings"], "--where level=0");
    let summary = sandbox.import("rooms.csv --floor kind=room --where level=0");
    assert_near(summary["ground_area"].as_f64(), 13.5 + 1.5 - 1.0, 1e-4);
    assert_eq!(summary["islands"], 1);
}

#[test]
fn a_gap_of_a_hair_in_a_floor_is_no_passage() {
    let sandbox = Sandbox::new();
    let room = "POLYGON ((0 0, 9 0, 9 9, 0 9), (4 0.000002, 5 0.000002, 5 8, 4 8))\nPOINT (3 0.5)\nPOINT (6 0.5)";
    sandbox.write("room.wkt", room);
    sandbox.import("room.wkt --as floor --crs local");
    assert_near(sandbox.distance("point_1 point_2"), 2.0 * 7.5_f64.hypot(1.0) + 1.0, 1e-6);
}
