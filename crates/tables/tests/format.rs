//! Files of format version 1 open and route the same for ever, and no other bytes do harm.

use domc_tables::{
    Bundle, Decision, FormatError, ForwardError, Header, LookupError, NodeId, Scheme, Table,
    forward,
};

use self::frame::{FRAME, resealed};

#[path = "shared/frame.rs"]
mod frame;

const FILES: [(Scheme, &[u8], &str); 3] = [
    (Scheme::Recursive, include_bytes!("v1/recursive.routes"), include_str!("v1/recursive.txt")),
    (Scheme::Runs, include_bytes!("v1/runs.routes"), include_str!("v1/runs.txt")),
    (Scheme::Cones, include_bytes!("v1/cones.routes"), include_str!("v1/cones.txt")),
];
const DOCK_TABLE: &[u8] = include_bytes!("v1/dock.table");

fn recursive() -> Bundle {
    Bundle::from_bytes(FILES[0].1).unwrap()
}

fn pairs(bundle: &Bundle) -> impl Iterator<Item = (NodeId, NodeId)> + use<> {
    let nodes = bundle.site().node_count() as u32;
    (0..nodes).flat_map(move |from| (0..nodes).map(move |to| (NodeId(from), NodeId(to))))
}

/// Each line of a `.txt` file is a route's length, and its nodes by name.
#[test]
fn version_1_bundles_route_as_they_always_did() {
    for (scheme, bytes, routes) in FILES {
        let bundle = Bundle::from_bytes(bytes).unwrap();
        let site = bundle.site();
        assert_eq!(
            (bundle.scheme(), bundle.epsilon(), bundle.stretch_bound()),
            (scheme, 0.5, 1.25)
        );
        assert_eq!((site.obstacles().count(), site.points().count()), (4, 3));
        assert_eq!(site.position(site.node("café[0]").unwrap()), [-14.0, -9.5]);
        assert_eq!(routes.lines().count(), pairs(&bundle).count());
        for line in routes.lines() {
            let (length, names) = line.split_once(' ').unwrap();
            let nodes: Vec<NodeId> =
                names.split(' ').map(|name| site.node(name).unwrap()).collect();
            let hops: Vec<_> = bundle
                .network()
                .route(nodes[0], nodes[nodes.len() - 1])
                .map(Result::unwrap)
                .collect();
            assert_eq!(hops.iter().map(|hop| hop.to).collect::<Vec<_>>(), nodes[1..], "{line}");
            assert_eq!(format!("{:.4}", site.length(&hops)), length);
        }
        assert_eq!(bundle.to_bytes(), bytes);
    }
}

#[test]
fn a_version_1_table_forwards_alone_as_it_does_in_its_bundle() {
    let (bundle, table) = (recursive(), Table::from_bytes(DOCK_TABLE).unwrap());
    assert_eq!(bundle.site().node("dock"), Ok(table.node()));
    assert_eq!(table.to_bytes(), DOCK_TABLE);
    for other in bundle.network().tables() {
        let decision = forward(&table, &mut Header::new(other.node(), other.label())).unwrap();
        let expected = bundle.network().route(table.node(), other.node()).next();
        assert_eq!(
            decision,
            expected.map_or(Decision::Deliver, |hop| Decision::Send(hop.unwrap()))
        );
    }
}

#[test]
fn forwarding_allocates_nothing() {
    for (_, bytes, _) in FILES {
        let (bundle, mut hops) = (Bundle::from_bytes(bytes).unwrap(), 0);
        let counted = allocation_counter::measure(|| {
            hops = pairs(&bundle).flat_map(|(from, to)| bundle.network().route(from, to)).count()
        });
        assert!(hops > 500 && counted.count_total == 0);
    }
}

