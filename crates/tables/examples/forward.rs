//! Passes a packet between nodes that each hold nothing but the bytes of their own table.
//!
//! `cargo run -p domc-tables --example forward [BUNDLE FROM TO]`

use std::error::Error;

use domc_tables::{Bundle, Decision, Header, Table, forward};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (bytes, from, to) = match &arguments[..] {
        [] => (include_bytes!("../tests/v1/recursive.routes").to_vec(), "dock", "gateway"),
        [file, from, to] => (std::fs::read(file)?, from.as_str(), to.as_str()),
        _ => return Err("give a bundle and two nodes, or nothing".into()),
    };

    // At the workbench: each device is flashed with its table, and the sender learns an address.
    let bundle = Bundle::from_bytes(&bytes)?;
    let (site, tables) = (bundle.site(), bundle.network().tables());
    let flash: Vec<Vec<u8>> = tables.iter().map(Table::to_bytes).collect();
    let (mut at, destination) = (site.node(from)?, site.node(to)?);
    let mut header = Header::new(destination, tables[destination.index()].label());

    // In the field. Like any network, this one limits the hops of a packet.
    for _ in 0..u16::MAX {
        let own = &flash[at.index()];
        let Decision::Send(hop) = forward(&Table::from_bytes(own)?, &mut header)? else {
            println!("{} takes delivery", site.name(at));
            return Ok(());
        };
        println!(
            "{} ({} bytes) sends to {}, by {}",
            site.name(at),
            own.len(),
            site.name(hop.to),
            hop.part
        );
        at = hop.to;
    }
    Err("the packet ran out of hops".into())
}
