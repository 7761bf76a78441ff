//! Nodes, levels and links as users name them.

use domc_syntax::{closest, unknown_name};
use domc_tables::{LevelId, LinkId, LookupError, NodeId, Site};

use crate::failure::{Failure, Outcome};

/// Longer than any name that someone would mistype by a letter, or want quoted back.
const LONG_NAME: usize = 80;

/// The node that an argument names.
pub(crate) fn from_argument(site: &Site, text: &str) -> Outcome<NodeId> {
    find(site, text).map_err(Failure::Call)
}

pub(crate) fn find(site: &Site, text: &str) -> Result<NodeId, String> {
    site.node(text).map_err(|error| match &error {
        _ if text.chars().nth(LONG_NAME).is_some() => {
            let start: String = text.chars().take(LONG_NAME).collect();
            format!("no node is named `{start}…`")
        }
        LookupError::UnknownName(name) => match closest(name, site.names()) {
            Some(meant) => format!("{error}\ndid you mean `{meant}`?"),
            None => {
                format!("{error}\nuse a point's name, or an obstacle's vertex such as `shed[0]`")
            }
        },
        LookupError::NoSuchCopy { name, last, .. } if site.link_named(name).is_some() => {
            format!("`{name}` is a link; choose one of its stops, such as `{last}`")
        }
        _ => error.to_string(),
    })
}

pub(crate) fn level(site: &Site, name: &str) -> Result<LevelId, String> {
    site.level_named(name).ok_or_else(|| unknown_name("level", name, site.levels().map(|it| it.1)))
}

pub(crate) fn link(site: &Site, name: &str) -> Result<LinkId, String> {
    site.link_named(name).ok_or_else(|| unknown_name("link", name, site.links().map(|it| it.1)))
}