#[test]
fn other_files_are_refused_for_what_they_are() {
    let good = FILES[0].1;
    let refusal = |bytes: &[u8]| Bundle::from_bytes(bytes).unwrap_err();
    assert_eq!(refusal(b""), FormatError::Foreign);
    assert_eq!(refusal(b"point a = (1, 2)\n"), FormatError::Foreign);
    assert_eq!(refusal(DOCK_TABLE), FormatError::IsTable);
    assert_eq!(Table::from_bytes(good), Err(FormatError::IsBundle));
    assert_eq!(refusal(&[&good[..8], &[4], &good[9..]].concat()), FormatError::Newer(4));
    assert_eq!(refusal(&[good, b"\n"].concat()), FormatError::Damaged);
    assert!(matches!(refusal(&resealed([good, b"\n"].concat())), FormatError::Invalid(_)));
    for length in 1..good.len() {
        assert_eq!(refusal(&good[..length]), FormatError::Truncated);
    }
    for at in 20..good.len() {
        assert_eq!(
            refusal(&[&good[..at], &[good[at] ^ 4], &good[at + 1..]].concat()),
            FormatError::Damaged
        );
    }
}

#[test]
fn bad_contents_under_a_good_checksum_neither_panic_nor_loop() {
    let (mut refused, mut loops) = (0, 0);
    for (_, good, _) in &FILES[..2] {
        for (at, flip) in
            (FRAME..good.len()).zip([0x01, 0x80, 0x06, 0xff, 0x10].into_iter().cycle())
        {
            let mut forged = good.to_vec();
            forged[at] ^= flip;
            let Ok(bundle) = Bundle::from_bytes(&resealed(forged)) else {
                refused += 1;
                continue;
            };
            for (from, to) in pairs(&bundle) {
                match bundle.network().route(from, to).last() {
                    Some(Ok(hop)) => assert_eq!(hop.to, to),
                    Some(Err(error)) => {
                        loops += usize::from(matches!(error, ForwardError::Loop(_)))
                    }
                    None => assert_eq!(from, to),
                }
            }
        }
    }
    assert!(refused > 100 && loops > 10, "{refused} refused, {loops} loops");
}

#[test]
fn a_forged_length_allocates_little() {
    let good = FILES[1].1;
    for at in FRAME..good.len() {
        let forged = resealed([&good[..at], &[252, 0, 0, 0, 0x10], &good[at + 1..]].concat());
        let bytes = allocation_counter::measure(|| drop(Bundle::from_bytes(&forged))).bytes_max;
        assert!(bytes < 32 * forged.len() as u64, "{bytes} at {at}");
    }
    // Node 0 of 1, with a label of a quarter of a billion centres.
    let forged = resealed([&DOCK_TABLE[..FRAME], &[0, 1, 252, 0, 0, 0, 0x10]].concat());
    assert_eq!(allocation_counter::measure(|| drop(Table::from_bytes(&forged))).bytes_max, 0);
}

#[test]
fn a_wrong_header_is_an_error() {
    let (bundle, table) = (recursive(), Table::from_bytes(DOCK_TABLE).unwrap());
    let gateway = bundle.site().node("gateway").unwrap();
    assert_eq!(
        forward(&table, &mut Header::new(gateway, &[])),
        Err(ForwardError::WrongLabel(table.node()))
    );
    assert_eq!(
        forward(&table, &mut Header::new(NodeId(99), &[])),
        Err(ForwardError::UnknownNode(NodeId(99)))
    );
    assert_eq!(
        bundle.network().route(NodeId(99), gateway).collect::<Vec<_>>(),
        [Err(ForwardError::UnknownNode(NodeId(99)))]
    );
}

#[test]
fn names_lead_to_nodes_and_back() {
    let bundle = recursive();
    let site = bundle.site();
    for node in (0..site.node_count() as u32).map(NodeId) {
        assert_eq!(site.node(&site.name(node).to_string()), Ok(node));
    }
    assert_eq!(site.node(" shed [ 2 ] "), site.node("shed[2]"));
    assert_eq!(
        site.node("shed[4]"),
        Err(LookupError::NoSuchVertex { obstacle: "shed".into(), vertices: 4 })
    );
    assert_eq!(site.node("shed"), site.node("shed[4]"));
    assert_eq!(site.node("dock[0]"), Err(LookupError::IndexedPoint("dock".into())));
    assert_eq!(site.node("Dock"), Err(LookupError::UnknownName("Dock".into())));
    assert_eq!(site.node("shed[-1]"), Err(LookupError::Malformed("shed[-1]".into())));
}
