//! From whatever a map calls things to distinct names of the language.

use std::collections::{HashMap, HashSet};

use unicode_ident::is_xid_continue;

use crate::site::Site;

const LONGEST: usize = 60;

/// Names each shape after its label, or else after its kind and its rank.
pub(crate) fn assign(site: &mut Site) {
    let mut names = Names::default();
    for area in site.floors.iter_mut().chain(&mut site.obstacles) {
        area.name = names.give(area.labels.first().map(|label| &**label), area.kind);
    }
    for wall in &mut site.walls {
        wall.name = names.give(wall.label.as_deref(), "wall");
    }
    for point in &mut site.points {
        point.name = names.give(point.label.as_deref(), "point");
    }
}

/// A name as like `label` as can be, if it has any letter or digit. `kind` begins one that starts with a digit.
pub(crate) fn name_like(label: &str, kind: &str) -> Option<String> {
    match joined_words(label) {
        stem if stem.is_empty() => None,
        stem if domc_syntax::is_name(&stem) => Some(stem),
        stem => Some(format!("{kind}_{stem}")),
    }
}

/// The words of a label with `_` between them.
pub(crate) fn joined_words(label: &str) -> String {
    let words = label.split(|c| !is_xid_continue(c));
    // Joiners and variation selectors may continue a name, but are unseen once an emoji is gone.
    let words = words.map(|word| word.trim_matches(['\u{200c}', '\u{200d}', '\u{fe0f}']));
    Vec::from_iter(words.filter(|word| !word.is_empty())).join("_").chars().take(LONGEST).collect()
}

#[derive(Default)]
struct Names {
    taken: HashSet<String>,
    /// The last number put after each stem.
    numbers: HashMap<String, usize>,
}

impl Names {
    /// A new name as like `label` as can be.
    fn give(&mut self, label: Option<&str>, kind: &str) -> String {
        let Some(stem) = label.and_then(|label| name_like(label, kind)) else {
            return self.numbered(kind, 0);
        };
        if self.taken.insert(stem.clone()) { stem } else { self.numbered(&stem, 1) }
    }

    fn numbered(&mut self, stem: &str, after: usize) -> String {
        let number = self.numbers.entry(stem.into()).or_insert(after);
        loop {
            *number += 1;
            let name = format!("{stem}_{number}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
