//! From any figure to rings on the grid that are simple and apart.

use crate::boxes::Boxes;
use crate::figure::Figure;
use crate::overlay::{Contacts, boundary, winding_near};
use crate::rounding::round;
use crate::snap::{Owner, Snaps};
use crate::{GroundError, weld};

/// One or two rounds are usual. The hulls that rounding lays grow with every fourth, until they
/// swallow whatever knot of crossings is left.
const MOST_ROUNDS: u32 = 64;

/// The boundary of the figure's ground. Each round can only shrink that ground, by a few steps.
///
/// `owners` tells of each declared edge, or is empty if nothing is to snap. If the figure
/// `may_be_settled` and does turn out to be its own boundary, it is returned as it is, with `true`.
pub(crate) fn settle(
    figure: Figure,
    owners: &[Owner],
    mut may_be_settled: bool,
) -> Result<(Boxes, bool), GroundError> {
    let (mut boxes, mut snaps) = (Boxes::new(figure), Snaps::default());
    let mut contacts = Contacts::find(&boxes, |a, b| {
        let is_welded = |a, b| weld::weld(&boxes.figure, a, b).is_some();
        may_be_settled = may_be_settled && !is_welded(a, b) && !is_welded(b, a);
        if !owners.is_empty() {
            snaps.consider(&boxes.figure, owners, a, b);
            snaps.consider(&boxes.figure, owners, b, a);
        }
    })?;
    if let Some(snapped) = snaps.apply(&boxes.figure) {
        boxes = Boxes::new(snapped);
        contacts = Contacts::find(&boxes, |_, _| ())?;
    } else if may_be_settled && contacts.any().is_none() && has_only_boundary(&boxes) {
        return Ok((boxes, true));
    }
    let mut boxes = Boxes::new(round(&boxes.figure, &boundary(&boxes, &contacts), 0));
    for rounds in 1.. {
        let mut welds = Vec::new();
        let mut contacts = Contacts::find(&boxes, |a, b| {
            welds.extend(weld::weld(&boxes.figure, a, b));
            welds.extend(weld::weld(&boxes.figure, b, a));
        })?;
        let trouble = contacts.any().or(welds.first().map(|weld| weld.0));
        let near = trouble.map(|edge| boxes.figure.edges[edge as usize].from);
        if let Some(near) = near.filter(|_| rounds >= MOST_ROUNDS) {
            return Err(GroundError::TooManyCrossings { near });
        }
        if near.is_none() && has_only_boundary(&boxes) {
            break;
        }
        if !welds.is_empty() {
            let in_place = |edge: u32| boxes.figure.edges[edge as usize].from;
            boxes = Boxes::new(weld::apply(&boxes.figure, welds, in_place));
            contacts = Contacts::find(&boxes, |_, _| ())?;
        }
        let rings = boundary(&boxes, &contacts);

        boxes = Boxes::new(round(&boxes.figure, &rings, (1 << (rounds / 4)) - 1));
    }
    Ok((boxes, false))
}

/// A ring that touches nothing can still have been swallowed whole.
fn has_only_boundary(boxes: &Boxes) -> bool {
    let figure = &boxes.figure;
    figure.rings.iter().map(|ring| &figure.ring(ring)[0]).all(|edge| {
        winding_near(boxes, edge.from, edge.direction()).map(|it| figure.is_ground(it))
            == [true, false]
    })
}
