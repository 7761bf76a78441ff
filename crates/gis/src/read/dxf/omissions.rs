//! The account of what stands on the chosen layers and is not placed as it is drawn.

use std::collections::{BTreeMap, BTreeSet};

use crate::map::Map;
use crate::message::{MOST_LISTED, counted, excerpt, listed, quoted};

/// The kinds that only describe a drawing, and so get a note and no warning.
const ANNOTATIONS: [&str; 15] = [
    "ACAD_TABLE",
    "ARC_DIMENSION",
    "ARCALIGNEDTEXT",
    "ATTDEF",
    "ATTRIB",
    "DIMENSION",
    "LARGE_RADIAL_DIMENSION",
    "LEADER",
    "MLEADER",
    "MTEXT",
    "MULTILEADER",
    "RTEXT",
    "TEXT",
    "TOLERANCE",
    "VIEWPORT",
];

#[derive(Default)]
pub(super) struct Omissions {
    /// How many of each kind were not read.
    pub(super) kinds: BTreeMap<String, usize>,
    pub(super) invisible: usize,
    pub(super) on_paper: usize,
    /// The layers, not chosen, that hold parts of blocks inserted on chosen ones.
    pub(super) layers_in_blocks: BTreeSet<String>,
    /// The frozen layers whose inserts have parts on chosen ones.
    pub(super) frozen_layers: BTreeSet<String>,
    pub(super) clipped_blocks: BTreeSet<String>,
}

pub(super) fn is_annotation(kind: &str) -> bool {
    ANNOTATIONS.contains(&kind)
}

impl Omissions {
    pub(super) fn report(self, map: &mut Map) {
        let (annotations, others): (Vec<_>, Vec<_>) =
            self.kinds.into_iter().partition(|it| is_annotation(&it.0));
        let kinds = |kinds: Vec<(String, usize)>| {
            listed(
                kinds.into_iter().map(|(kind, count)| format!("{count} {}", excerpt(&kind))),
                MOST_LISTED,
            )
        };
        let names = |names: BTreeSet<String>| listed(names.iter().map(|name| quoted(name)), 8);
        if !annotations.is_empty() {
            map.note(format!("skipped text and dimensions: {}", kinds(annotations)));
        }
        if !others.is_empty() {
            map.warn(format!(
                "skipped {}, which may block; explode them into lines first",
                kinds(others)
            ));
        }
        if self.invisible > 0 {
            let shapes = counted(self.invisible, "invisible shape");
            map.warn(format!("left out {shapes}, such as the other states of a dynamic block"));
        }
        if self.on_paper > 0 {
            let shapes = counted(self.on_paper, "shape");
            map.warn(format!("left out {shapes} in paper space; only the model is read"));
        }
        if !self.layers_in_blocks.is_empty() {
            map.warn(format!(
                "blocks on the chosen layers have parts on others, which --layer takes: {}",
                names(self.layers_in_blocks)
            ));
        }
        if !self.frozen_layers.is_empty() {
            map.warn(format!(
                "left out the blocks inserted on frozen layers, which --layer takes by their full names: {}",
                names(self.frozen_layers)
            ));
        }
        if !self.clipped_blocks.is_empty() {
            map.warn(format!(
                "placed blocks whole that the drawing clips: {}; explode and trim them first",
                names(self.clipped_blocks)
            ));
        }
    }
}
