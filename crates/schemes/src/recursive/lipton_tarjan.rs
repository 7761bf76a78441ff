//! Lipton and Tarjan's planar separator: two thin breadth-first levels and, if what lies between
//! them is still too large, one cycle of the breadth-first tree.
//!
//! The cycle is found without triangulating. On a walk round the tree, the other edges open and
//! close like brackets, and any balanced stretch of that walk is enclosed by two tree paths.

use std::cmp::Reverse;
use std::ops::Range;

/// Where a separation puts a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    A,
    Separator,
    B,
}

/// Splits a planar graph of m vertices so that no edge joins `A` and `B`, each of those has at most
/// 2m/3 vertices, and the separator has at most √(8m).
///
/// `neighbours` lists each vertex's neighbours in counterclockwise order. The graph may be
/// disconnected, and may have loops, and parallel edges that are adjacent in that order.
pub(super) fn separate(neighbours: &[Vec<usize>]) -> Vec<Part> {
    let graph = simplified(neighbours);
    let capacity = 2 * graph.len() / 3;
    let mut cut = vec![false; graph.len()];
    if let Some(large) = components(&graph, &cut).iter().find(|found| found.len() > capacity) {
        for vertex in Tree::breadth_first(&graph, large[0]).separator(&graph, capacity) {
            cut[vertex] = true;
        }
    }
    share_out(&graph, &cut, capacity)
}

/// The graph without loops and repeated edges.
fn simplified(neighbours: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut last_seen_from = vec![usize::MAX; neighbours.len()];
    let rotation = |(vertex, around): (usize, &Vec<usize>)| {
        last_seen_from[vertex] = vertex;
        let is_new = |&next: &usize| std::mem::replace(&mut last_seen_from[next], vertex) != vertex;
        around.iter().copied().filter(is_new).collect()
    };
    neighbours.iter().enumerate().map(rotation).collect()
}

/// The connected pieces that remain without the cut vertices.
fn components(graph: &[Vec<usize>], cut: &[bool]) -> Vec<Vec<usize>> {
    let mut taken = cut.to_vec();
    let mut found = Vec::new();
    for start in 0..graph.len() {
        let (mut members, mut pending) = (Vec::new(), vec![start]);
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut taken[vertex], true) {
                members.push(vertex);
                pending.extend(&graph[vertex]);
            }
        }
        if !members.is_empty() {
            found.push(members);
        }
    }
    found
}

/// Gives each piece, largest first, to the smaller side, which fills neither beyond two thirds.
/// Then gives away the cut vertices that keep nothing apart.
fn share_out(graph: &[Vec<usize>], cut: &[bool], capacity: usize) -> Vec<Part> {
    let mut parts = vec![Part::Separator; graph.len()];
    let mut sides = [(0, Part::A), (0, Part::B)];
    let mut pieces = components(graph, cut);
    pieces.sort_by_key(|piece| Reverse(piece.len()));
    for piece in pieces {
        piece.iter().for_each(|&vertex| parts[vertex] = sides[0].1);
        sides[0].0 += piece.len();
        sides.sort_by_key(|&(size, _)| size);
    }
    for vertex in (0..graph.len()).filter(|&vertex| cut[vertex]) {
        let borders = |part| graph[vertex].iter().any(|&next| parts[next] == part);
        if let Some(side) = (0..2).find(|&k| sides[k].0 < capacity && !borders(sides[1 - k].1)) {
            parts[vertex] = sides[side].1;
            sides[side].0 += 1;
            sides.sort_by_key(|&(size, _)| size);
        }
    }
    parts
}

/// A breadth-first tree of one component.
struct Tree {
    root: usize,
    parent: Vec<Option<usize>>,
    depth: Vec<usize>,
    /// The root is on level 1. The first and last levels are empty, so either may be cut for free.
    levels: Vec<Vec<usize>>,
}

/// A place on the walk round a tree: an arrival at a vertex, or one end of an edge outside the tree.
struct TourStep {
    vertex: usize,
    /// Where the edge that opens here closes; for any other step, its own place.
    end: usize,
    is_arrival: bool,
}

impl Tree {
    fn breadth_first(graph: &[Vec<usize>], root: usize) -> Self {
        let (mut parent, mut depth) = (vec![None; graph.len()], vec![0; graph.len()]);
        let mut levels = vec![Vec::new(), vec![root]];
        depth[root] = 1;
        while let Some(level) = levels.last().filter(|level| !level.is_empty()) {
            let mut below = Vec::new();
            for &vertex in level {
                for &next in &graph[vertex] {
                    if depth[next] == 0 {
                        (parent[next], depth[next]) = (Some(vertex), levels.len());
                        below.push(next);
                    }
                }
            }
            levels.push(below);
        }
        Self { root, parent, depth, levels }
    }

