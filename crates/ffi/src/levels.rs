//! Levels and links, which C knows by their names.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;

use domc_tables::{LevelId, LinkId, Site};

use crate::status::{Failure, given, guard, string, utf8};
use crate::{Bundle, Point, Search, Status};

/// A point of a path, with its level and its link. The names are UTF-8, and last as long as the search.
#[repr(C)]
pub struct Waypoint {
    /// Where it is.
    pub position: Point,
    /// The name of its level.
    pub level: *const c_char,
    /// The name of the link that the path takes from here to the next point, or null.
    pub link: *const c_char,
}

/// By their numbers.
pub(crate) struct Names {
    levels: Vec<CString>,
    links: Vec<CString>,
}

impl Names {
    pub(crate) fn of(site: &Site) -> Self {
        let name = |name: &str| CString::new(name).unwrap_or_default();
        Self {
            levels: site.levels().map(|level| name(level.1)).collect(),
            links: site.links().map(|link| name(link.1)).collect(),
        }
    }
}

/// Says which levels the search's later questions are about: `from` is that of each first position, and `to` that of
/// each second position and of all goals. In a new search both are "main".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domc_search_set_levels(
    search: Option<&mut Search>,
    from: *const c_char,
    to: *const c_char,
) -> Status {
    guard(|| {
        let search = given(search, "search")?;
        let level = |name: *const c_char, argument: &str| -> Result<LevelId, Failure> {
            // SAFETY: the header's contract.
            let name = utf8(unsafe { string(name, argument) }?, argument)?;
            search.navigator.bundle().site().level_named(name).ok_or_else(|| unknown("level", name))
        };
        search.levels = [level(from, "from")?, level(to, "to")?];
        Ok(())
    })
}

/// Keeps the search's later routes off a link. They keep the bound against the links that are open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domc_search_close(
    search: Option<&mut Search>,
    link: *const c_char,
) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe { with_link(search, link, domc_navigate::Search::close) })
}

/// Lets them take it again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domc_search_open(
    search: Option<&mut Search>,
    link: *const c_char,
) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe { with_link(search, link, domc_navigate::Search::open) })
}

/// Gives the point with this index of the search's last path, with its level and its link.
#[unsafe(no_mangle)]
pub extern "C" fn domc_path_waypoint(
    search: Option<&Search>,
    index: usize,
    waypoint: Option<&mut MaybeUninit<Waypoint>>,
) -> Status {
    guard(|| {
        let (Search { last, names, .. }, waypoint) =
            (given(search, "search")?, given(waypoint, "waypoint")?);
        let found = last.waypoints.get(index).ok_or_else(|| {
            Status::DomcBadArgument.because(format_args!("the last path has no point {index}"))
        })?;
        waypoint.write(Waypoint {
            position: found.position.into(),
            level: names.levels[found.position.level().index()].as_ptr(),
            link: found.link.map_or(std::ptr::null(), |link| names.links[link.index()].as_ptr()),
        });
        Ok(())
    })
}

/// Gives the name of the level that a node is on. It lasts as long as the bundle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domc_bundle_level(
    bundle: Option<&Bundle>,
    name: *const c_char,
    level: Option<&mut MaybeUninit<*const c_char>>,
) -> Status {
    guard(|| {
        let (bundle, level) = (given(bundle, "bundle")?, given(level, "level")?);
        // SAFETY: the header's contract.
        let at = unsafe { bundle.position_of(name) }?;
        level.write(bundle.names.levels[at.level().index()].as_ptr());
        Ok(())
    })
}

/// `link` must be null or lead to a string that ends with a zero.
unsafe fn with_link(
    search: Option<&mut Search>,
    link: *const c_char,
    change: fn(&mut domc_navigate::Search<'static>, LinkId),
) -> Result<(), Failure> {
    let Search { inner, navigator, .. } = given(search, "search")?;
    // SAFETY: the caller answers for it.
    let name = utf8(unsafe { string(link, "link") }?, "link")?;
    change(inner, navigator.bundle().site().link_named(name).ok_or_else(|| unknown("link", name))?);
    Ok(())
}

fn unknown(kind: &str, name: &str) -> Failure {
    Status::DomcUnknownName.because(format_args!("no {kind} is named `{}`", name.escape_debug()))
}
