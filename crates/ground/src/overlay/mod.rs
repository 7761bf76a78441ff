//! The exact boundary of the ground that a figure describes.
//!
//! `contacts` finds the edges that meet. `pieces` walks along each edge with the `winding` numbers on
//! its two sides, and keeps the stretches that have ground on the left alone. `rings` joins those.

mod contacts;
mod crossing;
mod pieces;
mod rings;
mod winding;

pub(crate) use self::contacts::Contacts;
pub(crate) use self::crossing::FinePoint;
pub(crate) use self::rings::ExactCorner;
pub(crate) use self::winding::winding_near;
use crate::boxes::Boxes;

/// The rings of the boundary, with the ground on their left. They may touch, but do not cross.
pub(crate) fn boundary(boxes: &Boxes, contacts: &Contacts) -> Vec<Vec<ExactCorner>> {
    rings::join(&boxes.figure, &pieces::pieces(boxes, contacts))
}
