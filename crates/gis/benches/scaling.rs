//! What ten times the pixels or entities cost an import, in time and in memory.

use std::path::Path;
use std::time::Instant;

use domc_gis::{Input, Options, import_files};

/// Each map is a row of cells of this many pixels a side, with one obstacle in each.
const CELL: usize = 12;
const ROWS: usize = 10;

/// A map with so many columns of cells, and its companion file.
type Maker = fn(usize) -> (String, Vec<u8>);

/// Row by row, whether each pixel is in its cell's diamond.
fn pixels(columns: usize) -> impl Iterator<Item = impl Iterator<Item = bool>> {
    let off_middle = |pixel: usize| (pixel % CELL).abs_diff(CELL / 2);
    (0..ROWS * CELL)
        .map(move |y| (0..columns * CELL).map(move |x| off_middle(x) + off_middle(y) < 3))
}

fn corners(columns: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..columns * ROWS).map(|cell| [cell / ROWS * CELL, cell % ROWS * CELL])
}

fn ros(columns: usize) -> (String, Vec<u8>) {
    let mut image = format!("P5 {} {} 255\n", columns * CELL, ROWS * CELL).into_bytes();
    image.extend(pixels(columns).flatten().map(|is_blocked| if is_blocked { 0 } else { 254 }));
    ("image: a.pgm\nresolution: 0.05\norigin: [0, 0, 0]\nfree_thresh: 0.2".into(), image)
}

fn grid(columns: usize) -> (String, Vec<u8>) {
    let mut text = format!("type octile\nheight {}\nwidth {}\nmap\n", ROWS * CELL, columns * CELL);
    for row in pixels(columns) {
        text.extend(row.map(|is_blocked| if is_blocked { '@' } else { '.' }).chain(['\n']));
    }
    (text, vec![])
}

fn tiled(columns: usize) -> (String, Vec<u8>) {
    let size = format!(r#"width="{}" height="{}""#, columns * CELL, ROWS * CELL);
    let gids: String = pixels(columns).flatten().map(|it| if it { "1," } else { "0," }).collect();
    let layer = format!(r#"<layer name="walls" {size}><data encoding="csv">{gids}</data></layer>"#);
    (
        format!(
            r#"<map orientation="orthogonal" {size} tilewidth="8" tileheight="8">{layer}</map>"#
        ),
        vec![],
    )
}

fn dxf(columns: usize) -> (String, Vec<u8>) {
    let entities = corners(columns).map(|[x, y]| {
        format!(
            "0\nLINE\n10\n{x}\n20\n{y}\n11\n{}\n21\n{}\n0\nCIRCLE\n10\n{x}\n20\n{y}\n40\n0.1\n",
            x + 5,
            y + 2
        )
    });
    (format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF", String::from_iter(entities)), vec![])
}

/// A chair with a cushion and a back, from a block, on a hatched mat. They merge into one outline.
fn furnished(columns: usize) -> (String, Vec<u8>) {
    let chair = "0 CIRCLE 40 0.25 0 CIRCLE 40 0.2 0 ARC 40 0.28 50 200 51 340 0 LINE 11 0.9 \
                 0 HATCH 91 1 92 2 10 0.5 20 -0.4 10 1 20 -0.4 10 1 20 0.4 10 0.5 20 0.4";
    let inserts = corners(columns).map(|[x, y]| format!("0 INSERT 8 FURN 2 chair 10 {x} 20 {y} "));
    let text = format!(
        "0 SECTION 2 BLOCKS 0 BLOCK 2 chair {chair} 0 ENDSEC 0 SECTION 2 ENTITIES {} 0 EOF",
        String::from_iter(inserts)
    );
    (Vec::from_iter(text.split_whitespace()).join("\n"), vec![])
}

fn wkt(columns: usize) -> (String, Vec<u8>) {
    let triangle = |[x, y]: [usize; 2]| {
        format!("SRID=32633;POLYGON (({x} {y}, {} {y}, {x} {}))\n", x + 5, y + 5)
    };
    (corners(columns).map(triangle).collect(), vec![])
}

/// The least seconds of five runs, and the most bytes held at once.
fn measure(make: Maker, columns: usize) -> [f64; 2] {
    let (text, companion) = make(columns);
    let run = || {
        let (inputs, start) = ([Input::text(Path::new("map"), &text)], Instant::now());
        let imported =
            import_files(&inputs, &|_: &Path| Ok(companion.clone()), &Options::default());
        assert_eq!(imported.expect("a sound map").summary.obstacles, columns * ROWS);
        start.elapsed().as_secs_f64()
    };
    let bytes = allocation_counter::measure(|| _ = run()).bytes_max;
    [(0..5).map(|_| run()).fold(f64::MAX, f64::min), bytes as f64]
}

fn main() {
    println!("format  2,000 obstacles       over 200: time  memory");
    let formats: [(&str, Maker); 6] = [
        ("ros", ros),
        ("grid", grid),
        ("tiled", tiled),
        ("dxf", dxf),
        ("chairs", furnished),
        ("wkt", wkt),
    ];
    for (name, make) in formats {
        let ([short, small], [long, large]) = (measure(make, 20), measure(make, 200));
        let (time, memory) = (long / short, large / small);
        println!("{name:7} {long:6.3} s {:6.1} MB {time:18.1} {memory:7.1}", large / 1e6);
    }
}
