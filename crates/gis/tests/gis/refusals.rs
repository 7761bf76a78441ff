//! Maps that cannot be imported get a cause and a place.

use domc_gis::ErrorKind;

use super::*;

#[track_caller]
fn assert_refused(map: &str, place: Option<(usize, usize)>, cause: &str) {
    let error = import(map, &Options::default()).unwrap_err();
    let said = format!("{error}; {}", error.help.as_deref().unwrap_or_default());
    assert!(said.contains(cause), "{said}");
    assert_eq!(error.place(map), place, "{said}");
}

#[test]
fn broken_geojson_is_placed() {
    assert_refused("{\"type\": \"Point\",\n \"coordinates\": [1, ", Some((2, 20)), "cut off");
    assert_refused("{\"é\": 1\n \"type\": 2}", Some((2, 2)), "expected `,` or `}`");
    let point = |coordinates| format!("{{\"type\": \"Point\",\r\n\"coordinates\": {coordinates}}}");
    assert_refused(&point("[7]"), Some((2, 18)), "needs two numbers");
    assert_refused(&point("[7, 1e999]"), Some((2, 25)), "`1e999` is not a coordinate");
    assert_refused(&point("[7, NaN]"), Some((2, 23)), "`NaN` is not a coordinate");
    assert_refused(&point("[7, -Infinity]"), Some((2, 29)), "`-Infinity` is not a coordinate");
    assert_refused(&point("[7, 4e9]"), Some((1, 1)), "beyond");
    assert_refused("[{},\n{\"type\": \"Topology\"}]", Some((2, 1)), "not a GeoJSON type");
    assert_refused("{\"features\": [{\"geometry\": {\"rings\": []}}]}", Some((1, 28)), "Esri");
}

#[test]
fn broken_wkt_is_placed() {
    assert_refused("POINT (1 2)\nPOLYGON ((0 0, 1 0", Some((2, 1)), "cut off");
    assert_refused("SRID=4326;POINT (1 2)\nSRID=4326;", Some((2, 1)), "cut off");
    assert_refused("POINT (1 2)\nPOLYGN ((0 0, 1 0))", Some((2, 1)), "found `POLYGN`");
    assert_refused("POLYGON ((0 0, 1 o, 1 1))", Some((1, 18)), "`o` is not a coordinate");
    assert_refused("POLYGON ((0,5 0,5, 1 0, 1 1))", Some((1, 11)), "decimal comma");
    assert_refused("POLYGON ((0 0, 4 0 4 4, 0 4))", Some((1, 16)), "comma is missing");
    assert_refused("POLYGON (0 0, 4 0, 4 4)", Some((1, 1)), "malformed");
    assert_refused("POLYGON ((0 0, 4 0, 4 4)\nPOINT (1 2)", Some((1, 1)), "bracket");
    assert_refused(
        "CURVEPOLYGON (CIRCULARSTRING (0 0, 1 1, 0 0))",
        Some((1, 1)),
        "CONVERT_TO_LINEAR",
    );
}

#[test]
fn broken_tables_are_placed() {
    assert_refused("id,wkt\n1,POINT (1 2)\n2,\"POLYGON ((0 0, 1", Some((3, 4)), "cut off");
    assert_refused("id,wkt\r\n1,POINT (1 2)\r\n2", Some((3, 1)), "cut off");
    assert_refused("id,wkt\n1,POLYGON ((0 0, 1 0, 1 1))\n", Some((2, 3)), "quotes");
    assert_refused("id,outline\n1,PIONT (1 2)\n2,POINT (3 4)\n", Some((2, 3)), "PIONT");
    assert_refused("a,b,wkt\n1,2,POINT (1 2)\n1,2,,POINT (3 4)\n", Some((3, 1)), "wrong column");
    assert_refused("name,wkt,h\na,POINT (1 2),3\nb,\"", Some((3, 1)), "cut off");
    assert_refused("name,wkt\na,POINT (1 2)\nb,\"", Some((3, 1)), "cut off");
    assert_refused("a;wkt\n\"b;POINT (3 4)\nand more\nc;POINT (5 6)\n", Some((3, 1)), "quote");
    assert_refused("wkt;a\nPOINT (1 2);\"b\nPOINT (3;c\n", Some((3, 1)), "cut off");
    assert_refused("id;geom\n1;{\"type\":\"Point\"}\n", None, "null or empty");
    assert_refused("id,geom\n1,0101000020E6100000000000000000F03F\n", Some((2, 3)), "cut off");
    assert_refused("a,b\n1,2\n", Some((1, 1)), "--columns X,Y");
    assert_refused("x,y\n1,2\n", None, "--crs local");
    assert_refused("x,y\n500,2\n501,two\n", Some((3, 1)), "`two` is not a coordinate");
    assert_refused("x,y\n500,2\n501,5,2,5\n", Some((3, 1)), "decimal commas");
    assert_refused("x1,y1,x2,y2\n1,2,3,4\n", Some((1, 1)), "unclear which of `x1`, `x2`");
    assert_refused("<?xml version=\"1.0\"?>\n<kml>", Some((1, 1)), "KML");
}

