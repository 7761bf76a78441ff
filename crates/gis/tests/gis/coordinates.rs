//! Telling what coordinates are, turning degrees into metres, and turning them back.

use domc_gis::{Axes, ErrorKind, Export};
use domc_oracle::length;
use serde_json::{Value, json};

use super::*;

fn grid([x, y]: Point) -> domc_geometry::Point {
    domc_geometry::Point::new(x, y)
}

/// The exported collection of an import's obstacles and points.
fn exported(imported: &Imported) -> Value {
    let origin = statements(imported, "crs").pop().map(|(_, origin)| grid(origin[0]).to_units());
    let mut export = Export::new(Some(&imported.summary.crs), origin).unwrap();
    for (name, ring) in statements(imported, "obstacle") {
        export.obstacle(&name, &ring.into_iter().map(grid).collect::<Vec<_>>());
    }
    serde_json::from_str(&export.to_text()).unwrap()
}

/// Metres in a degree of longitude and of latitude, from the radii of the WGS 84 ellipsoid.
fn metres_per_degree(latitude: f64) -> [f64; 2] {
    let (sin, cos) = latitude.to_radians().sin_cos();
    let (major, squared_eccentricity) = (6_378_137.0, 0.006_694_379_990_14);
    let w = (1.0 - squared_eccentricity * sin * sin).sqrt();
    [major * cos / w, major * (1.0 - squared_eccentricity) / w.powi(3)].map(f64::to_radians)
}

#[test]
fn far_corners_of_a_city_keep_their_size_and_come_back() {
    for [longitude, latitude] in
        [[5.1, 52.1], [-70.6, -33.4], [0.0, 0.0], [15.6, 78.2], [179.9995, -16.8]]
    {
        let wrap = |x: f64| if x > 180.0 { x - 360.0 } else { x };
        let squares = [-0.4, 0.0, 0.4].map(|step| {
            let corner = |[x, y]: [f64; 2]| [wrap(longitude + step + x), latitude + step + y];
            [[0.0, 0.0], [0.001, 0.0], [0.001, 0.001], [0.0, 0.001]].map(corner)
        });
        let map: String = squares.iter().map(|square| wkt(square)).collect();
        let imported = imported(&map, &options(Shapes::Simple));
        let back = exported(&imported);
        assert_eq!(back.get("crs"), None);
        for (k, (square, ring)) in squares.iter().zip(plan_of(&imported).obstacles).enumerate() {
            let scale = metres_per_degree(square[0][1]);
            let diagonal = scale[0].hypot(scale[1]) * 0.001;
            assert!((length(ring[0], ring[2]) / diagonal - 1.0).abs() < 1e-4, "{map}");
            let returned = back["features"][k]["geometry"]["coordinates"][0].clone();
            let returned: Vec<[f64; 2]> = serde_json::from_value(returned).unwrap();
            assert!(returned.iter().all(|[x, _]| (x - returned[0][0]).abs() < 0.002));
            for &[x, y] in square {
                let miss = |&[u, v]: &[f64; 2]| {
                    let east = (u - x + 540.0) % 360.0 - 180.0;
                    (east * scale[0]).hypot((v - y) * scale[1])
                };
                assert!(returned.iter().map(miss).any(|metres| metres < 1e-4), "{map}");
            }
        }
    }
}

#[test]
fn projected_coordinates_are_kept_and_explained() {
    for (name, crs, said) in [
        ("urn:ogc:def:crs:EPSG::28992", "EPSG:28992", "in metres"),
        ("http://www.opengis.net/def/crs/EPSG/0/2263", "EPSG:2263", "in feet"),
        ("EPSG:900913", "EPSG:3857", "2.00 times"),
        ("Site \"grid\"", "Site \"grid\"", "own units"),
    ] {
        let ring = json!([[
            [100.5, 8_400_000.0],
            [110.0, 8_400_000.0],
            [110.0, 8_400_007.25],
            [100.5, 8_400_000.0]
        ]]);
        let member = json!({ "type": "name", "properties": { "name": name } });
        let map = json!({ "type": "Polygon", "crs": member, "coordinates": ring }).to_string();
        let imported = imported(&map, &Options::default());
        assert!(imported.summary.crs == crs && imported.summary.coordinates.contains(said));
        let mut export = Export::new(Some(crs), None).unwrap();
        export.obstacle("a", &plan_of(&imported).nodes().into_iter().map(grid).collect::<Vec<_>>());
        let text = export.to_text();
        assert_eq!(
            serde_json::from_str::<Value>(&text).unwrap()["features"][0]["geometry"]["coordinates"],
            ring
        );
        assert_eq!(import(&text, &Options::default()).unwrap().text, imported.text);
    }
}

