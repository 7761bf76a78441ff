//! The params of a radio network, and what they and links rule out.

use domc_geometry::STEPS_PER_UNIT;
use domc_syntax::Span;
use domc_tables::Scheme;

use super::Analyser;
use crate::fix::Fixer;
use crate::{Code, Diagnostic, Model, Node, Number, Overrides, Param, SymbolKind};

impl Analyser<'_> {
    pub(super) fn read_range(&mut self, range: &Number) {
        let largest = Param::LARGEST as i64 * STEPS_PER_UNIT;
        self.model.params.range = range.to_steps().filter(|steps| (1..=largest).contains(steps));
        if self.model.params.range.is_none() {
            self.doubtful_params.insert(Param::Range);
            self.report.add(
                Diagnostic::error(Code::InvalidParam, format!("`range` cannot be {range}"))
                    .label(self.param_spans[&Param::Range], "out of range")
                    .help("give how far a radio reaches, from 0.000001 to 1e9"),
            );
        }
    }

    /// Makes `runs` the scheme of a radio network or a site with links, and refuses any other.
    pub(super) fn require_runs(&mut self, overrides: Overrides) {
        let link = self.model.symbols.iter().find(|symbol| symbol.kind == SymbolKind::Link);
        let (what, lack, cause) = match (self.radio_param(), link) {
            (Some((param, span)), _) => {
                self.model.radio_span = span;
                let remark = format!("`{}` makes the site a radio network", param.name());
                ("radio links", "this needs every line of sight", span.map(|span| (span, remark)))
            }
            (None, Some(link)) => {
                let cause = (link.declaration.name_span, "this is a link".to_owned());
                ("links", "this knows only straight steps", Some(cause))
            }
            (None, None) => return,
        };
        let typed = self.param_spans.get(&Param::Scheme).copied();
        let scheme = overrides.scheme.or(typed.map(|_| self.model.params.scheme));
        self.model.params.scheme = Scheme::Runs;
        let is_sure = overrides.scheme.is_some() || !self.doubtful_params.contains(&Param::Scheme);
        let Some(scheme) = scheme.filter(|&scheme| scheme != Scheme::Runs && is_sure) else {
            return;
        };
        let typed = typed.filter(|_| overrides.scheme.is_none());
        let origin = if typed.is_none() { " (given as an option)" } else { "" };
        let message = format!("the scheme `{scheme}`{origin} cannot route over {what}");
        let fix =
            typed.map(|_| Fixer::new(self.text, &self.model).set_param(Param::Scheme, "runs"));
        self.report.add(
            Diagnostic::error(Code::SchemeNeedsSight, message)
                .labels(typed.map(|span| (span, lack.to_owned())))
                .labels(cause)
                .help("use `runs`, which is the default here")
                .fixes(fix),
        );
    }

    /// The first param that makes the site a radio network, and where its value stands if it is typed.
    fn radio_param(&self) -> Option<(Param, Option<Span>)> {
        let radio = self.model.params.radio()?;
        let param = match (radio.range, radio.only_points) {
            (Some(_), _) => Param::Range,
            (None, true) => Param::Nodes,
            (None, false) => Param::Cost,
        };
        Some((param, self.param_spans.get(&param).copied()))
    }
}

/// The error for an end of a query that has no table in a radio network.
pub(super) fn not_a_device(model: &Model, end: Node, span: Span) -> Option<Diagnostic> {
    let radio = model.params.radio().filter(|radio| radio.needs_devices())?;
    let why = match end {
        _ if !model.is_on_ground(end)
            || model.shown(end).is_some_and(|node| model.has_table(node)) =>
        {
            return None;
        }
        _ if model.is_position(end) && radio.range.is_some() => "a position has no radio",
        _ => "with `nodes = points` only points have tables",
    };
    let (name, at) = (model.node_name(end), model.position(end));
    let points = model.on(model.level_of(end)).points().map(|it| Node::Point(it.0));
    let nearest = points.min_by_key(|&point| model.position(point).distance(at).to_bits());
    let nearest = nearest.map(|point| model.node_name(point));
    let other = nearest.iter().map(|name| format!("route to the nearest point, `{name}`, or "));
    Some(
        Diagnostic::error(Code::NotADevice, format!("`{name}` is no device"))
            .label(span, why)
            .help(other.collect::<String>() + "declare a `point`")
            .fixes(nearest.map(|name| crate::fix::rename(span, name)))
            .places(model.place(end)),
    )
}
