//! Routes over links: a leg on each island, and a step of a link between each two.
//!
//! Within a level no path is shorter than the straight line, and a way back is as long as the way there. A link
//! need keep to neither, so the levels never learn of links. `choice` chooses them, and `legs` joins the route.

pub(crate) mod choice;
mod legs;

use std::collections::{HashMap, HashSet};

use domc_geometry::mesh::Region;
use domc_tables::{Bundle, LevelId, StopGraph};

use self::choice::Trees;
use crate::level::landmarks::Estimate;
use crate::level::{Level, LevelSearch, needs_devices};
use crate::{Error, Position};

/// An island of the ground, as its level's mesh numbers it.
type Island = (LevelId, Region);

/// What is known of the stops besides their graph.
#[derive(Debug, Default)]
pub(crate) struct Stops {
    /// By stop.
    places: Vec<(Position, Estimate)>,
    /// Which of the graph's islands each of the ground's is, and the reverse. A radio network's are not the ground's.
    of_ground: HashMap<Island, usize>,
    on_ground: Vec<Island>,
    /// The same for the islands of nodes, as each level's site numbers them.
    of_nodes: HashMap<(LevelId, usize), usize>,
    trees: Trees,
}

impl Stops {
    pub(crate) fn new(bundle: &Bundle, levels: &[Level]) -> Result<Self, Error> {
        let Some(all) = bundle.levels() else { return Ok(Self::default()) };
        let mut stops = Self { trees: Trees::new(&all.graph), ..Self::default() };
        for (index, island) in all.graph.islands().iter().enumerate() {
            let id = bundle.site().level(island.nodes[0]);
            let (level, first) = (&levels[id.index()], all.own_number(island.nodes[0]));
            stops.of_nodes.insert((id, level.bundle.site().island(first)), index);
            let mut search = LevelSearch::new(level);
            for at in island.nodes.iter().map(|&node| Position::of(bundle.site(), node)) {
                if needs_devices(bundle.site()) {
                    stops.places.push((at, Estimate::UNKNOWN));
                    continue;
                }
                let (region, estimate) = search.survey(at).map_err(|_| Error::InvalidGeometry)?;
                stops.places.push((at, estimate));
                stops.on_ground.resize(index + 1, (id, region));
                if *stops.of_ground.entry(stops.on_ground[index]).or_insert(index) != index
                    || stops.on_ground[index] != (id, region)
                {
                    return Err(Error::InvalidGeometry);
                }
            }
        }
        Ok(stops)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.places) + self.trees.bytes()
    }

    /// The islands that open links lead to from `start`, itself among them.
    pub(crate) fn reach(
        &self,
        bundle: &Bundle,
        start: Island,
        is_closed: &[bool],
    ) -> HashSet<Island> {
        let Some((all, &index)) = bundle.levels().zip(self.of_ground.get(&start)) else {
            return HashSet::from([start]);
        };
        reach(&all.graph, index, is_closed).into_iter().map(|it| self.on_ground[it]).collect()
    }
}

/// The islands of the graph that open links lead to from `start`, itself among them.
fn reach(graph: &StopGraph, start: usize, is_closed: &[bool]) -> HashSet<usize> {
    let (mut reached, mut open) = (HashSet::from([start]), vec![start]);
    while let Some(island) = open.pop() {
        let edges = graph.edges()[graph.edges_from(graph.stops_of(island))].iter();
        let next =
            edges.filter(|it| !is_closed[it.step.link.index()]).map(|it| graph.island(it.to));
        open.extend(next.filter(|&island| reached.insert(island)));
    }
    reached
}
