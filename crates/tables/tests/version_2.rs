//! Files of format version 2: islands, names that no shape declares, marks and sections.

use domc_tables::{Bundle, FormatError, ForwardError, Header, LookupError, NodeId, Table, forward};

use self::frame::{FRAME, resealed};

#[path = "shared/frame.rs"]
mod frame;

const ROOMS: &[u8] = include_bytes!("v2/rooms.routes");
const SEAT: &[u8] = include_bytes!("v2/seat.table");

fn with_section(file: &[u8], tag: &[u8; 4]) -> Vec<u8> {
    resealed([&file[..FRAME], tag, &[3, 0, 0, 0, 7, 7, 7], &file[FRAME..]].concat())
}

#[test]
fn a_route_passes_the_door_and_none_leaves_its_island() {
    let bundle = Bundle::from_bytes(ROOMS).unwrap();
    let (site, network) = (bundle.site(), bundle.network());
    let node = |name| site.node(name).unwrap();
    assert_eq!((bundle.format_version(), site.island_count(), &*bundle.to_bytes()), (2, 2, ROOMS));

    let hops: Vec<_> = network.route(node("seat[0]"), node("seat[1]")).flatten().collect();
    assert!((site.length(&hops) - (2.0 * 7.9_f64.hypot(5.0) + 0.2)).abs() < 1e-9);
    assert_eq!(site.position(hops[0].to), [9.9, 6.0]);
    assert_eq!([node("door[0]+divider[2]"), node("divider[2] + door[0]")], [hops[0].to; 2]);
    assert!(matches!(site.node("divider[0]"), Err(LookupError::NotACorner { .. })));

    let (table, shed) = (Table::from_bytes(SEAT).unwrap(), network.table(node("shed[0]")).unwrap());
    assert!(table.mark().is_some() && table.mark() == shed.mark());
    let decision = forward(&table, &mut Header::new(shed.node(), shed.label()));
    assert!(matches!(decision, Err(ForwardError::Unreachable(_))), "{decision:?}");
}

/// It was mended from a build that also had `point dead = (8, 0)`.
#[test]
fn a_mended_radio_network_has_unused_numbers_and_corners_without_tables() {
    let file = include_bytes!("v2/motes.routes");
    let bundle = Bundle::from_bytes(file).unwrap();
    let (site, radio) = (bundle.site(), bundle.site().radio().unwrap());
    assert_eq!((&*bundle.to_bytes(), bundle.is_mended()), (&file[..], true));
    assert_eq!((radio.range, radio.only_points, radio.counts_hops), (Some(6_000_000), true, false));
    assert_eq!((site.node_count(), site.nodes().count()), (11, 10));
    assert_eq!(site.position(site.obstacles().next().unwrap().1[0]), [6.0, 6.0]);
    assert!(matches!(site.node("shed[0]"), Err(LookupError::NotADevice(_))));
    let [from, to] = ["south[0]", "east"].map(|name| site.node(name).unwrap());
    assert_eq!(bundle.network().route(from, to).last().unwrap().unwrap().to, to);
}

#[test]
fn an_unknown_section_is_skipped_unless_its_tag_starts_with_a_capital() {
    assert_eq!(Bundle::from_bytes(&with_section(ROOMS, b"note")), Bundle::from_bytes(ROOMS));
    assert_eq!(Table::from_bytes(&with_section(SEAT, b"note")), Table::from_bytes(SEAT));
    for (tag, reason) in [(b"NOTE", "newer domc"), (b"HEAD", "repeated")] {
        let error = Bundle::from_bytes(&with_section(ROOMS, tag)).unwrap_err();
        assert!(matches!(error, FormatError::Invalid(_)) && error.to_string().contains(reason));
    }
}

/// Reads the file as `docs/bundle.md` says, with no copy. Every count here fits one byte.
#[test]
fn a_table_can_be_read_in_place() {
    let (table, mut rest) = (Table::from_bytes(SEAT).unwrap(), &SEAT[FRAME..]);
    let mut take = |count: usize| rest.split_off(..count).unwrap();
    assert_eq!(take(4), b"TABL");
    assert_eq!(take(4), (SEAT.len() as u32 - 32).to_le_bytes());
    assert_eq!(take(4), table.mark().unwrap().to_le_bytes());
    assert_eq!(u32::from(take(2)[0]), table.node().0);
    let centres = take(1)[0].into();
    assert!(
        take(centres).iter().map(|&node| NodeId(node.into())).eq(table.label().iter().copied())
    );
    assert_eq!(take(1), [3]);
    for &part in table.parts() {
        let &[width, value_bits, length] = take(3) else { panic!() };
        let number =
            |entry: &[u8]| entry.iter().rfold(0, |high, &byte| high << 8 | u32::from(byte));
        let firsts = take(length.into()).chunks(width.into()).map(|it| number(it) >> value_bits);
        assert!(firsts.eq(table.entries(part).map(|entry| entry.first.0)));
    }
    assert!(rest.is_empty());
}

#[test]
fn bad_contents_under_a_good_checksum_neither_panic_nor_allocate_much() {
    let mut refused = 0;
    for (at, flip) in (FRAME..ROOMS.len()).flat_map(|at| [1, 0x80, 0xfc].map(|flip| (at, flip))) {
        let forged = resealed([&ROOMS[..at], &[ROOMS[at] ^ flip], &ROOMS[at + 1..]].concat());
        let mut read = Err(FormatError::Foreign);
        let bytes = allocation_counter::measure(|| read = Bundle::from_bytes(&forged)).bytes_max;
        assert!(bytes < 32 * forged.len() as u64, "{bytes} at {at}");
        refused += usize::from(read.is_err());
        for table in read.iter().flat_map(|bundle| bundle.network().tables()) {
            let route = read.as_ref().unwrap().network().route(NodeId(0), table.node());
            assert!(route.take(10_000).count() < 10_000);
        }
    }
    assert!(refused > ROOMS.len(), "{refused}");
}
