//! Names that last: a shape that has not changed keeps its name, whatever else changes in the map.
//!
//! | The map gives it | Its name | As in |
//! |---|---|---|
//! | a name of its own | that name | `Gate` |
//! | an id | its kind, layer or block, and the id | `A_WALL_2F` |
//! | neither, or the same as another has | the same, and six characters made from its coordinates | `block_7k2qfx` |
//!
//! Of shapes with one name, that with the lowest id is the oldest, and keeps it.

use std::collections::{HashMap, HashSet};

use domc_geometry::Point;

use crate::names::{joined_words, name_like};

/// What a map says of one shape or point.
pub(super) struct Facts<'a> {
    pub(super) kind: &'a str,
    pub(super) label: Option<&'a str>,
    /// Whether the label is that of a layer or a block, which any number of shapes may have.
    pub(super) is_shared: bool,
    pub(super) id: Option<&'a str>,
    pub(super) points: &'a [Point],
}

/// A distinct name for each.
pub(super) fn lasting(all: &[Facts]) -> Vec<String> {
    let stems =
        Vec::from_iter(all.iter().map(|it| it.label.and_then(|label| name_like(label, it.kind))));
    let stem = |k: usize| stems[k].as_deref().unwrap_or(all[k].kind);
    let id = |k: usize| all[k].id.map(joined_words).filter(|id| !id.is_empty());
    let own = |k: usize| stems[k].clone().filter(|_| !all[k].is_shared);
    let by_id = |k: usize| Some(format!("{}_{}", stem(k), id(k)?));
    let by_place =
        |k: usize| format!("{}_{}", by_id(k).as_deref().unwrap_or(stem(k)), digest(all[k].points));

    let mut names = vec![None; all.len()];
    let mut taken: HashSet<String> = HashSet::new();
    // Numbers in text order as numbers do once the shorter comes first.
    let age = |k: usize| id(k).map(|id| (id.len(), id));
    for choice in [&own as &dyn Fn(usize) -> Option<String>, &by_id] {
        let mut claims: HashMap<String, Vec<usize>> = HashMap::new();
        for k in (0..all.len()).filter(|&k| names[k].is_none()) {
            choice(k).into_iter().for_each(|name| claims.entry(name).or_default().push(k));
        }
        for (name, mut claimants) in claims {
            claimants.sort_by_cached_key(|&k| age(k));
            let is_clear = claimants
                .get(1)
                .is_none_or(|&next| age(claimants[0]).is_some_and(|it| Some(it) < age(next)));
            if is_clear && taken.insert(name.clone()) {
                names[claimants[0]] = Some(name);
            }
        }
    }
    // What is left with one name is nearly always the same shape twice, and then any order will do.
    let mut repeats: HashMap<String, usize> = HashMap::new();
    let mut last_resort = |k: usize| {
        let name = by_place(k);
        loop {
            let count = repeats.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
            let numbered = if *count == 1 { name.clone() } else { format!("{name}_{count}") };
            if taken.insert(numbered.clone()) {
                return numbered;
            }
        }
    };
    names.into_iter().enumerate().map(|(k, name)| name.unwrap_or_else(|| last_resort(k))).collect()
}

/// Six letters and digits. Users' texts hold them, so they must stay the same in every release: FNV-1a
/// over the coordinates' bytes, whose highest 30 bits are written in Crockford's base 32.
fn digest(points: &[Point]) -> String {
    const DIGITS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
    let bytes = points.iter().flat_map(|at| [at.x, at.y]).flat_map(i64::to_le_bytes);
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = bytes.fold(0xcbf2_9ce4_8422_2325, step);
    (1..=6).map(|place| char::from(DIGITS[(hash >> (64 - 5 * place)) as usize % 32])).collect()
}
