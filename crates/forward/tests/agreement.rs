//! Tables that are read in place give the answers of `domc-tables`, which reads them into a heap.

use domc_forward::{Decision, PacketError, Table, TableError, header_size};
use domc_tables::{Action, Bundle, ForwardError, NodeId};

use self::frame::{FRAME, resealed};

#[path = "../../tables/tests/shared/frame.rs"]
mod frame;

const BUNDLES: [&[u8]; 4] = [
    include_bytes!("../../tables/tests/v1/recursive.routes"),
    include_bytes!("../../tables/tests/v1/runs.routes"),
    include_bytes!("../../tables/tests/v1/cones.routes"),
    include_bytes!("../../tables/tests/v2/rooms.routes"),
];
const DOCK: &[u8] = include_bytes!("../../tables/tests/v1/dock.table");
const SEAT: &[u8] = include_bytes!("../../tables/tests/v2/seat.table");

fn address(file: &[u8]) -> Vec<u8> {
    Table::new(file).unwrap().write_address(&mut [0; 999]).unwrap().to_vec()
}

fn files(bundle: &Bundle) -> Vec<Vec<u8>> {
    bundle.network().tables().iter().map(domc_tables::Table::to_bytes).collect()
}

#[test]
fn every_packet_takes_the_same_hops_and_keeps_what_it_carries() {
    for bundle in BUNDLES.map(|bytes| Bundle::from_bytes(bytes).unwrap()) {
        let files = files(&bundle);
        let nodes = files.len() as u32;
        for (from, to) in (0..nodes * nodes).map(|pair| (pair / nodes, pair % nodes)) {
            let mut packet = [address(&files[to as usize]), b"load".to_vec()].concat();
            let mut forward =
                |at: u32| Table::new(&files[at as usize]).unwrap().forward(&mut packet);
            let mut end = (from, Ok(Decision::Deliver));
            for hop in bundle.network().route(NodeId(from), NodeId(to)) {
                match hop {
                    Ok(hop) => {
                        assert_eq!(forward(hop.from.0), Ok(Decision::Send(hop.to.0)));
                        end.0 = hop.to.0;
                    }
                    Err(ForwardError::Unreachable(_)) => end.1 = Err(PacketError::Unreachable),
                    Err(other) => panic!("{other}"),
                }
            }
            assert_eq!(forward(end.0), end.1);
            assert_eq!(&packet[header_size(&packet).unwrap()..], b"load");
        }
    }
}

#[test]
fn a_header_has_the_documented_bytes() {
    let plain = domc_tables::Table::single(NodeId(258), 300, [(NodeId(0), Action::Straight)]);
    assert_eq!(address(&plain.unwrap().to_bytes()), [0xd2, 0, 0, 0, 0, 0xb0, 4, 2, 1]);

    let table = |node, label: &[NodeId]| {
        let (gate, via) = (Action::Gate(1), Action::Via(NodeId(99_999)));
        let [rho1, rho2] = [gate, via].map(|action| [(NodeId(0), action)]);
        domc_tables::Table::recursive(NodeId(node), 100_000, label.into(), rho1, rho2, [])
    };
    let mut packet = address(&table(7, &[NodeId(5), NodeId(0x1_0203)]).unwrap().to_bytes());
    assert_eq!(packet, [0xd7, 0, 0, 0, 0, 255, 255, 7, 0, 0, 0, 0, 2, 0, 5, 0, 0, 3, 2, 1]);
    let sender = table(0, &[]).unwrap().to_bytes();
    assert_eq!(Table::new(&sender).unwrap().forward(&mut packet), Ok(Decision::Send(99_999)));
    assert_eq!(packet[5..12], [254, 255, 7, 0, 0, 3, 0]);
}

#[test]
fn a_packet_that_cannot_go_on_is_dropped_unchanged() {
    let bundle = Bundle::from_bytes(BUNDLES[3]).unwrap();
    let table = Table::new(SEAT).unwrap();
    let good = address(&files(&bundle)[bundle.site().node("seat[1]").unwrap().index()]);
    assert_eq!(good[1..5], table.mark().unwrap().to_le_bytes());
    let with = |at: usize, bytes: &[u8]| [&good[..at], bytes, &good[at + bytes.len()..]].concat();
    for (packet, reason) in [
        (with(0, &[0x45]), PacketError::Malformed),
        (good[..good.len() - 1].to_vec(), PacketError::Malformed),
        (with(1, &[!good[1]]), PacketError::OtherBuild),
        (with(0, &[0xd1]), PacketError::OtherBuild),
        (with(7, &[200]), PacketError::OtherBuild),
        (with(8, &[200]), PacketError::OtherBuild),
        (with(5, &[0, 0]), PacketError::Expired),
    ] {
        let mut after = packet.clone();
        assert_eq!((table.forward(&mut after), after), (Err(reason), packet));
    }
    // The mark 0 is that of a table in format version 1, and is compared with none.
    assert!(matches!(table.forward(&mut with(1, &[0; 4])), Ok(Decision::Send(_))));
    assert_eq!(Table::new(SEAT).unwrap().write_address(&mut [0; 11]), None);
}

#[test]
fn damage_is_refused() {
    for file in [DOCK, SEAT] {
        assert!((0..file.len()).all(|length| Table::new(&file[..length]).is_err()));
        for (at, bit) in (0..file.len()).flat_map(|at| (0..8).map(move |bit| (at, 1 << bit))) {
            assert!(
                Table::new(&[&file[..at], &[file[at] ^ bit], &file[at + 1..]].concat()).is_err()
            );
        }
    }
    let refusal = |file: &[u8]| Table::new(file).err();
    let with_section = |tag: &[u8]| resealed([SEAT, tag, &[1, 0, 0, 0, 7]].concat());
    assert_eq!(refusal(BUNDLES[0]), Some(TableError::Foreign));
    assert_eq!(refusal(&[&SEAT[..8], &[3], &SEAT[9..]].concat()), Some(TableError::Newer));
    assert_eq!(refusal(&with_section(b"NOTE")), Some(TableError::Newer));
    assert_eq!(refusal(&with_section(b"TABL")), Some(TableError::Damaged));
    assert_eq!(refusal(&with_section(b"note")), None);
}

#[test]
fn under_a_good_checksum_both_readers_refuse_the_same_contents() {
    let runs = files(&Bundle::from_bytes(BUNDLES[1]).unwrap()).remove(3);
    let mut accepted = 0;
    for file in [DOCK, SEAT, &runs] {
        for (at, byte) in (FRAME..file.len()).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
            let forged = resealed([&file[..at], &[byte], &file[at + 1..]].concat());
            let (ours, theirs) = (Table::new(&forged), domc_tables::Table::from_bytes(&forged));
            assert_eq!(ours.is_ok(), theirs.is_ok(), "{byte} at {at}");
            accepted += usize::from(ours.is_ok());
        }
    }
    assert!(accepted > 1000, "{accepted}");
}
