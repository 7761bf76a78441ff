//! A search, and its routes.

use std::ffi::CString;
use std::mem::MaybeUninit;
use std::sync::Arc;

use domc_navigate::{Error, Navigator, Position, Waypoint};
use domc_tables::LevelId;

use crate::levels::Names;
use crate::status::{Failure, given, guard};
use crate::{Bundle, Point, Status};

/// The working memory for one thread's questions. A route allocates only while that grows.
pub struct Search {
    /// It borrows from `navigator`, and is declared first so that it is dropped first.
    pub(crate) inner: domc_navigate::Search<'static>,
    pub(crate) navigator: Arc<Navigator>,
    pub(crate) names: Arc<Names>,
    /// Those of the first and the second position of each question.
    pub(crate) levels: [LevelId; 2],
    pub(crate) last: LastPath,
    /// The name in the last hit.
    pub(crate) shape: CString,
}

#[derive(Default)]
pub(crate) struct LastPath {
    points: Vec<Point>,
    pub(crate) waypoints: Vec<Waypoint>,
}

/// A way in straight steps over the ground, and in steps by links. domc_path_waypoint tells which.
#[repr(C)]
pub struct Path {
    /// Both ends, and the corners between them. They belong to the search, and last until its next
    /// route or until it is freed.
    pub points: *const Point,
    /// How many points there are; 0 after a failure.
    pub count: usize,
    /// The length of all steps together, with the links' costs; infinity after a failure.
    pub length: f64,
}

/// Makes a search. On failure, `*search` is null.
#[unsafe(no_mangle)]
pub extern "C" fn domc_search_new(
    bundle: Option<&Bundle>,
    search: Option<&mut MaybeUninit<Option<Box<Search>>>>,
) -> Status {
    guard(|| {
        let search = given(search, "search")?.write(None);
        let Bundle { navigator, names } = given(bundle, "bundle")?;
        let (navigator, names) = (Arc::clone(navigator), Arc::clone(names));
        // SAFETY: the `Arc` keeps the navigator in place for longer than `inner`, which never leaves
        // this crate.
        let inner = unsafe { &*Arc::as_ptr(&navigator) }.search();
        *search = Some(Box::new(Search {
            inner,
            navigator,
            names,
            levels: [LevelId::MAIN; 2],
            last: LastPath::default(),
            shape: CString::default(),
        }));
        Ok(())
    })
}

/// Frees a search, unless it is null.
#[unsafe(no_mangle)]
pub extern "C" fn domc_search_free(search: Option<Box<Search>>) {
    guard(|| {
        drop(search);
        Ok(())
    });
}

/// Finds a route within the bundle's bound on stretch.
#[unsafe(no_mangle)]
pub extern "C" fn domc_route(
    search: Option<&mut Search>,
    from: Point,
    to: Point,
    path: Option<&mut MaybeUninit<Path>>,
) -> Status {
    guard(|| route(search, [from, to], false, path))
}

/// Finds that route and pulls it tight, so that it bends only round corners.
#[unsafe(no_mangle)]
pub extern "C" fn domc_taut_route(
    search: Option<&mut Search>,
    from: Point,
    to: Point,
    path: Option<&mut MaybeUninit<Path>>,
) -> Status {
    guard(|| route(search, [from, to], true, path))
}

/// Tells whether the straight line between two positions stays on the ground.
#[unsafe(no_mangle)]
pub extern "C" fn domc_sees(
    search: Option<&mut Search>,
    from: Point,
    to: Point,
    sees: Option<&mut MaybeUninit<bool>>,
) -> Status {
    guard(|| {
        let (Search { inner, levels, .. }, sees) = (given(search, "search")?, given(sees, "sees")?);
        let answer = inner.sees(position(from, levels[0])?, position(to, levels[1])?);
        sees.write(answer.map_err(|error| failure(inner, error))?);
        Ok(())
    })
}

