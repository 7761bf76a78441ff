//! Binary files that are given in the place of text, known by their first bytes.

const UNPACK: &str = "unpack it, and give the file that is in it";
const CONVERT: &str = "save it as GeoJSON, with QGIS or ogr2ogr, and take that as the map";

const IMPORT: &str = "it is a map: `domc new --map` or `domc import` makes a site of it";
const YAML: &str = "for a ROS map, take its .yaml file as the map";

const SIGNATURES: [(&[u8], &str, &str); 11] = [
    (b"\x1f\x8b\x08", "compressed with gzip", UNPACK),
    (
        b"PK\x03\x04",
        "a zip archive or a spreadsheet",
        "unpack an archive; save a spreadsheet as CSV",
    ),
    (b"\0\0\x27\x0a", "a shapefile", IMPORT),
    (b"SQLite format 3\0", "a GeoPackage or another SQLite database", IMPORT),
    (b"AutoCAD Binary DXF", "a binary DXF drawing", IMPORT),
    (b"AC10", "a DWG drawing", "save it as DXF, and take that as the map"),
    (b"\x89PNG", "an image", YAML),
    (b"P5\n", "an image", YAML),
    (b"%PDF-", "a PDF document", "export the plan as DXF, and take that as the map"),
    (b"PAR1\x15", "a Parquet file", CONVERT),
    (b"fgb\x03", "a FlatGeobuf file", CONVERT),
];

/// What the file is, and what to do about it.
pub fn recognise(bytes: &[u8]) -> Option<(&'static str, &'static str)> {
    let found = SIGNATURES.iter().find(|(signature, ..)| bytes.starts_with(signature));
    // A table may start with the same letters as a drawing.
    let found = found.filter(|(signature, ..)| *signature != b"AC10" || bytes.contains(&0));
    found.map(|&(_, what, help)| (what, help))
}
