//! Foretells a build that would take hours, from counts alone.

use domc_tables::Scheme;

use crate::{Analysis, GeneralPosition, State, Tables};

const HOUR: f64 = 3600.0;

/// Seconds of one processor for each pair of nodes, with a whole tree for each. Open ground takes more.
const RUNS: f64 = 15e-9;
const OTHERS: f64 = 30e-9;

/// The same for each pair of typed vertices, in the search for three on a line.
const LINES: f64 = 2e-9;

/// With short trees a node costs as much as about this many pairs, at ε = 1. That grows as 1 / ε².
const PAIRS_A_NODE: f64 = 1_000.0;

impl Analysis {
    /// A warning with an estimate and what to change, if new tables would take a processor an hour or more.
    #[doc(hidden)]
    pub fn long_build(&self) -> Option<String> {
        let (model, params) = (&self.model, self.model.params);
        if self.state != State::Valid {
            return None;
        }
        // Each device is paired with the others on its island of the ground.
        let mut islands = Vec::new();
        for level in model.each_level() {
            let (scene, first) = (level.scene()?, islands.len());
            islands.resize(first + scene.island_count(), 0.0_f64);
            level.device_nodes().for_each(|node| islands[first + scene.island(node)] += 1.0);
        }

        let is_runs = params.scheme == Scheme::Runs;
        let slack = params.epsilon.min(params.max_stretch.map_or(f64::INFINITY, |it| it - 1.0));
        let may_be_short = is_runs && params.tables == Tables::Auto;
        let most = if may_be_short { PAIRS_A_NODE / (slack * slack) } else { f64::INFINITY };
        let pairs: f64 = islands.iter().map(|nodes| nodes * nodes.min(most)).sum();
        let is_checked = params.general_position != GeneralPosition::Allow;
        let typed = model.obstacles.iter().filter(|it| is_checked && it.is_typed_obstacle());
        let vertices = typed.map(|it| it.vertices.len()).sum::<usize>() as f64;
        let lines = vertices * vertices * LINES;
        let hours = (pairs * if is_runs { RUNS } else { OTHERS } + lines) / HOUR;

        let changes = [
            (!is_runs, "`param scheme = runs`"),
            (params.epsilon < 0.2, "`param epsilon = 0.2` or more"),
            (params.max_stretch.is_some_and(|it| it < 1.2), "`param max_stretch = 1.2` or more"),
            (params.tables == Tables::Smallest, "`param tables = auto`"),
            (lines > HOUR / 4.0, "`param general_position = allow`"),
        ];
        let changes = Vec::from_iter(changes.iter().filter(|it| it.0).map(|it| it.1)).join(" and ");
        (hours >= 1.0).then(|| {
            format!(
                "this build will take roughly {hours:.1} hours of processor time, or more on open ground\n  \
                 with {changes}, it would take minutes"
            )
        })
    }
}
