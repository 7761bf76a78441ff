//! Forwards packets by one node's routing table, where that lies in flash.
//!
//! This crate is all that firmware links. It needs no heap, no floats and no other crate, and works
//! where `usize` has 16 bits. `domc emit --raw` writes the tables and addresses that it takes.
//!
//! ```
//! use domc_forward::{Decision, Table, header_size};
//! # let bundle = domc_tables::Bundle::from_bytes(include_bytes!("../../tables/tests/v2/rooms.routes"))?;
//! # let file = |name| bundle.network().table(bundle.site().node(name).unwrap()).unwrap().to_bytes();
//! # let (flash, other) = (file("seat[0]"), file("seat[1]"));
//! # let mut address = [0; 32];
//! # let address = Table::new(&other)?.write_address(&mut address).unwrap();
//!
//! // Once, at start-up.
//! let table = Table::new(&flash)?;
//!
//! // A packet is the address of its destination, and then whatever it carries.
//! let mut packet = [address, &b"hello"[..]].concat();
//! match table.forward(&mut packet)? {
//!     Decision::Send(next) => println!("on to node {next}"),
//!     Decision::Deliver => println!("for us: {:?}", &packet[header_size(&packet)?..]),
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `include/domc_forward.h` is the same in C, and the tests hold the two to the same answers.
//! `docs/bundle.md` gives the bytes of a table and of a header.

#![no_std]

mod error;
mod forward;
mod header;
mod ranges;
mod reader;
mod table;

pub use error::{PacketError, TableError};
pub use forward::Decision;
pub use header::header_size;
pub use table::Table;

/// The forwarder in C, for `domc emit`.
#[doc(hidden)]
pub const C_HEADER: &str = include_str!("../include/domc_forward.h");
