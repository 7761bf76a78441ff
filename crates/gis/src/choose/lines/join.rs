//! Joining lines that meet end to end.

use std::collections::{HashMap, HashSet};

use super::Line;
use crate::plane::in_steps;
use crate::{Position, Role};

/// Joins open lines wherever just two of one kind end, and drops those that are drawn twice.
pub(super) fn joined(mut lines: Vec<Line>, is_in_lengths: bool) -> Vec<Line> {
    // In a plan, ends are the same if they are the same on the domain's grid.
    let key =
        |at: &Position| at.map(|it| if is_in_lengths { in_steps(it) } else { it.to_bits() as i64 });
    let kind = |line: &Line| (line.source.role == Role::Floor, line.source.width.to_bits());
    let mut seen = HashSet::new();
    lines.retain(|line| {
        let forth: Vec<_> = line.path.iter().map(key).collect();
        let back = forth.iter().rev().copied().collect();
        seen.insert((kind(line), forth.min(back)))
    });
    let end = |line: &Line, at: Option<&Position>| (kind(line), at.map(key));
    let mut ends: HashMap<_, Vec<usize>> = HashMap::new();
    for (number, line) in lines.iter().enumerate() {
        let both = [line.path.first(), line.path.last()].map(|at| end(line, at));
        if both[0] != both[1] {
            both.into_iter().for_each(|end| ends.entry(end).or_default().push(number));
        }
    }
    let mut loose: Vec<_> = lines.into_iter().map(Some).collect();
    let mut chains = Vec::new();
    for first in 0..loose.len() {
        let Some(mut chain) = loose[first].take() else { continue };
        let is_open = |chain: &Line| chain.path.first().map(key) != chain.path.last().map(key);
        // Onward from each end in turn.
        for _ in 0..2 {
            while is_open(&chain)
                && let Some(&[a, b]) = ends.get(&end(&chain, chain.path.last())).map(Vec::as_slice)
                && let Some(mut next) = loose[a].take().or_else(|| loose[b].take())
            {
                if next.path.first().map(key) != chain.path.last().map(key) {
                    next.path.reverse();
                }
                chain.path.extend(&next.path[1..]);
                chain.is_joined = true;
                // The least id does not depend on the order of the lines in the file.
                chain.source.id = chain.source.id.take().into_iter().chain(next.source.id).min();
            }
            chain.path.reverse();
        }
        if !is_open(&chain) {
            let last = chain.path.len() - 1;
            chain.path[last] = chain.path[0];
        }
        chains.push(chain);
    }
    chains
}
