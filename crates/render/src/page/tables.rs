//! Tables in the form that the page's script reads in place.
//!
//! Every number takes seven bits a byte, the lowest first, with the top bit set if more follow. Each
//! node has four lists, each after its length in bytes: its next hops (ρ² in `recursive`), ρ¹, ρ³ and
//! its label. An entry is the distance of its first node from that of the entry before, and its action.

use domc_tables::{Action, Network, Part};

pub(super) fn pack(network: &Network) -> Vec<u8> {
    let (mut bytes, mut list) = (Vec::new(), Vec::new());
    for table in network.tables() {
        let hops = if table.parts().contains(&Part::Hops) { Part::Hops } else { Part::Rho2 };
        for part in [hops, Part::Rho1, Part::Rho3] {
            let mut before = 0;
            for entry in table.entries(part) {
                put(&mut list, entry.first.0 - before);
                put(&mut list, code(entry.action));
                before = entry.first.0;
            }
            close(&mut bytes, &mut list);
        }
        table.label().iter().for_each(|centre| put(&mut list, centre.0));
        close(&mut bytes, &mut list);
    }
    bytes
}

/// The script has the same numbers.
fn code(action: Action) -> u32 {
    match action {
        Action::Straight | Action::Direct => 1,
        Action::Via(node) => 2 + node.0,
        Action::Gate(position) => 2 + position,
        // `Unreachable`, or in ρ¹ `Face`.
        _ => 0,
    }
}

fn close(bytes: &mut Vec<u8>, list: &mut Vec<u8>) {
    put(bytes, list.len() as u32);
    bytes.append(list);
}

fn put(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}
