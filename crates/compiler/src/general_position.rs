//! Messages on vertices that share an x or lie on a line.

use domc_geometry::Point;
use domc_geometry::checks::Coincidences;

use crate::fix::Fixer;
use crate::{Analysis, Code, Diagnostic, GeneralPosition, Node, Param, Place};

/// Where a scene is not in general position.
pub(crate) struct Findings {
    pub(crate) shared_x: Coincidences<2>,
    pub(crate) collinear: Coincidences<3>,
}

impl Findings {
    pub(crate) fn diagnostics(&self, analysis: &Analysis, level: usize) -> Vec<Diagnostic> {
        let shared_x = Kind { code: Code::SharedX, sets: "pairs", fault: "have the same x" };
        let collinear =
            Kind { code: Code::CollinearVertices, sets: "triples", fault: "lie on a line" };
        let mut diagnostics = shared_x.describe(analysis, level, &self.shared_x);
        diagnostics.extend(collinear.describe(analysis, level, &self.collinear));
        diagnostics
    }
}

struct Kind {
    code: Code,
    sets: &'static str,
    fault: &'static str,
}

impl Kind {
    /// One warning with all witnesses, or an error for each.
    fn describe<const N: usize>(
        &self,
        analysis: &Analysis,
        level: usize,
        found: &Coincidences<N>,
    ) -> Vec<Diagnostic> {
        let (model, fault) = (&analysis.model, self.fault);
        let denied = model.params.general_position == GeneralPosition::Deny;
        let fixer = Fixer::new(&analysis.text, model);
        let describe = |witnesses: &[[Point; N]]| {
            let nodes: Vec<Node> = witnesses
                .as_flattened()
                .iter()
                .filter_map(|&at| model.declared_at(level, at))
                .collect();
            let names = |nodes: &[Node]| {
                let mut names: Vec<_> =
                    nodes.iter().map(|&n| format!("`{}`", model.node_name(n))).collect();
                let last = names.pop().unwrap_or_default();
                format!("{} and {last}", names.join(", "))
            };
            let (first, count) = (names(&nodes[..N]), found.count);
            let message = match count {
                1 => format!("{first} {fault}"),
                _ if denied => format!("{first} {fault} (one of {count} such {})", self.sets),
                _ => format!("{count} {} of vertices {fault}, such as {first}", self.sets),
            };
            let diagnostic = match denied {
                true => Diagnostic::error(self.code, message),
                false => Diagnostic::warning(self.code, message),
            };
            let others = nodes.chunks(N).skip(1);
            diagnostic
                .labels(nodes[..N].iter().map(|&node| model.node_label(node)))
                .labels(
                    others.map(|set| {
                        (model.node_span(set[0]), format!("{} also {fault}", names(set)))
                    }),
                )
                .help(
                    "tables are right all the same: nudge a vertex, or turn this check off with \
                     `param general_position = allow`",
                )
                .fixes(fixer.nudge(&nodes[..N]))
                .fixes([fixer.set_param(Param::GeneralPosition, "allow")])
                .places(witnesses.iter().map(|set| Place::Segment(set[0], set[N - 1])))
                .places(witnesses.as_flattened().iter().copied().map(Place::Point))
        };
        found.witnesses.chunks(if denied { 1 } else { usize::MAX }).map(describe).collect()
    }
}
