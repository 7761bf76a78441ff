//! What the layers show.

use std::collections::BTreeSet;

use domc_compiler::Cancelled;
use domc_geometry::{self as geometry, STEPS_PER_UNIT, Scene};
use domc_schemes::recursive::{Role, SeparatorTree};
use domc_tables::{Bundle, Table};
use kurbo::{Line, Point, Rect};

use super::{Survey, point_at};
use crate::drawing::{Layers, Separators, Sight, Subdivision};
use crate::{Layer, Options};

impl Survey<'_> {
    /// The layers that `options` asks for. Faces and splitters without end stop at `floor`.
    pub(super) fn layers(&self, options: &Options, floor: Rect) -> Result<Layers, Cancelled> {
        let is_on = |layer| options.layers.contains(&layer);
        let bundle = self.output.map(|output| &*output.bundle);
        let mut layers = Layers {
            centres: bundle.filter(|_| is_on(Layer::Centres)).map(|it| self.centres(it)),
            table_sizes: bundle.filter(|_| is_on(Layer::TableSizes)).map(|it| self.table_sizes(it)),
            load: is_on(Layer::Load).then(|| self.load()).flatten(),
            radio: self.radio(),
            ..Layers::default()
        };
        let eye = options.seen_from.as_ref().and_then(|name| self.model.node_named(name));
        let eye = eye.filter(|&eye| self.model.level_of(eye) == self.level.index);
        let snapshot = self.snapshot.on(self.level.index);
        if layers.radio.is_some() {
            layers.sight = eye.and_then(|eye| self.reach(eye, floor));
        } else if let Some(from) = eye
            && let Some(seen) = self.snapshot.seen_from(from)?
        {
            layers.sight =
                Some(Sight { from: self.node(from), seen: self.places(&seen), reach: None });
        }
        if (is_on(Layer::Faces) || is_on(Layer::Separators))
            && let Some((scene, subdivision)) = snapshot.scene()?.zip(snapshot.subdivision()?)
        {
            let frame = [on_grid(floor.x0, floor.y0), on_grid(floor.x1, floor.y1)];
            let cuts = Cuts { scene: &scene, subdivision: &subdivision, frame };
            layers.subdivision = is_on(Layer::Faces).then(|| cuts.subdivision());
            if is_on(Layer::Separators) {
                layers.separators =
                    snapshot.separators()?.map(|tree| cuts.separators(&tree, options.level));
            }
        }
        Ok(layers)
    }

    fn tables<'b>(&self, bundle: &'b Bundle) -> impl Iterator<Item = &'b Table> {
        self.own_nodes(bundle.site()).filter_map(|node| bundle.network().table(node))
    }

    fn centres(&self, bundle: &Bundle) -> Vec<Point> {
        let named: BTreeSet<_> = self.tables(bundle).flat_map(|table| table.label()).collect();
        named.into_iter().map(|&centre| point_at(bundle.site().position(centre))).collect()
    }

    fn table_sizes(&self, bundle: &Bundle) -> Vec<(Point, usize)> {
        let size =
            |table: &Table| (point_at(bundle.site().position(table.node())), table.entry_count());
        self.tables(bundle).map(size).collect()
    }
}

/// A subdivision within a box.
struct Cuts<'a> {
    scene: &'a Scene,
    subdivision: &'a geometry::Subdivision,
    frame: [geometry::Point; 2],
}

impl Cuts<'_> {
    fn subdivision(&self) -> Subdivision {
        let ends = self
            .subdivision
            .splitters()
            .iter()
            .map(|splitter| splitter.segment(self.scene, self.frame));
        Subdivision {
            splitters: ends.map(|[foot, end]| Line::new(point_at(foot), point_at(end))).collect(),
            faces: self.subdivision.faces().map(|face| self.outline(face)).collect(),
        }
    }

    /// The splits of the components at depth `level`, or the deepest splits if there are fewer levels.
    fn separators(&self, tree: &SeparatorTree, level: usize) -> Separators {
        let levels =
            tree.components().map(|(_, component)| component.depth as usize).max().unwrap_or(0);
        let level = level.min(levels.saturating_sub(1));
        let children = |role| {
            tree.components()
                .filter(move |(_, component)| {
                    component.depth as usize == level + 1 && component.role == role
                })
                .map(|(id, _)| {
                    tree.faces(id).iter().map(|&face| self.outline(face)).collect::<Vec<_>>()
                })
        };
        Separators {
            level,
            levels,
            faces: children(Role::Separator).flatten().collect(),
            sides: children(Role::Side).collect(),
        }
    }

    fn outline(&self, face: geometry::FaceId) -> Vec<Point> {
        self.subdivision.outline(self.scene, face, self.frame).into_iter().map(point_at).collect()
    }
}

fn on_grid(x: f64, y: f64) -> geometry::Point {
    let steps = |units: f64| (units * STEPS_PER_UNIT as f64).round() as i64;
    geometry::Point::new(steps(x), steps(y))
}
