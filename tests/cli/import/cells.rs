//! Grids and ROS maps, checked against the cells as this file reads them.

use std::collections::HashMap;

use fastrand::Rng;

use super::*;

type Place = [f64; 2];

/// Whether each cell is free, by its column and its row along y.
struct Cells(HashMap<[i32; 2], bool>);

impl Cells {
    fn from_rows(rows: impl Iterator<Item = Vec<bool>>) -> Self {
        let row =
            |(row, y): (Vec<bool>, i32)| row.into_iter().zip(0..).map(move |(it, x)| ([x, y], it));
        Self(rows.zip(0..).flat_map(row).collect())
    }

    fn of_grid(text: &str) -> Self {
        Self::from_rows(
            text.lines().skip(4).map(|row| row.chars().map(|it| ".GS".contains(it)).collect()),
        )
    }

    /// From a PGM in P5 with a header of one line, under a `free_thresh` of 0.196.
    fn of_image(bytes: &[u8], width: usize) -> Self {
        let pixels = &bytes[bytes.iter().position(|&byte| byte == b'\n').unwrap() + 1..];
        let is_free = |&grey: &u8| 1.0 - f64::from(grey) / 255.0 <= 0.196;
        Self::from_rows(pixels.chunks(width).rev().map(|row| row.iter().map(is_free).collect()))
    }

    fn is_free(&self, cell: [i32; 2]) -> bool {
        self.0.get(&cell) == Some(&true)
    }

    /// For each free cell, the least cell of its island.
    fn islands(&self) -> HashMap<[i32; 2], [i32; 2]> {
        let mut free: Vec<_> = self.0.keys().copied().filter(|&cell| self.is_free(cell)).collect();
        free.sort_unstable();
        let mut islands = HashMap::new();
        for least in free {
            let mut pending = vec![least];
            while let Some([x, y]) = pending.pop() {
                if self.is_free([x, y]) && !islands.contains_key(&[x, y]) {
                    islands.insert([x, y], least);
                    pending.extend([[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]]);
                }
            }
        }
        islands
    }

    /// The cells that are not free, with those just outside the map.
    fn blocked(&self) -> impl Iterator<Item = Place> {
        let all = (-1..=SIZE).flat_map(|x| (-1..=SIZE).map(move |y| [x, y]));
        all.filter(|&cell| !self.is_free(cell)).map(|cell| cell.map(f64::from))
    }

    /// How far a place is from the nearest cell that is not free.
    fn room(&self, at: Place) -> f64 {
        let gap = |cell: Place, k: usize| (cell[k] - at[k]).max(at[k] - cell[k] - 1.0).max(0.0);
        self.blocked().map(|cell| gap(cell, 0).hypot(gap(cell, 1))).fold(f64::MAX, f64::min)
    }

    /// A hop must not enter a blocked cell, nor meet the side or the corner between two.
    fn assert_clear(&self, from: Place, to: Place) {
        const HAIR: f64 = 1e-9;
        let meets = |low: Place, high: Place| {
            let (mut start, mut end) = (0.0_f64, 1.0_f64);
            for k in 0..2 {
                let [a, b] = [low[k], high[k]].map(|side| (side - from[k]) / (to[k] - from[k]));
                (start, end) = (start.max(a.min(b)), end.min(a.max(b)));
            }
            start <= end
        };
        for [x, y] in self.blocked() {
            let is_blocked = |dx: i32, dy: i32| !self.is_free([x as i32 + dx, y as i32 + dy]);
            let reach = |is_shared: bool| if is_shared { 1.0 + HAIR } else { 1.0 - HAIR };
            let low = [x + HAIR, y + HAIR];
            let enters = meets(low, [x + reach(is_blocked(1, 0)), y + reach(false)])
                || meets(low, [x + reach(false), y + reach(is_blocked(0, 1))]);
            let squeezes = [(1, y + 1.0), (-1, y)].into_iter().any(|(dy, y)| {
                let is_pinch = is_blocked(1, dy) && !is_blocked(1, 0) && !is_blocked(0, dy);
                is_pinch && meets([x + 1.0 - HAIR, y - HAIR], [x + 1.0 + HAIR, y + HAIR])
            });
            assert!(!enters && !squeezes, "{from:?} to {to:?} passes through cell ({x}, {y})");
        }
    }

