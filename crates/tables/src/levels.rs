//! A bundle with levels or links. It holds a whole bundle for each level, whose tables know of no link, and
//! the [`StopGraph`] above those. Its own site is theirs put together, and its own tables are those that
//! devices use, with every link open.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use crate::bundle::Shared;
use crate::site::{LevelsAndLinks, check_name};
use crate::{
    Boundary, Bundle, Invalid, LEVEL_LIMIT, LevelId, Network, NodeId, Site, StopGraph, Table,
};

/// One level of a bundle.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    pub name: String,
    /// The level alone, with numbers of its own.
    pub bundle: Shared<Bundle>,
    /// For each of those, the number in the whole site. They ascend.
    pub numbers: Vec<NodeId>,
}

/// All that a bundle of format version 3 holds besides its site and its tables.
#[doc(hidden)]
#[derive(Debug, PartialEq)]
pub struct Levels {
    pub levels: Vec<Level>,
    pub graph: StopGraph,
    /// For each number in the whole site, that on its level.
    own_numbers: Vec<NodeId>,
}

impl Levels {
    #[inline]
    pub fn own_number(&self, node: NodeId) -> NodeId {
        self.own_numbers[node.index()]
    }
}

impl Bundle {
    /// Puts levels together. `main` is the first, and the others and the links are in the order of their names.
    #[doc(hidden)]
    pub fn of_levels(
        mut levels: Vec<Level>,
        link_names: Vec<String>,
        graph: StopGraph,
        network: Shared<Network>,
    ) -> Result<Self, Invalid> {
        let level_names = Vec::from_iter(levels.iter().map(|level| level.name.clone()));
        check_names(&level_names, &link_names, &graph)?;
        let main = Shared::clone(&levels[0].bundle);
        let is_alike = |Level { bundle, .. }: &Level| {
            (bundle.scheme(), bundle.site().radio(), bundle.format_version())
                == (main.scheme(), main.site().radio(), 2)
        };
        Invalid::unless(levels.iter().all(is_alike), "the levels have different settings")?;
        let suits = link_names.is_empty() || main.scheme() == crate::Scheme::Runs;
        Invalid::unless(suits, "a site with links has another scheme than `runs`")?;
        let is_marked = |table: &Table| table.mark().is_some();
        Invalid::unless(network.tables().iter().all(is_marked), "the tables have no mark")?;

        let owners = owners(&mut levels, network.tables().len())?;
        let mut site = joined(&levels, &owners, &graph, network.tables().len())?;
        let mut useful_steps = Vec::from_iter(graph.edges().iter().map(|edge| edge.step));
        useful_steps.sort_unstable();
        let (of_nodes, own_numbers) =
            owners.iter().map(|owner| owner.unwrap_or((LevelId::MAIN, NodeId(0)))).unzip();
        let steps = graph.steps().to_vec();
        site.above =
            LevelsAndLinks { level_names, levels: of_nodes, link_names, steps, useful_steps };
        let bound = levels.iter().map(|it| it.bundle.stretch_bound()).fold(1.0, f64::max);
        let mut bundle = Self::checked(main.scheme(), main.epsilon(), bound, site, network)?;
        bundle.levels = Some(Shared::new(Levels { levels, graph, own_numbers }));
        Ok(bundle)
    }

    /// Nothing before format version 3.
    #[doc(hidden)]
    pub fn levels(&self) -> Option<&Levels> {
        self.levels.as_deref()
    }
}

fn check_names(levels: &[String], links: &[String], graph: &StopGraph) -> Result<(), Invalid> {
    levels.iter().chain(links).try_for_each(|name| check_name(name))?;
    let ascend = |names: &[String]| names.is_sorted_by(|a, b| a < b);
    let are_levels = levels.split_first().is_some_and(|(main, others)| {
        main == LevelId::MAIN_NAME && ascend(others) && !others.contains(main)
    });
    Invalid::unless(are_levels && levels.len() <= LEVEL_LIMIT, "the levels are out of order")?;
    let are_named = graph.steps().iter().all(|step| step.link.index() < links.len());
    Invalid::unless(ascend(links) && are_named, "the links are out of order")
}