    /// Vertices, perhaps repeated, without which no piece is larger than `capacity`.
    fn separator(&self, graph: &[Vec<usize>], capacity: usize) -> Vec<usize> {
        let width = |level: usize| self.levels[level].len();
        let population = |levels: Range<usize>| levels.map(width).sum::<usize>();
        let total = population(0..self.levels.len());
        let (mut median, mut reached) = (0, 0);
        while 2 * reached < total {
            median += 1;
            reached += width(median);
        }
        // A cycle takes at most two vertices from each level that it passes.
        let cost = |&level: &usize| width(level) + 2 * level.abs_diff(median);
        let top = (0..=median).min_by_key(cost).unwrap_or(median);
        let bottom = (median + 1..self.levels.len()).min_by_key(cost).unwrap_or(median);
        let mut separator = [&self.levels[top][..], &self.levels[bottom]].concat();
        let between = top + 1..bottom;
        if population(between.clone()) > capacity {
            let is_between = |vertex: usize| between.contains(&self.depth[vertex]);
            let ends = balanced_stretch(&self.walk_round(graph), is_between);
            separator.extend(self.path(ends).into_iter().filter(|&vertex| is_between(vertex)));
        }
        if width(median) <= separator.len() { self.levels[median].clone() } else { separator }
    }

    fn walk_round(&self, graph: &[Vec<usize>]) -> Vec<TourStep> {
        let onward = |vertex: usize| {
            let around = &graph[vertex];
            let back = around.iter().position(|&next| Some(next) == self.parent[vertex]);
            let (before, after) =
                back.map_or((&[][..], &around[..]), |k| (&around[..k], &around[k + 1..]));
            (vertex, after.iter().chain(before))
        };
        let mut steps = vec![TourStep { vertex: self.root, end: 0, is_arrival: true }];
        let mut open: Vec<(usize, [usize; 2])> = Vec::new();
        let mut trail = vec![onward(self.root)];
        while let Some((vertex, rest)) = trail.last_mut() {
            let (vertex, place) = (*vertex, steps.len());
            let Some(&next) = rest.next() else {
                trail.pop();
                continue;
            };
            let is_arrival = self.parent[next] == Some(vertex);
            steps.push(TourStep {
                vertex: if is_arrival { next } else { vertex },
                end: place,
                is_arrival,
            });
            if is_arrival {
                trail.push(onward(next));
            } else if let Some((start, _)) = open.pop_if(|(_, edge)| *edge == [next, vertex]) {
                steps[start].end = place;
            } else {
                open.push((place, [vertex, next]));
            }
        }
        steps
    }

    /// The tree's path between two vertices, in no particular order.
    fn path(&self, mut ends: [usize; 2]) -> Vec<usize> {
        let mut path = Vec::new();
        loop {
            ends.sort_by_key(|&end| self.depth[end]);
            path.push(ends[1]);
            match self.parent[ends[1]] {
                Some(parent) if ends[0] != ends[1] => ends[1] = parent,
                _ => return path,
            }
        }
    }
}