    /// A route may touch the corner between two cells, and turn back. Cutting each such turn short
    /// leaves it clear, while one that went on through is not.
    fn off_pinches(&self, path: Vec<Place>) -> Vec<Place> {
        let is_pinch = |at: Place| {
            let [a, b, c, d] = [[0, 0], [1, 1], [0, 1], [1, 0]].map(|[dx, dy]| {
                self.is_free([at[0].round() as i32 - dx, at[1].round() as i32 - dy])
            });
            at.iter().all(|it| (it - it.round()).abs() < 1e-9) && a == b && c == d && a != c
        };
        let short_of = |at: Place, other: Place| [0, 1].map(|k| at[k] + (other[k] - at[k]) * 1e-3);
        let places = path.iter().enumerate().flat_map(|(k, &at)| match is_pinch(at) {
            true => vec![short_of(at, path[k - 1]), short_of(at, path[k + 1])],
            false => vec![at],
        });
        places.collect()
    }

    /// Routes between the points `cX_Y`, which exist just where the cells are connected.
    fn assert_routes(
        &self,
        sandbox: &Sandbox,
        ends: &[[i32; 2]],
        to_cells: impl Fn(Place) -> Place,
    ) {
        let pairs: Vec<_> =
            ends.iter().zip(ends.iter().rev().cycle().step_by(3)).take(150).collect();
        let line =
            |(a, b): &(&[i32; 2], &[i32; 2])| format!("c{}_{} c{}_{}\n", a[0], a[1], b[0], b[1]);
        sandbox.write("pairs", pairs.iter().map(line).collect::<String>());
        sandbox.domc("build site.domain").exits(0);
        let routes = sandbox.domc("route site.routes --pairs pairs --json").exits(0).json_lines();
        let (islands, mut hops) = (self.islands(), 0);
        for (route, (a, b)) in routes.iter().zip(pairs) {
            assert_eq!(route["reachable"], islands[a] == islands[b], "{route}");
            let place = |hop: &Value| to_cells(["x", "y"].map(|axis| hop[axis].as_f64().unwrap()));
            let path =
                self.off_pinches(route["hops"].as_array().unwrap().iter().map(place).collect());
            path.windows(2).for_each(|hop| self.assert_clear(hop[0], hop[1]));
            hops += path.len();
        }
        assert!(hops > 20);
    }
}

const SIZE: i32 = 36;

fn table(cells: &[[i32; 2]], to_map: impl Fn(Place) -> Place) -> String {
    let row = |&[x, y]: &[i32; 2]| {
        let [east, north] = to_map([x, y].map(|it| f64::from(it) + 0.5));
        format!("c{x}_{y},{east},{north}\n")
    };
    "name,x,y\n".to_owned() + &cells.iter().map(row).collect::<String>()
}

#[test]
fn a_grids_ground_is_its_free_cells() {
    for seed in 0..6 {
        let (rng, sandbox) = (&mut Rng::with_seed(seed), Sandbox::new());
        let mut text = format!("type octile\nheight {SIZE}\nwidth {SIZE}\nmap\n");
        for y in 0..SIZE {
            // Rings round the middle leave islands within islands.
            let is_on_ring =
                |x: i32| seed < 2 && [3, 7].contains(&(x - 17).abs().max((y - 17).abs()));
            let is_blocked = |rng: &mut Rng, x| is_on_ring(x) || rng.u64(..100) < 10 + 6 * seed;
            let cell = |x| {
                if is_blocked(rng, x) {
                    rng.choice(['@', 'T', 'W', 'O'])
                } else {
                    rng.choice(['.', 'G', 'S'])
                }
            };
            text.extend((0..SIZE).filter_map(cell).chain(['\n']));
        }
        let cells = Cells::of_grid(&text);
        let islands = cells.islands();
        let mut ends: Vec<_> = islands.keys().copied().collect();
        ends.sort_unstable();
        rng.shuffle(&mut ends);
        ends.truncate(60);
        sandbox.write("grid", text);
        sandbox.write("ends", table(&ends, |at| at));
        let summary = sandbox.import("grid ends");
        // Each corner between two cells is plugged with a few grid steps.
        assert_near(summary["ground_area"].as_f64(), islands.len() as f64, 1e-3);
        assert_eq!(
            summary["islands"],
            islands.iter().filter(|(cell, least)| cell == least).count()
        );
        cells.assert_routes(&sandbox, &ends, |at| at);
    }
}

