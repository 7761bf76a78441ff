//! The links, and how each level stands among the others.

use domc_compiler::{self as compiler, Link as DeclaredLink};

use super::{Survey, length, units};
use crate::Options;
use crate::drawing::{Levels, Link};
use crate::figures::enclose;

impl Survey<'_> {
    /// As indices into the model's links.
    pub(super) fn closed_links(&self, options: &Options) -> Vec<usize> {
        let links = self.model.declared_links.iter().enumerate();
        links.filter(|it| options.closed.contains(&it.1.declaration.name)).map(|it| it.0).collect()
    }

    /// What all levels have in common.
    pub(super) fn levels(&self, text: &str, closed: &[usize]) -> Levels {
        let model = self.model;
        let link = |(index, link): (usize, &DeclaredLink)| {
            let stop = |stop: &compiler::Endpoint| {
                Some((self.node(stop.node?), text[stop.span.range()].starts_with('(')))
            };
            Link {
                name: link.declaration.name.clone(),
                is_closed: closed.contains(&index),
                stops: link.stops.iter().filter_map(stop).collect(),
                is_two_way: link.is_two_way.clone(),
            }
        };
        let extent = || {
            let vertices = model.obstacles.iter().flat_map(|shape| &shape.vertices).copied();
            let images =
                model.levels.iter().flat_map(|level| &level.image).flat_map(|it| [it.min, it.max]);
            let ends = model
                .queries
                .iter()
                .flat_map(|it| it.ends)
                .filter_map(|end| Some(model.position(end.node?)));
            let all =
                vertices.chain(images).chain(ends).chain(model.points.iter().map(|point| point.at));
            let margin = length(model.params.clearance);
            Some(enclose(all.map(units))?.inflate(margin, margin))
        };
        Levels {
            names: model.levels.iter().map(|level| level.name.clone()).collect(),
            shown: model.shown_levels(),
            extent: (model.levels.len() > 1).then(extent).flatten(),
            links: model.declared_links.iter().enumerate().map(link).collect(),
            ..Levels::default()
        }
    }

    /// The same, as this level has it.
    pub(super) fn among(&self, levels: &Levels) -> Levels {
        let below = levels.shown.windows(2).find(|two| two[1] == self.level.index);
        let shapes = below.into_iter().flat_map(|two| self.model.on(two[0]).shapes());
        let rings = shapes
            .flat_map(|it| it.1.rings())
            .map(|ring| ring.iter().copied().map(units).collect());
        Levels { own: self.level.index, below: rings.collect(), ..levels.clone() }
    }
}