/// Finds the route to the nearest of `count` goals, within the bundle's bound, and tells which goal that is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domc_route_to_nearest(
    search: Option<&mut Search>,
    from: Point,
    goals: *const Point,
    count: usize,
    goal: Option<&mut MaybeUninit<usize>>,
    path: Option<&mut MaybeUninit<Path>>,
) -> Status {
    guard(|| {
        let (path, goal) = (given(path, "path")?.write(Path::NONE), given(goal, "goal")?);
        let Search { inner, levels, last, .. } = given(search, "search")?;
        let from = position(from, levels[0])?;
        // SAFETY: the header's contract.
        let goals = (!goals.is_null()).then(|| unsafe { std::slice::from_raw_parts(goals, count) });
        let goals = given(goals, "goals")?
            .iter()
            .map(|&at| position(at, levels[1]))
            .collect::<Result<Vec<_>, _>>()?;
        match inner.route_to_nearest(from, &goals) {
            Ok(Some((index, found))) => {
                goal.write(index);
                *path = Path::of(found, last);
                Ok(())
            }
            Ok(None) => {
                Err(Status::DomcNoRoute.because(format_args!("no goal can be reached from {from}")))
            }
            Err(error) => Err(failure(inner, error)),
        }
    })
}

/// Finds the route to `to`, or if that cannot be reached, to the nearest place that can.
#[unsafe(no_mangle)]
pub extern "C" fn domc_partial_route(
    search: Option<&mut Search>,
    from: Point,
    to: Point,
    path: Option<&mut MaybeUninit<Path>>,
) -> Status {
    guard(|| {
        let path = given(path, "path")?.write(Path::NONE);
        let Search { inner, levels, last, .. } = given(search, "search")?;
        let (from, to) = (position(from, levels[0])?, position(to, levels[1])?);
        let found = inner.partial_route(from, to).map(|it| Path::of(it, last));
        *path = found.map_err(|error| failure(inner, error))?;
        Ok(())
    })
}

impl Path {
    const NONE: Self = Self { points: std::ptr::null(), count: 0, length: f64::INFINITY };

    fn of(found: &domc_navigate::Path, LastPath { points, waypoints }: &mut LastPath) -> Self {
        found.waypoints().clone_into(waypoints);
        points.clear();
        points.extend(found.waypoints().iter().map(|waypoint| Point::from(waypoint.position)));
        Self { points: points.as_ptr(), count: points.len(), length: found.length() }
    }
}

fn route(
    search: Option<&mut Search>,
    [from, to]: [Point; 2],
    is_taut: bool,
    path: Option<&mut MaybeUninit<Path>>,
) -> Result<(), Failure> {
    let path = given(path, "path")?.write(Path::NONE);
    let Search { inner, navigator, levels, last, .. } = given(search, "search")?;
    let (from, to) = (position(from, levels[0])?, position(to, levels[1])?);
    match if is_taut { inner.taut_route(from, to) } else { inner.route(from, to) } {
        Ok(Some(found)) => *path = Path::of(found, last),
        Ok(None) => {
            let site = navigator.bundle().site();
            let [from, to] = [from, to].map(|at| at.name(site));
            let cause = match site.links().len() {
                0 => format!("{from} and {to} are on different islands"),
                _ => format!("no open links lead from {from} to {to}"),
            };
            return Err(Status::DomcNoRoute.because(cause));
        }
        Err(error) => return Err(failure(inner, error)),
    }
    Ok(())
}

pub(crate) fn position(Point { x, y }: Point, level: LevelId) -> Result<Position, Failure> {
    Ok(Position::new(x, y).map_err(|error| Status::DomcBadArgument.because(error))?.on(level))
}

pub(crate) fn failure(search: &mut domc_navigate::Search, error: Error) -> Failure {
    let status = match error {
        Error::Blocked(_) | Error::OffFloor(_) | Error::EmptyLevel(_) => Status::DomcBlocked,
        Error::NoDevice(_) => Status::DomcBadArgument,
        _ => Status::DomcBadBundle,
    };
    status.because(search.explain(error))
}