#[test]
fn a_map_without_polygons_or_points_says_what_it_had() {
    assert_refused(" \n", None, "empty");
    assert_refused(r#"{"type": "FeatureCollection", "features": []}"#, None, "no polygon");
    assert_refused("LINESTRING (0 0, 1 1)", None, "skipped 1 line");
}

#[test]
fn a_missing_property_lists_those_that_there_are() {
    let mut options = Options::default();
    options.name = Some("title".into());
    let feature = r#"{"type": "Feature", "properties": {"ref": 1, "use": 2}, "geometry": null}"#;
    for (map, known) in
        [(feature, "it has `ref`, `use`"), ("id,wkt\n1,POINT (1 2)", "it has `id`, `wkt`")]
    {
        assert_eq!(import(map, &options).unwrap_err().help.unwrap(), known);
    }
}

#[test]
fn an_option_that_could_do_nothing_is_refused() {
    let map = r#"{"properties": {"names": {"common": null, "primary": "Shed"}, "h": Infinity},
                  "geometry": {"type": "Point", "coordinates": [5, 52]}}"#;
    let mut options = Options::default();
    options.name = Some("names".into());
    assert!(import(map, &options).unwrap_err().help.unwrap().contains("`names.primary`"));
    options.name = Some("names.primary".into());
    assert_eq!(names(&imported(map, &options)), ["Shed"]);
    let listed =
        map.replace(r#""primary": "Shed""#, r#""all": [{"language": "en", "value": "Hut"}]"#);
    options.name = Some("names".into());
    assert!(import(&listed, &options).unwrap_err().help.unwrap().contains("`names.all.0.value`"));
    options.name = Some("names.all.0.value".into());
    assert_eq!(names(&imported(&listed, &options)), ["Hut"]);
    options.column = Some("wkt".into());
    assert_eq!(import(map, &options).unwrap_err().message, "the map has no column `wkt`");
}

#[test]
fn limits_are_named() {
    let points: String = (0..1_000_001).map(|k| format!("POINT ({k} 500)")).collect();
    let scribble: Vec<_> =
        (0..3001).map(|k| f64::from(k) * 2.9).map(|angle| [angle.cos(), angle.sin()]).collect();
    for (map, limit) in [
        ("GEOMETRYCOLLECTION (".repeat(9999), "32 levels"),
        ("[".repeat(9999) + &"]".repeat(9999), "32 levels"),
        (points, "1000000 nodes"),
        // The fault at the start shows that these are refused unread.
        (format!("POINT (1 x)\nPOLYGON (({}0 0))", "1 2,".repeat(5_000_000)), "5000000 positions"),
        (format!("{{\"type\": 1, \"a\": [{}]}}", "[1]".repeat(5_000_001)), "5000000 positions"),
        (wkt(&scribble), "500000 crossings"),
    ] {
        let error = import(&map, &planar(Shapes::Simple)).unwrap_err();
        assert!(error.kind == ErrorKind::Limit && error.message.contains(limit), "{error}");
    }
}

#[test]
fn no_damage_gives_a_panic_or_an_invalid_domain() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let maps = [
        r#"{"features":[{"properties":{"é":NaN},"geometry":{"type":"MultiPolygon","coordinates":[[[[0,0],[9,1],[5,5],[1,9]]]]}}]}"#,
        "SRID=3857;GEOMETRYCOLLECTION Z(POINT(1 2 3),POLYGON((0 0,9 1,5 5,1 9)),POLYGON EMPTY)",
        "é;wkt\r\n\"a;é\";POLYGON((0 0,9 1,5 5,1 9))\r\nb;\"POINT(5 5)\"\r\n",
    ];
    let mut accepted = 0;
    for round in 0..6000 {
        let mut text: Vec<char> = maps[round % 3].chars().collect();
        for _ in 0..rng.u8(1..4) {
            let (from, to) = (rng.usize(..text.len()), rng.usize(..text.len()));
            match rng.u8(..7) {
                0 => text.truncate(to + 1),
                1..4 => text.insert(to, text[from]),
                _ => text[to] = text[from],
            }
        }
        let text = String::from_iter(text);
        match import(&text, &planar(Shapes::Simple)) {
            Ok(imported) => {
                assert!(plan_of(&imported).is_valid(), "{text}");
                accepted += 1;
            }
            Err(error) => assert!(error.place(&text).is_some() || error.kind == ErrorKind::Empty),
        }
    }
    assert!(accepted > 100);
}