/// The level that has a number, and what the number is there.
type Owner = Option<(LevelId, NodeId)>;

/// The owner of each of `count` numbers. The corners that have no table are given numbers after those.
fn owners(levels: &mut [Level], count: usize) -> Result<Vec<Owner>, Invalid> {
    let mut owners = alloc::vec![None; count];
    for (level, Level { bundle, numbers, .. }) in (0..).map(LevelId).zip(levels) {
        let site = bundle.site();
        let mut take = |(own, number): (u32, &NodeId)| {
            number.index() < count && owners[number.index()].replace((level, NodeId(own))).is_none()
        };
        let fit = numbers.len() == site.node_count() && numbers.is_sorted();
        Invalid::unless(fit && (0..).zip(&*numbers).all(&mut take), "a level's numbers are taken")?;
        for corner in site.node_count()..site.positions.len() {
            numbers.push(NodeId(owners.len() as u32));
            owners.push(Some((level, NodeId(corner as u32))));
        }
    }
    Ok(owners)
}

/// The sites of all levels as one.
fn joined(
    levels: &[Level],
    owners: &[Owner],
    graph: &StopGraph,
    count: usize,
) -> Result<Site, Invalid> {
    let site = |level: LevelId| levels[level.index()].bundle.site();
    let (mut shapes, mut boundary) = (Vec::new(), Boundary::default());
    for Level { bundle, numbers, .. } in levels {
        let (site, number) = (bundle.site(), |node: NodeId| numbers[node.index()]);
        let all = |nodes: &[NodeId]| Vec::from_iter(nodes.iter().copied().map(number));
        shapes.extend(site.shapes.iter().map(|shape| shape.renumbered(number)));
        boundary.rings.extend(site.rings().into_iter().flatten().map(all));
        boundary.spare.extend(all(site.spare_numbers()));
        boundary.radio = site.radio();
    }
    boundary.spare.sort_unstable();
    // The island of each node on its own level.
    let parts = owners[..count].iter().map(|owner| {
        owner.filter(|&(level, own)| site(level).has(own)).map(|it| (it.0, site(it.0).island(it.1)))
    });
    let parts = Vec::from_iter(parts);
    let unused = (0..).map(NodeId).zip(&parts).filter(|it| it.1.is_none());
    boundary.unused = unused.map(|it| it.0).collect();
    boundary.islands = islands(&parts, graph)?;
    let position = |owner: &Owner| owner.map_or([0; 2], |it| site(it.0).grid_position(it.1));
    Site::on_ground(owners.iter().map(position).collect(), shapes, boundary)
}

/// The island of each node, when links have joined the `parts` that the nodes are on.
fn islands(parts: &[Option<(LevelId, usize)>], graph: &StopGraph) -> Result<Vec<u32>, Invalid> {
    let all = Vec::from_iter(BTreeSet::from_iter(parts.iter().flatten().copied()));
    let part = |node: NodeId| all.binary_search(parts.get(node.index())?.as_ref()?).ok();
    let mut taken = BTreeSet::new();
    let are_islands = graph.islands().iter().all(|island| {
        let first = part(island.nodes[0]);
        first.is_some_and(|it| taken.insert(it)) && island.nodes.iter().all(|&it| part(it) == first)
    });
    Invalid::unless(are_islands, "the stops do not fit the islands")?;

    // Each part points to an earlier one that it is joined with, or to itself.
    let mut earlier = Vec::from_iter(0..all.len());
    for step in graph.steps() {
        let [a, b] = [step.from, step.to].map(|node| {
            let mut at = part(node).unwrap_or_default();
            while earlier[at] != at {
                earlier[at] = earlier[earlier[at]];
                at = earlier[at];
            }
            at
        });
        earlier[a.max(b)] = a.min(b);
    }
    let (mut islands, mut count) = (Vec::with_capacity(all.len()), 0);
    for (at, &before) in earlier.iter().enumerate() {
        islands.push(if before == at { count } else { islands[before] });
        count += u32::from(before == at);
    }
    Ok((0..parts.len() as u32).map(|it| part(NodeId(it)).map_or(0, |it| islands[it])).collect())
}