/// The vertices at the ends of a stretch of the walk that no edge leaves, and that has at most two
/// thirds of the counted vertices strictly inside it and at most two thirds outside.
fn balanced_stretch(steps: &[TourStep], counts: impl Fn(usize) -> bool) -> [usize; 2] {
    let mut before = vec![0];
    for (place, step) in steps.iter().enumerate() {
        before.push(before[place] + usize::from(step.is_arrival && counts(step.vertex)));
    }
    let total = before[steps.len()];
    let thrice = |first: usize, last: usize| 3 * (before[last + 1] - before[first]);
    let (mut start, mut place) = (0, 0);
    loop {
        let end = steps[place].end;
        if end > place && thrice(place, end) > 2 * total {
            place += 1;
            start = place;
        } else if let Some(first) = [place, start].into_iter().find(|&k| thrice(k, end) >= total) {
            return [steps[first].vertex, steps[end].vertex];
        } else {
            place = end + 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    type Graph = Vec<Vec<usize>>;

    /// Checks every promise, and returns the separator's size.
    fn check(graph: &Graph) -> usize {
        let parts = separate(graph);
        let size = |part| parts.iter().filter(|&&found| found == part).count();
        for (vertex, around) in graph.iter().enumerate() {
            assert!(around.iter().all(|&next| [parts[vertex], parts[next]] != [Part::A, Part::B]));
        }
        assert!(3 * size(Part::A).max(size(Part::B)) <= 2 * graph.len(), "unbalanced: {graph:?}");
        assert!(size(Part::Separator).pow(2) <= 8 * graph.len(), "too large: {graph:?}");
        size(Part::Separator)
    }

    fn below(seed: &mut u64, limit: usize) -> usize {
        *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (*seed >> 33) as usize % limit
    }

    /// Rings round a hub, which is vertex 0. One ring makes a wheel.
    fn web(rings: usize, spokes: usize) -> Graph {
        let at = |ring: usize, spoke: usize| 1 + ring * spokes + spoke % spokes;
        let around = |vertex: usize| {
            let (ring, spoke) = (vertex / spokes, vertex % spokes);
            let inward = if ring == 0 { 0 } else { at(ring - 1, spoke) };
            let outward = (ring + 1 < rings).then(|| at(ring + 1, spoke));
            [at(ring, spoke + 1), inward, at(ring, spoke + spokes - 1)].into_iter().chain(outward)
        };
        let mut graph = vec![(1..=spokes).collect()];
        graph.extend((0..rings * spokes).map(|vertex| around(vertex).collect::<Vec<_>>()));
        graph
    }

    fn grid(width: usize, height: usize) -> Graph {
        let around = |vertex: usize| {
            let step = |quarter: u8| {
                let (dy, dx) = (f64::from(quarter) * TAU / 4.0).sin_cos();
                let x = (vertex % width).checked_add_signed(dx.round() as isize)?;
                let y = (vertex / width).checked_add_signed(dy.round() as isize)?;
                (x < width && y < height).then_some(y * width + x)
            };
            (0..4).filter_map(step).collect()
        };
        (0..width * height).map(around).collect()
    }

    /// A triangulation grown by putting each new vertex in a random face.
    fn stacked(vertices: usize, seed: &mut u64) -> Graph {
        let mut graph = vec![vec![1, 2], vec![2, 0], vec![0, 1]];
        let mut faces = vec![[0, 1, 2], [2, 1, 0]];
        for new in 3..vertices {
            let [a, b, c] = faces.swap_remove(below(seed, faces.len()));
            for [corner, next] in [[a, b], [b, c], [c, a]] {
                let place = graph[corner].iter().position(|&found| found == next).unwrap();
                graph[corner].insert(place + 1, new);
                faces.push([corner, next, new]);
            }
            graph.push(vec![a, b, c]);
        }
        graph
    }

    /// Repeats each edge as often as `copies` says, and starts each rotation anywhere.
    fn with_copies(graph: &Graph, seed: &mut u64, copies: &[usize]) -> Graph {
        let salt = below(seed, 1 << 20);
        let rotation = |(vertex, around): (usize, &Vec<usize>)| {
            let repeated = |&next: &usize| {
                let mut edge = ((vertex + salt) * (next + salt)) as u64;
                vec![next; copies[below(&mut edge, copies.len())]]
            };
            let mut around: Vec<_> = around.iter().flat_map(repeated).collect();
            let start = below(seed, around.len() + 1);
            around.rotate_left(start);
            around
        };
        graph.iter().enumerate().map(rotation).collect()
    }

    fn union(first: &Graph, second: &Graph) -> Graph {
        let shifted = |around: &Vec<usize>| around.iter().map(|next| next + first.len()).collect();
        first.iter().cloned().chain(second.iter().map(shifted)).collect()
    }

    #[test]
    fn grids_wheels_cylinders_and_nested_triangles_are_separated() {
        for first in [0, 1, 2, 3, 4, 7, 20, 60] {
            for second in [3, 4, 5, 9, 30, 200] {
                check(&grid(first, second));
                check(&web(first + 1, second));
                let mut cylinder = web(first + 1, second);
                cylinder.iter_mut().for_each(|around| around.retain(|&next| next != 0));
                cylinder[0].clear();
                check(&cylinder);
            }
        }
        assert_eq!(check(&web(1, 1000)), 3);
    }

    #[test]
    fn trees_and_tiny_graphs_are_separated() {
        assert_eq!(check(&vec![vec![]; 1]), 1);
        assert_eq!(check(&vec![vec![]; 9]), 0);
        assert_eq!(check(&vec![vec![0, 1, 1, 0], vec![0, 0]]), 1);
        assert_eq!(check(&grid(1, 100_000)), 1);
        for fan in [2, 3, 10, 999] {
            let mut tree = vec![vec![]; 1000];
            for child in 1..1000 {
                tree[child].push((child - 1) / fan);
                tree[(child - 1) / fan].push(child);
            }
            check(&tree);
        }
    }

    #[test]
    fn random_graphs_with_parallel_edges_and_their_unions_are_separated() {
        let seed = &mut 1;
        for round in 0..400 {
            let full = match round % 3 {
                0 => web(1 + below(seed, 4), 3 + below(seed, 100)),
                _ => stacked(3 + below(seed, 2 * round + 1), seed),
            };
            let thinned = with_copies(&full, seed, &[0, 1, 1, 2, 3][..2 + round % 4]);
            check(&full);
            check(&thinned);
            check(&union(&grid(3, below(seed, 40)), &thinned));
            assert_eq!(check(&union(&full, &thinned)), 0);
        }
    }
}