/// A scan with slanted walls, patches that are unknown, and specks.
fn scan(rng: &mut Rng) -> Vec<u8> {
    let patches: Vec<_> =
        (0..7).map(|_| [36.0, 36.0, 3.2, 12.0].map(|most| rng.f64() * most)).collect();
    let mut bytes = format!("P5 {SIZE} {SIZE} 255\n").into_bytes();
    for [x, y] in (0..SIZE * SIZE).map(|cell| [cell % SIZE, cell / SIZE].map(f64::from)) {
        let covers = |&[east, north, angle, length]: &[f64; 4]| {
            let ((sin, cos), dx, dy) = (angle.sin_cos(), x - east, y - north);
            (dx * cos + dy * sin).abs() < length && (dy * cos - dx * sin).abs() < 1.2
        };
        let is_blocked = patches.iter().any(covers) || rng.u8(..100) < 2;
        bytes.push([[254, 206], [0, 205]][usize::from(is_blocked)][rng.usize(..2)]);
    }
    bytes
}

#[test]
fn a_ros_map_gives_up_only_a_band_and_frees_no_cell() {
    for seed in 0..6 {
        let (rng, sandbox) = (&mut Rng::with_seed(seed), Sandbox::new());
        let (resolution, yaw) = [(0.05, 0.0), (0.0504, 2.1_f64)][seed as usize % 2];
        let (sin, cos) = yaw.sin_cos();
        let to_map = |[x, y]: Place| {
            [(x * cos - y * sin) * resolution - 3.0, (x * sin + y * cos) * resolution + 7.0]
        };
        let to_cells = |[x, y]: Place| {
            let (x, y) = ((x + 3.0) / resolution, (y - 7.0) / resolution);
            [x * cos + y * sin, y * cos - x * sin]
        };
        sandbox.write("scan.pgm", scan(rng));
        sandbox.write("map", format!("image: scan.pgm\nresolution: {resolution}\norigin: [-3, 7, {yaw}]\nfree_thresh: 0.196"));
        let cells = Cells::of_image(&sandbox.read("scan.pgm"), SIZE as usize);

        let exact = sandbox.import("map --simplify 0 --keep-islands");
        let area = cells.islands().len() as f64 * resolution * resolution;
        assert_near(exact["ground_area"].as_f64(), area, 1e-3);
        let straight = sandbox.import("map --keep-islands");
        assert!(straight["nodes"].as_u64() < exact["nodes"].as_u64());
        assert_eq!(straight["islands"], exact["islands"]);

        let samples = (0..2000).map(|_| [0, 1].map(|_| rng.f64() * f64::from(SIZE)));
        let deep: Vec<_> = samples.filter(|&at| cells.room(at) > 1.5).map(to_map).collect();
        let rows = deep.iter().map(|[x, y]| format!("{x} {y}\n"));
        sandbox.write("deep", rows.collect::<String>());
        let summary = sandbox.import("map deep --columns 1,2 --keep-islands");
        assert!(summary["points"] == deep.len() && summary["points_nudged"] == 0, "{summary}");

        let mut ends: Vec<_> = cells.0.keys().copied().collect();
        ends.sort_unstable();
        rng.shuffle(&mut ends);
        ends.retain(|cell| cells.room(cell.map(|it| f64::from(it) + 0.5)) > 1.5);
        ends.truncate(60);
        sandbox.write("ends", table(&ends, to_map));
        sandbox.import("map ends --keep-islands");
        cells.assert_routes(&sandbox, &ends, to_cells);
    }
}

