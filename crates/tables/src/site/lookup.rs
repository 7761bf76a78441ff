//! From a name as users type it to its node.

use alloc::format;
use alloc::string::{String, ToString};

use super::{Shape, Site};
use crate::{LookupError, NodeId};

impl Site {
    /// The node that a text such as `gateway`, `tower[3]`, `shelf[2][3]` or `hall[0]+tank[5]` names.
    pub fn node(&self, text: &str) -> Result<NodeId, LookupError> {
        let node = self.node_or_corner(text)?;
        if self.has(node) { Ok(node) } else { Err(LookupError::NotADevice(text.trim().into())) }
    }

    /// The nodes that have the same name in `shapes` and here, in that order.
    #[doc(hidden)]
    pub fn match_by_name<'a>(
        &self,
        shapes: impl IntoIterator<Item = &'a Shape>,
    ) -> impl Iterator<Item = [NodeId; 2]> {
        let pairs = shapes.into_iter().filter_map(|new| Some((new, self.shape(&new.name)?)));
        let pairs = pairs.filter(|(new, old)| new.is_one_node() == old.is_one_node());
        let vertices = pairs.flat_map(|(new, old)| new.vertices.iter().zip(&old.vertices));
        vertices.filter_map(|(&new, &old)| Some([new?, old.filter(|&old| self.has(old))?]))
    }

    fn node_or_corner(&self, text: &str) -> Result<NodeId, LookupError> {
        let tidy = without_padding(text);
        let whole = self.shape(&tidy).or_else(|| self.shape(&other_way_round(&tidy)?));
        let (shape, vertex) = match (whole, split_index(&tidy)) {
            (Some(shape), _) => (shape, None),
            (None, Some((name, vertex))) => match self.shape(name) {
                Some(shape) => (shape, Some(vertex)),
                None => return Err(self.unknown(text, name)),
            },
            (None, None) => return Err(self.unknown(text, &tidy)),
        };
        match vertex.map(|vertex| (vertex, shape.vertices.get(vertex))) {
            None if shape.is_one_node() => Ok(shape.nodes[0]),
            Some(_) if shape.is_one_node() => Err(LookupError::IndexedPoint(shape.name.clone())),
            Some((_, Some(&Some(node)))) => Ok(node),
            Some((vertex, Some(None))) => {
                Err(LookupError::NotACorner(format!("{}[{vertex}]", shape.name)))
            }
            _ => Err(LookupError::NoSuchVertex {
                obstacle: shape.name.clone(),
                vertices: shape.vertices.len(),
            }),
        }
    }

    fn shape(&self, name: &str) -> Option<&Shape> {
        let found = self.shapes.binary_search_by(|shape| shape.name.as_str().cmp(name));
        found.ok().map(|index| &self.shapes[index])
    }

    /// Why `name`, which is `text` without any vertex number, names nothing.
    fn unknown(&self, text: &str, name: &str) -> LookupError {
        let root = name.split('[').next().unwrap_or_default();
        let is_copy = |other: &&str| other.strip_prefix(root).is_some_and(|it| it.starts_with('['));
        match self.names().filter(is_copy).max_by_key(|copy| (copy.len(), *copy)) {
            _ if text.contains('+') && self.ground.is_some() => {
                LookupError::NotACorner(text.trim().to_string())
            }
            Some(last) => LookupError::NoSuchCopy { name: root.into(), last: last.into() },
            None if root == name => LookupError::UnknownName(name.to_string()),
            None => LookupError::Malformed(text.to_string()),
        }
    }
}

/// `text` without the spaces at its ends and round its signs.
fn without_padding(text: &str) -> String {
    let pieces = text.split_inclusive(['[', ']', '+']);
    pieces
        .flat_map(|piece| {
            let word = piece.trim_end_matches(['[', ']', '+']);
            [word.trim(), &piece[word.len()..]]
        })
        .collect()
}

/// `b[1]+a[0]` for `a[0]+b[1]`: two edges cross at the same place in either order.
fn other_way_round(name: &str) -> Option<String> {
    let (first, rest) = name.split_once('+')?;
    let (second, number) = rest.split_at(rest.find('+').unwrap_or(rest.len()));
    Some(format!("{second}+{first}{number}"))
}

/// `shelf[2]` and 3 for `shelf[2][3]`.
fn split_index(text: &str) -> Option<(&str, usize)> {
    let (name, index) = text.strip_suffix(']')?.rsplit_once('[')?;
    Some((name, index.parse().ok()?))
}
