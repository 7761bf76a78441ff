//! Adds the shapes and points of linked maps to the model.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use domc_gis::link::{self, SiteFrame};
use domc_syntax::ast::{MapClause, MapValue, StatementKind};
use domc_syntax::{Keyword, MapOption};

use super::database::Db;
use super::{Analyser, map_messages};
use crate::fix::Fixer;
use crate::maps::read::{Request, read};
use crate::{Crs, Declaration, Map, NamedPoint, Node, Obstacle, Param, YAxis};

impl Analyser<'_> {
    /// Reads the maps of these statements into one frame. That is the site's `crs`, or without one that
    /// of the first map by name that has a place on the earth.
    pub(super) fn read_maps(&mut self, db: &dyn Db, mut statements: Vec<usize>) {
        let all = self.model.statements.clone();
        let is_crs = |it: &crate::Statement| it.syntax().keyword() == Some(Keyword::Crs);
        // No map is read anew for a frame that is only half typed.
        if all
            .iter()
            .any(|it| matches!(&it.syntax().kind, StatementKind::Broken { .. }) && is_crs(it))
        {
            return;
        }
        let typed = self.model.crs.as_ref();
        let mut frame = typed.map(|crs| SiteFrame::new(&crs.text, crs.origin));
        statements.sort_by_key(|&statement| all[statement].syntax().name().map(|it| &it.text));
        let mut maps = Vec::new();
        for statement in statements {
            let Some(map) = self.read_map(db, statement, frame.clone()) else { continue };
            frame = map.site().and_then(|site| site.own_frame.clone()).or(frame);
            maps.push(map);
        }
        // A bare list of x and y does not tell what they measure, but the maps beside it do.
        if self.model.crs.is_none() && maps.iter().any(|map| map.site().is_some()) {
            let frame = frame.unwrap_or_else(|| SiteFrame::new("local", None));
            for map in maps.iter_mut().filter(|map| map.lacks_a_frame()) {
                let request = Request { frame: Some(frame.clone()), ..map.reading.request.clone() };
                map.first_reading = Some(std::mem::replace(&mut map.reading, read(db, request)));
            }
        }

        for map in &maps {
            let fixer = Fixer::new(self.text, &self.model);
            self.report.extend(map_messages::of_reading(map, fixer));
            let Some(site) = map.site() else { continue };
            if let Some(own) = &site.own_frame {
                self.report.extend(map_messages::unfixed_origin(map, own, fixer));
                self.model.crs = Some(Crs { text: own.system().into(), origin: own.origin() });
            }
            if site.is_y_down && !self.is_given(Param::YAxis) {
                self.model.params.y_axis = YAxis::Down;
            }
        }
        maps.sort_by_key(|map| map.declaration.statement);
        self.model.maps = maps;
    }

    fn read_map(&mut self, db: &dyn Db, index: usize, frame: Option<SiteFrame>) -> Option<Map> {
        let statement = self.model.statements[index].clone();
        let StatementKind::Map { name, path, path_span, options, .. } = &statement.syntax().kind
        else {
            return None;
        };
        let (file, options) =
            (PathBuf::from(path.replace('\\', "/")), self.options(index, options)?);
        Some(Map {
            declaration: self.model.declaration(index, name),
            path: path.clone(),
            level: self.model.level_of_statement(index)?,
            path_span: path_span.shifted(statement.start),
            reading: read(db, Request { path: file, options, frame }),
            first_reading: None,
        })
    }

    /// Each option with its value as a flag has it, unless one is wrong.
    fn options(
        &mut self,
        statement: usize,
        clauses: &[MapClause],
    ) -> Option<Vec<(MapOption, String)>> {
        let (start, mut first_spans) = (self.start(statement), HashMap::new());
        let mut option = |clause: &MapClause| {
            let (option, span) = (clause.option, clause.span.shifted(start));
            let first = *first_spans.entry(option).or_insert(span);
            if first != span && !option.repeats() {
                self.report.add(map_messages::given_twice(option, [first, span]));
                return None;
            }
            let value = self.evaluate(statement, |evaluator| {
                let mut number = |expr| Some(evaluator.number(expr)?.to_f64().to_string());
                match &clause.value {
                    MapValue::Text(text, _) => Some(text.clone()),
                    MapValue::Number(expr) => number(expr),
                    MapValue::Corners(pairs) => {
                        let [from, to] = &**pairs;
                        let numbers = [&from.x, &from.y, &to.x, &to.y].map(number);
                        Some(numbers.into_iter().collect::<Option<Vec<_>>>()?.join(","))
                    }
                    _ => Some(String::new()),
                }
            })?;
            match link::default_options().set(option, &value) {
                Ok(()) => Some((option, value)),
                Err(rule) => {
                    self.report.add(map_messages::wrong_value(clause, start, &rule));
                    None
                }
            }
        };
        // Every option is looked at, so that all their errors are shown at once.
        Vec::from_iter(clauses.iter().map(&mut option)).into_iter().collect()
    }

    /// Adds what the map of this statement holds, if it could be read.
    pub(super) fn add_map(&mut self, statement: usize) {
        let maps = &self.model.maps;
        let Some(map) = maps.iter().find(|it| it.declaration.statement == statement).cloned()
        else {
            return;
        };
        let Some(site) = map.site() else { return };
        let (whole, shapes) = (&map.declaration, &map.reading.shapes);
        let vertices: usize = shapes.iter().map(|shape| shape.vertices.len()).sum();
        if !self.admit(whole, shapes.len() + site.points.len(), vertices + site.points.len()) {
            return;
        }
        let declare =
            |member: &str| Declaration { name: [&whole.name, ".", member].concat(), ..*whole };
        self.model.obstacles.extend(shapes.iter().map(|shape| Obstacle {
            declaration: declare(&shape.declaration.name),
            shape_span: map.path_span,
            level: map.level,
            ..shape.clone()
        }));
        self.outlines.resize(self.model.obstacles.len(), None);
        self.model.points.extend(site.points.iter().map(|(name, at)| NamedPoint {
            declaration: declare(name),
            at: *at,
            at_span: map.path_span,
            level: map.level,
            is_stop: false,
        }));
    }

    /// The text cannot move a map's point. So one that is off the ground, or on another node, is left
    /// out unless a query names it. Tells whether any was.
    pub(super) fn leave_out_stray_points(&mut self) -> bool {
        let model = &self.model;
        let is_linked = |node: &Node| matches!(*node, Node::Point(point) if model.points[point].declaration.is_linked());
        if !model.has_ground() || !model.points.iter().any(|it| it.declaration.is_linked()) {
            return false;
        }
        let (linked, others): (Vec<Node>, Vec<Node>) = model.declared_nodes().partition(is_linked);
        let is_in_place = |&node: &Node| model.position(node) == model.declared_position(node);
        let others = others.into_iter().filter(|node| match *node {
            Node::Point(point) => !model.points[point].is_stop,
            Node::Vertex { .. } => is_in_place(node),
        });
        let id = |node| Some((model.level_of(node), model.node_id(node)?));
        let mut taken: HashSet<_> = others.filter_map(id).collect();
        let named: HashSet<Node> =
            model.queries.iter().flat_map(|it| it.ends).filter_map(|end| end.node).collect();
        let mut is_stray = vec![false; model.points.len()];
        for node in linked {
            let is_placed = id(node).is_some_and(|id| taken.insert(id));
            if let Node::Point(point) = node {
                is_stray[point] = !is_placed && !named.contains(&node);
            }
        }

        let strays = Vec::from_iter((0..is_stray.len()).filter(|&point| is_stray[point]));
        let ends =
            self.model.queries.iter_mut().flat_map(|it| &mut it.ends).flat_map(|end| &mut end.node);
        for node in ends {
            if let Node::Point(point) = node {
                *point -= strays.partition_point(|stray| stray < point);
            }
        }
        let mut is_stray = is_stray.into_iter();
        self.stray_points
            .extend(self.model.points.extract_if(.., |_| is_stray.next() == Some(true)));
        self.find_stops();
        !strays.is_empty()
    }

    pub(super) fn report_stray_points(&mut self) {
        for map in &self.model.maps {
            let is_its = |it: &&NamedPoint| it.declaration.statement == map.declaration.statement;
            let strays = Vec::from_iter(self.stray_points.iter().filter(is_its));
            self.report.extend(map_messages::stray_points(map, &strays));
        }
    }
}
