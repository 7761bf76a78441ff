//! Which islands the links join, and which way.

use std::collections::{HashMap, HashSet};

use crate::{Model, Node, OnLevel};

/// A level, and one of its islands.
pub(crate) type Island = (usize, usize);

pub(crate) struct Connections {
    /// The islands that each leads to, each with the link that does.
    onward: HashMap<Island, Vec<(Island, usize)>>,
    /// The least island that each is joined with, by links in either direction.
    groups: HashMap<Island, Island>,
}

impl Model {
    /// In a radio network it is that of its radio links, where only devices have one.
    pub(crate) fn island_of_routes(&self, node: Node) -> Option<Island> {
        let level = self.level_of(node);
        match self.params.radio().filter(|radio| radio.needs_devices()) {
            Some(_) => Some((level, self.on(level).devices()?.island(self.device(node)?))),
            None => Some((level, self.island(node)?)),
        }
    }

    /// How many islands there are on all levels, where those that links join count as one. `None` if an error
    /// stands in the way.
    pub fn island_count(&self) -> Option<usize> {
        let is_counted = |level: &OnLevel| {
            self.levels.len() == 1 || level.devices().is_none_or(|it| it.node_count() > 0)
        };
        let counts =
            self.each_level().filter(is_counted).map(|it| Some(it.devices()?.island_count()));
        let joined =
            Connections::new(self).groups.iter().filter(|(island, group)| island != group).count();
        Some((counts.sum::<Option<usize>>()? - joined).max(1))
    }
}

impl Connections {
    pub(crate) fn new(model: &Model) -> Self {
        let (mut onward, mut beside) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for (index, link) in model.declared_links.iter().enumerate() {
            for (ends, _) in link.steps() {
                let [Some(from), Some(to)] = ends.map(|end| model.island_of_routes(end)) else {
                    continue;
                };
                onward.entry(from).or_default().push((to, index));
                [[from, to], [to, from]]
                    .into_iter()
                    .for_each(|[a, b]| beside.entry(a).or_default().push(b));
            }
        }
        let (mut islands, mut groups) = (Vec::from_iter(beside.keys().copied()), HashMap::new());
        islands.sort_unstable();
        for first in islands {
            let mut open = vec![first];
            while let Some(island) = open.pop() {
                groups.entry(island).or_insert_with(|| {
                    open.extend(&beside[&island]);
                    first
                });
            }
        }
        Self { onward, groups }
    }

    pub(crate) fn group(&self, island: Island) -> Island {
        self.groups.get(&island).copied().unwrap_or(island)
    }

    /// Whether all devices on a level are joined.
    pub(crate) fn is_whole(&self, level: OnLevel) -> bool {
        let mut islands = 1..level.devices().map_or(1, |devices| devices.island_count());
        islands.all(|island| self.group((level.index, island)) == self.group((level.index, 0)))
    }

    /// Whether links other than the `closed` ones lead from one island to the other.
    pub(crate) fn leads(&self, [from, to]: [Island; 2], closed: &[usize]) -> bool {
        let (mut reached, mut open) = (HashSet::from([from]), vec![from]);
        while let Some(island) = open.pop().filter(|_| !reached.contains(&to)) {
            let steps = self.onward.get(&island).into_iter().flatten();
            open.extend(
                steps.filter(|it| !closed.contains(&it.1) && reached.insert(it.0)).map(|it| it.0),
            );
        }
        reached.contains(&to)
    }
}
