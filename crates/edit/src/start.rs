//! The params that every new site starts with, whichever way it is started.

/// Up to about this many nodes, exact tables are quick to build and small enough.
const MOST_NODES_FOR_EXACT: usize = 5_000;

/// The lines for a site of this many nodes, each with its line end. Drawn shapes touch and stand in line.
pub fn starting_params(nodes: usize, is_radio: bool) -> String {
    let bound = match (is_radio, nodes) {
        (true, _) => {
            "1.2 # no packet travels over 1.2 times the shortest way; 1 gives larger tables"
        }
        (false, 0..=MOST_NODES_FOR_EXACT) => {
            "1 # every route is a shortest path; 1.1 gives smaller tables"
        }
        (false, _) => "1.1 # no route is over 1.1 times the shortest; 1 gives far larger tables",
    };
    format!(
        "param scheme = runs # the smallest tables\n\
         param max_stretch = {bound}\n\
         param spare = 0.25 # unused node numbers, so that adding a node changes few tables\n\
         param shapes = simple # obstacles may be concave,\n\
         param touching = merge # and may touch,\n\
         param general_position = allow # and may stand in line\n"
    )
}
