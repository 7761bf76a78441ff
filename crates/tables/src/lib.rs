//! Routing tables made by `domc build`, and the function that forwards packets by them.
//!
//! This crate needs `alloc` but not `std`, and it allocates only while it reads a file. For a device
//! without a heap, or with a `usize` of 16 bits, `domc-forward` reads the same tables in place.
//!
//! # On one node
//!
//! A node holds its own [`Table`] and calls [`forward`] for each packet. The [`Header`] travels
//! with the packet, and starts from the destination's number and [`Label`].
//!
//! ```
//! use domc_tables::{Decision, Header, Table, forward};
//! # let bundle = domc_tables::Bundle::from_bytes(include_bytes!("../tests/v1/recursive.routes"))?;
//! # let table_of = |name| bundle.network().table(bundle.site().node(name).unwrap()).unwrap();
//! # let flash = table_of("dock").to_bytes();
//! # let (gateway, gateway_label) = (table_of("gateway").node(), table_of("gateway").label());
//!
//! let table = Table::from_bytes(&flash)?;
//! let mut header = Header::new(gateway, gateway_label);
//! match forward(&table, &mut header)? {
//!     Decision::Deliver => println!("for us"),
//!     Decision::Send(hop) => println!("on to node {}", hop.to),
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # With the whole bundle
//!
//! A [`Bundle`] holds every table, and the [`Site`] with names and positions.
//!
//! ```
//! use domc_tables::Bundle;
//! # let bytes = include_bytes!("../tests/v1/recursive.routes");
//!
//! let bundle = Bundle::from_bytes(bytes)?;
//! let site = bundle.site();
//! let (from, to) = (site.node("dock")?, site.node("gateway")?);
//!
//! let hops = bundle.network().route(from, to).collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(hops.last().map(|hop| hop.to), Some(to));
//! println!("{} hops, {:.1} long", hops.len(), site.length(&hops));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![no_std]

extern crate alloc;

mod bundle;
mod container;
mod error;
mod forward;
mod levels;
mod network;
mod node;
mod payload;
mod pivots;
mod range_map;
mod scheme;
mod site;
mod sizes;
mod stop_graph;
mod table;

pub use bundle::{Aids, Bundle};
pub use container::FORMAT_VERSION;
pub use error::{FormatError, ForwardError, Invalid, LookupError};
pub use forward::{Decision, Header, Hop, forward};
pub use levels::{Level, Levels};
pub use network::{Network, Route};
pub use node::{Label, NODE_LIMIT, NodeId};
pub use scheme::{ClosedScheme, Scheme};
pub use site::{
    Boundary, LEVEL_LIMIT, LevelId, LinkId, LinkStep, NodeName, Radio, STOP_LIMIT, Shape,
    ShapeRole, Site,
};
pub use sizes::Sizes;
pub use stop_graph::{COST_LIMIT, Edge, IslandStops, StopGraph};
pub use table::{Action, Entry, Part, Table};
