//! A route as legs and links.

use domc_geometry::STEPS_PER_UNIT;
use domc_tables::Edge;

use super::choice::{Question, Trial};
use crate::level::landmarks::Estimate;
use crate::level::needs_devices;
use crate::search::LevelSearches;
use crate::{End, Error, Navigator, Path, Position, Search, Waypoint};

impl Search<'_> {
    /// A route in a site with levels or links, by the links that are open.
    pub(crate) fn over_links(
        &mut self,
        ends: [End; 2],
        is_taut: bool,
    ) -> Result<Option<&Path>, Error> {
        let Navigator { bundle, stops, .. } = self.navigator;
        let islands = [self.bound_distances(0, ends[0])?, self.bound_distances(1, ends[1])?];
        let Self { navigator, levels, is_closed, choice, path, trial, .. } = self;
        let mut legs = Legs { navigator, levels, is_taut };
        path.clear();
        let mut best = legs.append(ends, path)?.unwrap_or(f64::INFINITY);
        if let (Some(all), [Some(first), Some(last)]) = (bundle.levels(), islands) {
            let question = Question {
                graph: &all.graph,
                trees: &stops.trees,
                is_closed,
                islands: [first, last],
            };
            choice.choose(question, bundle.stretch_bound(), best, |chain| {
                let tried = legs.join(ends, chain, trial)?;
                if tried.total < best {
                    best = tried.total;
                    std::mem::swap(path, trial);
                }
                Ok(tried)
            })?;
        }
        Ok(best.is_finite().then_some(&self.path))
    }

    /// Gives the choice lower bounds from an end to the stops on its island. Returns that, if it has stops.
    fn bound_distances(&mut self, which: usize, end: End) -> Result<Option<usize>, Error> {
        let navigator @ Navigator { bundle, stops, .. } = self.navigator;
        let (site, at) = (bundle.site(), end.position(|node| navigator.position(node)));
        let level = navigator.level(at)?;
        let (island, estimate) = match end {
            End::Node(node) if needs_devices(site) => {
                let island = level.bundle.site().island(navigator.own_number(node));
                (stops.of_nodes.get(&(at.1, island)), None)
            }
            _ => {
                let (region, estimate) = self.levels.of(at)?.survey(at)?;
                (stops.of_ground.get(&(at.1, region)), Some(estimate))
            }
        };
        let Some((all, &island)) = bundle.levels().zip(island) else { return Ok(None) };
        // No hop is longer than the range.
        let cost_a_unit = match site.radio().filter(|radio| radio.counts_hops) {
            Some(radio) => radio.range.map_or(0.0, |range| STEPS_PER_UNIT as f64 / range as f64),
            None => 1.0,
        };
        let least = |(stop, there): &(Position, Estimate)| {
            let round = |here: Estimate| {
                level.landmarks.lower_bound(here.of_any_path(), there.of_any_path())
            };
            estimate.map_or(0.0, round).max(at.distance(*stop)) * cost_a_unit
        };
        self.choice.bounds[which].clear();
        self.choice.bounds[which]
            .extend(stops.places[all.graph.stops_of(island)].iter().map(least));
        Ok(Some(island))
    }
}

struct Legs<'s, 'a> {
    navigator: &'a Navigator,
    levels: &'s mut LevelSearches<'a>,
    is_taut: bool,
}

impl Legs<'_, '_> {
    /// Makes `path` the route that takes the links of `chain`.
    fn join(
        &mut self,
        [mut from, to]: [End; 2],
        chain: &[Edge],
        path: &mut Path,
    ) -> Result<Trial, Error> {
        let (mut total, mut first) = (0.0, None);
        path.clear();
        for &Edge { step, weight, .. } in chain {
            let leg =
                self.append([from, End::Node(step.from)], path)?.ok_or(Error::InvalidGeometry)?;
            path.waypoints.last_mut().into_iter().for_each(|stop| stop.link = Some(step.link));
            path.length += step.cost();
            (total, first, from) = (total + leg + weight, first.or(Some(leg)), End::Node(step.to));
        }
        let last = self.append([from, to], path)?.ok_or(Error::InvalidGeometry)?;
        Ok(Trial { total: total + last, legs: [first.unwrap_or(last), last] })
    }

    /// Appends the route that takes no link, if there is one, and returns what it counts as.
    fn append(&mut self, ends: [End; 2], path: &mut Path) -> Result<Option<f64>, Error> {
        let navigator = self.navigator;
        let [from, to] = ends.map(|end| end.position(|node| navigator.position(node)));
        if from.1 != to.1 {
            return Ok(None);
        }
        let level = self.levels.of(from)?;
        let leg = match (
            ends.map(|end| end.try_map(|it| Some(navigator.own_number(it)))),
            self.is_taut,
        ) {
            ([Some(End::Node(a)), Some(End::Node(b))], false) => level.node_route(a, b),
            ([Some(End::Node(a)), Some(End::Node(b))], true) => level.taut_node_route(a, b),
            (_, false) => level.route(from, to),
            (_, true) => level.taut_route(from, to),
        };
        let Some(leg) = leg? else { return Ok(None) };
        let start = path.waypoints.len();
        path.waypoints.extend(leg.waypoints.iter().map(|waypoint| Waypoint {
            position: waypoint.position.on(from.1),
            node: waypoint.node.map(|node| navigator.number(from.1, node)),
            link: None,
        }));
        path.name_ends(start, ends);
        path.length += leg.length;
        let counts_hops = navigator.bundle.site().radio().is_some_and(|radio| radio.counts_hops);
        Ok(Some(if counts_hops { (leg.waypoints.len() - 1) as f64 } else { leg.length }))
    }
}