#[test]
fn staircases_become_lines() {
    let sandbox = with_files(&["samples/lab.yaml"]);
    // A square room, turned by about 18°.
    let is_inside = |x: i32, y: i32| (3 * x + y).abs().max((3 * y - x).abs()) < 90;
    let pixels = (0..80 * 80).map(|k| if is_inside(k % 80 - 40, k / 80 - 40) { 254 } else { 0 });
    sandbox.write("lab.pgm", Vec::from_iter(b"P5 80 80 255\n".iter().copied().chain(pixels)));
    assert!(sandbox.import("lab.yaml --simplify 0")["nodes"].as_u64() > Some(130));
    let nodes = sandbox.import("lab.yaml")["nodes"].as_u64().unwrap();
    assert!(nodes <= 12, "{nodes}");
}

#[test]
fn greys_are_read_as_the_yaml_says() {
    let sandbox = Sandbox::new();
    sandbox.write("a.pgm", "P2\n# A comment.\n6 1\n255\n0 20 100 205 206 255\n");
    for (settings, west, east) in [
        ("free_thresh: 0.196", 4.0, 6.0),
        ("free_thresh: 0.25\nmode: scale", 3.0, 6.0),
        ("free_thresh: 0.05\nnegate: true", 0.0, 1.0),
        ("free_thresh: 0.2\nmode: raw", 0.0, 2.0),
    ] {
        sandbox.write(
            "map",
            format!("image: /home/robot/a.pgm\nresolution: 1\norigin:\n- 0\n- 0\n- 0\n{settings}"),
        );
        assert_extent(&sandbox.import("map --simplify 0"), [west, 0.0, east, 1.0], 0.0);
    }
}

#[test]
fn what_is_not_opaque_is_unknown() {
    // Three white pixels, of which the last has an alpha of 254.
    let sandbox = with_files(&["tests/maps/alpha.png"]);
    sandbox.write("map", "image: alpha.png\nresolution: 1\norigin: [0, 0, 0]\nfree_thresh: 0.2");
    assert_extent(&sandbox.import("map --simplify 0"), [0.0, 0.0, 2.0, 1.0], 0.0);
}

#[test]
fn small_islands_and_points_too_close_are_counted() {
    let sandbox = with_files(&["samples/lab.yaml"]);
    let row = [&[254; 200][..], &[0, 254]].concat();
    sandbox.write("lab.pgm", [&b"P5 202 8 255\n"[..], &row.repeat(8)].concat());
    sandbox.write("docks.csv", "name,x,y\nmiddle,5,0\nedge,5,0.9\noutside,5,3\n");
    let summary = sandbox.import("lab.yaml docks.csv --clearance 0.3");
    let keys =
        ["islands_dropped", "points", "skipped_points_too_close", "skipped_points_off_ground"];
    assert_eq!(keys.map(|key| &summary[key]), [1; 4]);
    assert!(sandbox.text("site.domain").contains("# within the clearance: point edge = (5, 0.9)"));
}

#[test]
fn broken_and_huge_files_are_refused() {
    let sandbox = with_files(&["samples/lab.yaml", "samples/maze.map"]);
    sandbox.refuses("lab.yaml", "image `lab.pgm` is missing");
    for (image, cause) in
        [("P5 9 9 255\nabc", "cut off"), ("P5 90000 90000 255\n", "100000000 cells")]
    {
        sandbox.write("lab.pgm", image);
        sandbox.refuses("lab.yaml", cause);
    }
    let (yaml, maze) = (sandbox.text("lab.yaml"), sandbox.text("maze.map"));
    for (text, cause) in [
        (yaml.replace("0.25", "0,25"), "line 2, column 1: `resolution` must be"),
        (yaml.replace("origin", "#"), "needs `origin`"),
        (yaml.replace("lab.pgm", "."), "not a regular file"),
        (maze[..maze.len() - 4].into(), "cut off"),
        (maze.replace(".T.", ".T"), "line 6, column 1: this row has 7 cells"),
        (maze.replace("height 5", "height 99999999999"), "100000000 cells"),
    ] {
        sandbox.write("map", text);
        sandbox.refuses("map", cause);
    }
}
