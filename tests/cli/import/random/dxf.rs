//! A plan as a drawing in millimetres, with each thing in one of the ways that DXF has for it.

use fastrand::Rng;

use super::{Corner, SIDE, Thing, edges, ring};

pub(super) fn write(things: &[Thing], rng: &mut Rng) -> String {
    let mut blocks = Vec::new();
    let floor = ring([[0, 0], [1000 * SIDE; 2]]);
    let mut entities = vec![format!("0 LWPOLYLINE 8 FLOOR 70 1 {}", vertices(&floor, ""))];
    for thing in things {
        let mut rings =
            if let Thing::Wall(line) = thing { vec![line.clone()] } else { thing.rings() };
        rings.iter_mut().flatten().flatten().for_each(|value| *value *= 1000);
        let inserts = Vec::from_iter((0..rng.u8(..3)).map(|_| Insert::random(rng)));
        for insert in &inserts {
            rings.iter_mut().flatten().for_each(|at| *at = insert.undo(*at));
        }
        // Only the outermost entity names the layer, and those in blocks take it from there.
        let mut drawn = draw(thing, &rings, rng);
        for insert in inserts.iter().rev() {
            let (name, [x, y]) = (format!("b{}", blocks.len()), insert.base);
            let contents = drawn.join(" ").replace("LAYER", "0");
            blocks.push(format!("0 BLOCK 2 {name} 10 {x} 20 {y} {contents} 0 ENDBLK"));
            drawn = vec![insert.entity(&name)];
        }
        entities.extend(drawn.iter().map(|entity| entity.replace("LAYER", "WALL")));
    }
    rng.shuffle(&mut entities);
    let (blocks, entities) = (blocks.join(" "), entities.join(" "));
    let text = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC \
         0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    Vec::from_iter(text.split_whitespace()).join("\n")
}

fn vertices(corners: &[Corner], before_each: &str) -> String {
    corners.iter().map(|[x, y]| format!("{before_each} 10 {x} 20 {y} ")).collect()
}

fn ends([[a, b], [x, y]]: [Corner; 2]) -> String {
    format!("10 {a} 20 {b} 11 {x} 21 {y} ")
}

fn draw(thing: &Thing, rings: &[Vec<Corner>], rng: &mut Rng) -> Vec<String> {
    let (first, closed) = (&rings[0], u8::from(!matches!(thing, Thing::Wall(_))));
    let entity = match (thing, rng.u8(..4)) {
        (Thing::Wall(_), 0 | 1) => {
            let line = |pair: &[Corner]| {
                let start = rng.usize(..2);
                format!("0 LINE 8 LAYER {}", ends([pair[start], pair[1 - start]]))
            };
            return first.windows(2).map(line).collect();
        }
        (Thing::Block(_), 0) => {
            let corner =
                |(k, at): (usize, usize)| format!("1{k} {} 2{k} {} ", first[at][0], first[at][1]);
            format!(
                "SOLID 8 LAYER {}",
                String::from_iter([0, 1, 3, 2].into_iter().enumerate().map(corner))
            )
        }
        (Thing::Court(_), _) | (_, 0 | 1) => {
            let boundary = |ring: &Vec<Corner>| match (rng.bool(), ring.len()) {
                (true, count) => format!("92 2 72 0 73 1 93 {count} {}", vertices(ring, "")),
                (false, count) => {
                    let lines = edges(ring).map(|edge| format!("72 1 {}", ends(edge)));
                    format!("92 0 93 {count} {}", String::from_iter(lines))
                }
            };
            let boundaries = String::from_iter(rings.iter().map(boundary));
            format!("HATCH 8 LAYER 91 {} {boundaries} 75 0", rings.len())
        }
        (_, 2) => format!("LWPOLYLINE 8 LAYER 70 {closed} {}", vertices(first, "")),
        _ => format!("POLYLINE 8 LAYER 70 {closed} {} 0 SEQEND", vertices(first, "0 VERTEX")),
    };
    vec![format!("0 {entity}")]
}

/// It takes a block's base point to its place, after mirroring, shrinking and turning the block.
struct Insert {
    base: Corner,
    place: Corner,
    mirror: i32,
    shrinking: i32,
    quarter_turns: u16,
}

impl Insert {
    fn random(rng: &mut Rng) -> Self {
        let [base, place] = [(); 2].map(|()| [rng.i32(-9000..9000), rng.i32(-9000..9000)]);
        let mirror = if rng.bool() { -1 } else { 1 };
        Self { base, place, mirror, shrinking: rng.i32(1..3), quarter_turns: rng.u16(..4) }
    }

    /// The place in the block that lands here.
    fn undo(&self, [x, y]: Corner) -> Corner {
        let from_place = [x - self.place[0], y - self.place[1]];
        let [x, y] = (0..self.quarter_turns).fold(from_place, |[x, y], _| [y, -x]);
        [self.base[0] + x * self.shrinking * self.mirror, self.base[1] + y * self.shrinking]
    }

    fn entity(&self, block: &str) -> String {
        let ([x, y], scale) = (self.place, 1.0 / f64::from(self.shrinking));
        let (across, angle) = (scale * f64::from(self.mirror), 90 * self.quarter_turns);
        format!("0 INSERT 8 LAYER 2 {block} 10 {x} 20 {y} 41 {across} 42 {scale} 50 {angle}")
    }
}
