//! Levels. Each has a ground of its own, whose node numbers mean nothing on another.

use domc_geometry::{Links, NodeId, Point, Scene};
use domc_ground::Ground;
use domc_tables::LevelId;

use super::table::NodeTable;
use crate::{Declaration, Diagnostic, Image, Model, NamedPoint, Node, Obstacle, Place, SymbolKind};

/// A `level`, or `main`, which needs no declaration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Level {
    /// Its name.
    pub name: String,
    /// Where it is declared.
    pub declaration: Option<Declaration>,
    /// The picture that lies under it.
    pub image: Option<Image>,
}

/// The part of a model that is on one level.
#[derive(Clone, Copy)]
pub struct OnLevel<'a> {
    pub(crate) model: &'a Model,
    /// An index into [`Model::levels`].
    pub index: usize,
}

impl Model {
    /// The part of it that is on one of [`Self::levels`].
    pub fn on(&self, level: usize) -> OnLevel<'_> {
        OnLevel { model: self, index: level }
    }

    /// Each such part.
    pub fn each_level(&self) -> impl Iterator<Item = OnLevel<'_>> {
        (0..self.levels.len()).map(|level| self.on(level))
    }

    /// Whether it declares a link, or a level besides `main`.
    pub fn has_levels_or_links(&self) -> bool {
        self.levels.len() > 1 || self.symbols.iter().any(|it| it.kind == SymbolKind::Link)
    }

    /// The index of the level with this name.
    pub fn level_named(&self, name: &str) -> Option<usize> {
        let others = self.levels.get(1..)?;
        let other = || others.binary_search_by(|level| level.name.as_str().cmp(name)).ok();
        if name == LevelId::MAIN_NAME { Some(0) } else { Some(other()? + 1) }
    }

    /// The levels in the order of their declarations, which a picture takes to run upward. Without one, `main`
    /// comes first, and only if something is on it or it is the only level.
    #[doc(hidden)]
    pub fn shown_levels(&self) -> Vec<usize> {
        let is_shown = |&level: &usize| {
            let Level { declaration, image, .. } = &self.levels[level];
            declaration.is_some()
                || image.is_some()
                || self.levels.len() == 1
                || self.maps.iter().any(|map| map.level == level)
                || self.on(level).shapes().next().is_some()
                || self.on(level).points().next().is_some()
        };
        let mut shown = Vec::from_iter((0..self.levels.len()).filter(is_shown));
        shown.sort_by_key(|&level| self.levels[level].declaration.as_ref().map(|it| it.statement));
        shown
    }

    /// The index of the level that a statement ends `on`, unless that is not declared.
    #[doc(hidden)]
    pub fn level_of_statement(&self, statement: usize) -> Option<usize> {
        let on = self.statements[statement].syntax().on.as_ref();
        on.map_or(Some(0), |on| self.level_named(&on.level.text))
    }

    /// Those of a diagnostic's places that are on a level.
    #[doc(hidden)]
    pub fn places_on(&self, level: usize, diagnostic: &Diagnostic) -> Vec<Place> {
        let after = self.statements.partition_point(|it| it.start <= diagnostic.span.start);
        let mut current =
            after.checked_sub(1).and_then(|it| self.level_of_statement(it)).unwrap_or(0);
        let is_there = |place: &Place| match *place {
            Place::Level(other) => {
                current = other;
                false
            }
            Place::Obstacle(shape) => self.obstacles[shape].level == level,
            _ => current == level,
        };
        diagnostic.places.iter().copied().filter(is_there).collect()
    }

    /// `at` as a place, on the level of `node`.
    pub(crate) fn beside(&self, node: Node, at: Place) -> impl Iterator<Item = Place> + use<> {
        let level = (self.levels.len() > 1).then(|| Place::Level(self.level_of(node)));
        level.into_iter().chain([at])
    }

    /// Where a node is, as a place.
    pub(crate) fn place(&self, node: Node) -> impl Iterator<Item = Place> + use<> {
        self.beside(node, Place::Point(self.position(node)))
    }

    /// As users write it: `(3, 4)`, or `(3, 4) on upper`.
    #[doc(hidden)]
    pub fn position_name(&self, at: Point, level: usize) -> String {
        match level {
            0 => at.to_string(),
            _ => format!("{at} on {}", self.levels[level].name),
        }
    }
}

impl<'a> OnLevel<'a> {
    /// Its name.
    pub fn name(self) -> &'a str {
        &self.model.levels[self.index].name
    }

    /// Its shapes, each with its index in [`Model::obstacles`].
    pub fn shapes(self) -> impl Iterator<Item = (usize, &'a Obstacle)> {
        self.model.obstacles.iter().enumerate().filter(move |it| it.1.level == self.index)
    }

    /// Its points and stops, each with its index in [`Model::points`].
    pub fn points(self) -> impl Iterator<Item = (usize, &'a NamedPoint)> {
        self.model.points.iter().enumerate().filter(move |it| it.1.level == self.index)
    }

    pub(crate) fn table(self) -> Option<&'a NodeTable> {
        self.model.tables.get(self.index)
    }

    /// Its ground, unless an error stands in the way.
    #[doc(hidden)]
    pub fn ground(self) -> Option<&'a Ground> {
        Some(&self.table()?.ground)
    }

    pub(crate) fn scene(self) -> Option<&'a Scene> {
        Some(self.ground()?.scene())
    }

    /// Its radio links, unless an error stands in the way.
    pub fn links(self) -> Option<&'a Links> {
        self.model.radio_links.get(self.index).map(|links| &**links)
    }

    /// The nodes that have tables, with their islands: all of the ground's, or the devices of a radio
    /// network. `None` if an error stands in the way.
    pub fn devices(self) -> Option<&'a Scene> {
        if self.model.params.radio().is_some() {
            self.links().map(Links::devices)
        } else {
            self.scene()
        }
    }

    /// The nodes of the ground that have tables. Unlike [`Self::devices`], they need no radio links.
    #[doc(hidden)]
    pub fn device_nodes(self) -> impl Iterator<Item = NodeId> {
        let all = self.scene().into_iter().flat_map(Scene::nodes);
        all.filter(move |&id| self.model.has_table(self.node(id)))
    }

    /// The corners of its ground that are no declared vertex.
    pub(crate) fn other_corners(self) -> impl Iterator<Item = Node> {
        let count = self.ground().map_or(0, |ground| ground.corners().len());
        (0..count).map(move |corner| self.model.corner_node(self.index, corner))
    }

    /// The node at exactly this position.
    pub fn node_at(self, position: Point) -> Option<Node> {
        match self.scene() {
            Some(scene) => Some(self.node(scene.node_at(position)?)),
            None => self.model.declared_at(self.index, position),
        }
    }
}
