//! The value of each param, from the text or from an override.

use domc_geometry::STEPS_PER_UNIT;
use domc_syntax::ast::{Expr, ExprKind, Name};
use domc_syntax::{Span, closest};
use domc_tables::Scheme;

use super::Analyser;
use super::names::suggest;
use crate::overrides::Value;
use crate::{
    Code, Cost, Diagnostic, GeneralPosition, Islands, Nodes, Number, Param, Role, Shapes, Tables,
    Touching, YAxis,
};

impl Analyser<'_> {
    /// Whether the text or an override sets a param.
    pub(super) fn is_given(&self, param: Param) -> bool {
        self.param_spans.contains_key(&param) || self.overrides.other(param).is_some()
    }

    /// A site with a floor is a building, whose shapes stand in line by design. This needs all shapes.
    pub(super) fn settle_general_position(&mut self) {
        if !self.is_given(Param::GeneralPosition) && self.model.shapes(Role::Floor).next().is_some()
        {
            self.model.params.general_position = GeneralPosition::Allow;
        }
    }

    /// Notes that a statement in error may be meant to set the param with about this name.
    pub(super) fn doubt(&mut self, name: &Name) {
        let meant = closest(&name.text, Param::ALL.iter().map(|param| param.name()));
        self.doubtful_params.extend(meant.and_then(Param::from_name));
    }

    pub(super) fn read_param(&mut self, statement: usize, param: Param, value: &Expr) {
        if param.words().is_empty() {
            if let Some(number) = self.evaluate(statement, |evaluator| evaluator.number(value)) {
                self.set_number(param, &number);
            }
            return;
        }
        let word = match &value.kind {
            ExprKind::Name(word) if word.span == value.span => word.text.to_ascii_lowercase(),
            _ => String::new(),
        };
        if !self.set_word(param, &word) {
            let span = value.span.shifted(self.start(statement));
            self.doubtful_params.insert(param);
            self.report.add(wrong_word(param, &word, span));
        }
    }

    fn set_number(&mut self, param: Param, number: &Number) {
        match param {
            Param::Epsilon => self.model.params.epsilon = number.to_f64(),
            Param::MaxStretch => self.model.params.max_stretch = Some(number.to_f64()),
            Param::Clearance => self.read_clearance(number),
            Param::Range => self.read_range(number),
            Param::Spare => self.model.params.spare = number.to_f64(),
            _ => {}
        }
    }

    /// Tells whether the param takes that word.
    fn set_word(&mut self, param: Param, word: &str) -> bool {
        let params = &mut self.model.params;
        match (param, word, Scheme::from_name(word)) {
            (Param::Scheme, _, Some(scheme)) => params.scheme = scheme,
            (Param::GeneralPosition, "deny", _) => params.general_position = GeneralPosition::Deny,
            (Param::GeneralPosition, "warn", _) => params.general_position = GeneralPosition::Warn,
            (Param::GeneralPosition, "allow", _) => {
                params.general_position = GeneralPosition::Allow
            }
            (Param::Shapes, "convex", _) => params.shapes = Shapes::Convex,
            (Param::Shapes, "simple", _) => params.shapes = Shapes::Simple,
            (Param::Touching, "deny", _) => params.touching = Touching::Deny,
            (Param::Touching, "merge", _) => params.touching = Touching::Merge,
            (Param::Nodes, "all", _) => params.nodes = Nodes::All,
            (Param::Nodes, "points", _) => params.nodes = Nodes::Points,
            (Param::Cost, "length", _) => params.cost = Cost::Length,
            (Param::Cost, "hops", _) => params.cost = Cost::Hops,
            (Param::YAxis, "up", _) => params.y_axis = YAxis::Up,
            (Param::YAxis, "down", _) => params.y_axis = YAxis::Down,
            (Param::Islands, "warn", _) => params.islands = Islands::Warn,
            (Param::Islands, "deny", _) => params.islands = Islands::Deny,
            (Param::Islands, "allow", _) => params.islands = Islands::Allow,
            (Param::Tables, "auto", _) => params.tables = Tables::Auto,
            (Param::Tables, "smallest", _) => params.tables = Tables::Smallest,
            _ => return false,
        }
        true
    }

    fn read_clearance(&mut self, clearance: &Number) {
        let largest = Param::LARGEST as i64 * STEPS_PER_UNIT;
        match clearance.to_steps().filter(|steps| (0..=largest).contains(steps)) {
            Some(steps) => self.model.params.clearance = steps,
            None => self.report.add(
                Diagnostic::error(Code::InvalidParam, format!("`clearance` cannot be {clearance}"))
                    .label(self.param_spans[&Param::Clearance], "out of range")
                    .help("give a distance from 0 to 1e9: a robot's radius, say"),
            ),
        }
    }

    /// Puts the overrides in place, and checks the numbers that are then in force.
    pub(super) fn apply_overrides(&mut self) {
        let overrides = self.overrides;
        for &param in Param::ALL {
            match overrides.other(param) {
                Some(Value::Word(word)) => _ = self.set_word(param, word),
                Some(Value::Number(number)) => self.set_number(param, &number.into()),
                None => continue,
            }
            self.param_spans.remove(&param);
        }
        self.model.params.scheme = overrides.scheme.unwrap_or(self.model.params.scheme);
        self.require_runs(overrides);
        let params = &mut self.model.params;
        params.islands = overrides.islands.unwrap_or(params.islands);
        params.epsilon = overrides.epsilon.unwrap_or(params.epsilon);
        params.max_stretch = overrides.max_stretch.or(params.max_stretch);

        let mut refuse = |param: Param, value: f64, overridden: Option<f64>, rule: &str| {
            let origin = if overridden.is_some() { " (given as an option)" } else { "" };
            let message = format!("`{}` cannot be {value}{origin}", param.name());
            let span = self.param_spans.get(&param).filter(|_| overridden.is_none());
            let label = span.map(|&span| (span, "out of range".to_owned()));
            self.report
                .add(Diagnostic::error(Code::InvalidParam, message).labels(label).help(rule));
        };
        let epsilon = params.epsilon;
        let may_be_runs = params.scheme == Scheme::Runs
            || overrides.scheme.is_none()
                && [Param::Scheme, Param::Range, Param::Nodes, Param::Cost]
                    .iter()
                    .any(|param| self.doubtful_params.contains(param));
        let needs_more_than_zero = epsilon == 0.0 && !may_be_runs;
        if needs_more_than_zero || !(0.0..=Param::LARGEST).contains(&epsilon) {
            let rule = "give a number above 0 and at most 1e9; only the scheme `runs` takes 0 too";
            refuse(Param::Epsilon, epsilon, overrides.epsilon, rule);
        }
        if !Param::Spare.range().contains(&params.spare) {
            let rule = "give a share from 0 to 0.9; with 0.25, every fourth number is left unused";
            refuse(Param::Spare, params.spare, None, rule);
        }
        if let Some(bound) = params.max_stretch.filter(|b| !(1.0..=Param::LARGEST).contains(b)) {
            let rule = "give a number from 1 to 1e9; with 1, every route is a shortest path";
            refuse(Param::MaxStretch, bound, overrides.max_stretch, rule);
        }
    }
}

pub(super) fn unknown_param(name: &Name) -> Diagnostic {
    let known = || Param::ALL.iter().map(|param| param.name());
    let error = Diagnostic::error(Code::UnknownParam, format!("there is no param `{}`", name.text))
        .label(name.span, "not a param")
        .help(format!("choose {}, or name a number of your own with `let`", one_of(known())));
    suggest(error, &name.text, known())
}

fn wrong_word(param: Param, word: &str, span: Span) -> Diagnostic {
    let words = || param.words().iter().copied();
    let message = format!("`{}` must be {}", param.name(), one_of(words()));
    let exception =
        if param == Param::GeneralPosition { ", or `allow` in a site with a floor" } else { "" };
    let error = Diagnostic::error(Code::InvalidParam, message)
        .label(span, "none of those")
        .help(format!("without this line it is `{}`{exception}", param.words()[0]));
    suggest(error, word, words())
}

fn one_of<'a>(words: impl Iterator<Item = &'a str>) -> String {
    let mut quoted: Vec<String> = words.map(|word| format!("`{word}`")).collect();
    let last = quoted.pop().unwrap_or_default();
    format!("{} or {last}", quoted.join(", "))
}