#[test]
fn any_geographic_system_becomes_metres() {
    let imported = imported(
        &format!("SRID=4269;{}", rectangle(-71.0, 42.0, -70.9, 42.1)),
        &Options::default(),
    );
    assert!(imported.text.contains("crs \"EPSG:4269\" origin (-71, 42)"));
}

#[test]
fn doubt_is_refused_with_the_flag_that_settles_it() {
    let shed = rectangle(5.0, 52.0, 5.001, 52.001);
    for (map, flag) in [
        (rectangle(0.0, 0.0, 10.0, 10.0), "--crs local"),
        (
            r#"{"type": "Polygon", "coordinates": [[[0, 0], [10, 0], [0, 10]]]}"#.into(),
            "--crs local",
        ),
        ("POINT (5 52)".into(), "--crs lonlat"),
        (format!("SRID=28992;{shed}"), "--crs lonlat"),
        (format!("SRID=4326;{}", rectangle(85e3, 446e3, 86e3, 447e3)), "--crs"),
        (format!("SRID=4326;{shed}SRID=4258;{shed}"), "--crs"),
        (format!("{shed}{shed}POINT (0 0)"), "--clip"),
        (rectangle(49.0, -123.0, 49.001, -122.999), "--swap-axes"),
    ] {
        let error = import(&map, &Options::default()).unwrap_err();
        assert!(
            error.kind == ErrorKind::Coordinates && error.help.unwrap().contains(flag),
            "{map}"
        );
    }
    let mut swapped = Options::default();
    swapped.axes = Axes::NorthFirst;
    let text = imported(&rectangle(49.0, -123.0, 49.001, -122.999), &swapped).text;
    assert!(text.contains("origin (-123, 49)"));
}

#[test]
fn routes_and_points_are_exported_with_their_properties() {
    let mut export = Export::new(None, None).unwrap();
    let path = [grid([1_500_000, 0])];
    export.point("gate", path[0]);
    export.route("stay", ["gate", "gate"], &path, 0.0, 1.0);
    let features = &serde_json::from_str::<Value>(&export.to_text()).unwrap()["features"];
    assert_eq!(features[0]["geometry"], json!({ "type": "Point", "coordinates": [1.5, 0.0] }));
    assert_eq!(features[1]["geometry"]["coordinates"], json!([[1.5, 0.0], [1.5, 0.0]]));
    assert_eq!(features[1]["properties"]["hops"], 0);
    assert!(Export::new(Some("EPSG:4326"), Some([49.0, -123.0])).is_err());
}

#[test]
fn a_system_is_known_by_its_own_code_and_not_by_those_of_its_parts() {
    let datum =
        r#"PROJCS["x",GEOGCS["y",AUTHORITY["EPSG","4258"]],UNIT["m",1,AUTHORITY["EPSG","9001"]]"#;
    for (name, crs, unit) in [
        (format!(r#"{datum},AUTHORITY["EPSG","25832"]]"#), "EPSG:25832", Some("metre")),
        (format!("{datum}]"), "PROJCS", None),
        ("EPSG:2263".into(), "EPSG:2263", Some("foot")),
        ("EPSG:3395".into(), "EPSG:3395", None),
        ("102003".into(), "ESRI:102003", None),
    ] {
        let map = json!({ "type": "Point", "crs": name, "coordinates": [500_000, 5_000_000] });
        let summary = imported(&map.to_string(), &Options::default()).summary;
        assert!(summary.crs.starts_with(crs) && summary.unit.as_deref() == unit, "{summary:?}");
    }
}
