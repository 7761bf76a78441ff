//! Nodes as users name them.

use domc_syntax::closest;
use domc_tables::{LookupError, NodeId, Site};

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
        _ => error.to_string(),
    })
}
