//! Questions whose answer is a place.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;

use crate::search::{failure, position};
use crate::status::{given, guard};
use crate::{Point, Search, Status};

/// Where a straight line leaves the ground.
#[repr(C)]
pub struct Hit {
    /// Whether it does. If not, `position` is the line's end, `normal` is zero and `shape` is empty.
    pub is_hit: bool,
    /// The place, which is on the ground.
    pub position: Point,
    /// The unit vector from the edge that it has hit into the ground.
    pub normal: Point,
    /// The name of the wall, the obstacle or the floor, in UTF-8. It lasts until the search's next ray.
    pub shape: *const c_char,
}

/// Gives the position itself if it is on the ground, and else the nearest that is. A position within the
/// clearance never moves through a wall, so there may be none.
#[unsafe(no_mangle)]
pub extern "C" fn domc_nearest_ground(
    search: Option<&mut Search>,
    at: Point,
    nearest: Option<&mut MaybeUninit<Point>>,
) -> Status {
    guard(|| {
        let (Search { inner, levels, .. }, nearest) =
            (given(search, "search")?, given(nearest, "nearest")?);
        let nearest = nearest.write(at);
        let found = inner.snap([position(at, levels[0])?; 2], f64::INFINITY);
        *nearest = found.map_err(|error| failure(inner, error))?[0].into();
        Ok(())
    })
}

/// Moves each end of a route that is blocked to ground `within` that distance, and if it can, to ground that
/// the other end reaches. On failure, neither moves.
#[unsafe(no_mangle)]
pub extern "C" fn domc_snap(
    search: Option<&mut Search>,
    from: Option<&mut Point>,
    to: Option<&mut Point>,
    within: f64,
) -> Status {
    guard(|| {
        let (Search { inner, levels, .. }, from, to) =
            (given(search, "search")?, given(from, "from")?, given(to, "to")?);
        if within.is_nan() || within < 0.0 {
            return Err(Status::DomcBadArgument.because("`within` is no distance"));
        }
        let found = inner.snap([position(*from, levels[0])?, position(*to, levels[1])?], within);
        [*from, *to] = found.map_err(|error| failure(inner, error))?.map(Point::from);
        Ok(())
    })
}

/// Follows the straight line from a position on the ground towards any other, until it leaves the ground.
#[unsafe(no_mangle)]
pub extern "C" fn domc_raycast(
    search: Option<&mut Search>,
    from: Point,
    to: Point,
    hit: Option<&mut MaybeUninit<Hit>>,
) -> Status {
    guard(|| {
        let none =
            Hit { is_hit: false, position: to, normal: Point::default(), shape: c"".as_ptr() };
        let hit = given(hit, "hit")?.write(none);
        let Search { inner, navigator, shape, levels, .. } = given(search, "search")?;
        let found = inner.raycast(position(from, levels[0])?, position(to, levels[0])?);
        if let Some(found) = found.map_err(|error| failure(inner, error))? {
            *shape = CString::new(navigator.shape_of(&found)).unwrap_or_default();
            let normal = Point { x: found.normal[0], y: found.normal[1] };
            *hit = Hit {
                is_hit: true,
                position: found.position.into(),
                normal,
                shape: shape.as_ptr(),
            };
        }
        Ok(())
    })
}

/// Writes `count` random positions, uniform by area, on the search's first level. Unless `reachable_from` is null, they are on its island.
/// A seed always gives the same ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domc_random_positions(
    search: Option<&mut Search>,
    reachable_from: Option<&Point>,
    seed: u64,
    positions: *mut Point,
    count: usize,
) -> Status {
    guard(|| {
        let Search { inner, navigator, levels, .. } = given(search, "search")?;
        let start = reachable_from.map(|&at| position(at, levels[0])).transpose()?;
        given((!positions.is_null()).then_some(()), "positions")?;
        let all = navigator
            .random_positions_on(levels[0], start, seed)
            .map_err(|error| failure(inner, error))?;
        // SAFETY: the header's contract.
        all.take(count)
            .enumerate()
            .for_each(|(k, at)| unsafe { positions.add(k).write(at.into()) });
        Ok(())
    })
}
