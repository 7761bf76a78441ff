//! The forwarders in C and in Rust give the same answers about any table and any packet.

use domc_forward::{Decision, PacketError, Table, TableError, header_size};
use domc_tables::{Action, Bundle, NodeId};
use fastrand::Rng;

use self::frame::{FRAME, resealed};
use crate::machine::{Machine, assert_same_lines};
use crate::sandbox::{Sandbox, repository};

#[path = "../../crates/tables/tests/shared/frame.rs"]
mod frame;

/// What `c/probe.c` has room for.
const ADDRESS_ROOM: usize = 200;

/// Questions for `c/probe.c`, and Rust's answers.
#[derive(Default)]
struct Script {
    bytes: Vec<u8>,
    answers: Vec<String>,
}

impl Script {
    /// Opens a table, and forwards each packet by it.
    fn ask(&mut self, file: &[u8], packets: &[Vec<u8>]) {
        let table = Table::new(file);
        let answer = match table {
            Ok(table) => {
                let address = table.write_address(&mut [0; ADDRESS_ROOM]).map(listed);
                format!(
                    "table {} {}{}",
                    table.node(),
                    table.mark().unwrap_or(0),
                    address.unwrap_or_default()
                )
            }
            Err(TableError::Foreign) => "refused 1".to_owned(),
            Err(TableError::Newer) => "refused 2".to_owned(),
            Err(_) => "refused 3".to_owned(),
        };
        self.push(b'T', file, answer);
        let Ok(table) = table else { return };
        for packet in packets {
            let mut after = packet.clone();
            let (decision, next) = match table.forward(&mut after) {
                Ok(Decision::Deliver) => (0, 0),
                Ok(Decision::Send(next)) => (1, next),
                Err(PacketError::Malformed) => (2, 0),
                Err(PacketError::OtherBuild) => (3, 0),
                Err(PacketError::Unreachable) => (4, 0),
                Err(_) => (5, 0),
            };
            let size = header_size(packet).unwrap_or(0);
            self.push(b'P', packet, format!("packet {decision} {next} {size}{}", listed(&after)));
        }
    }

    fn push(&mut self, kind: u8, contents: &[u8], answer: String) {
        self.bytes.extend([&[kind][..], &(contents.len() as u16).to_le_bytes(), contents].concat());
        self.answers.push(answer);
    }

    fn count(&self, start: &str) -> usize {
        self.answers.iter().filter(|answer| answer.starts_with(start)).count()
    }

    fn check(&self, machine: Machine) {
        let sandbox = Sandbox::new();
        sandbox.write(
            "script.inc",
            self.bytes.iter().map(|byte| format!("{byte},\n")).collect::<String>(),
        );
        assert_same_lines(&machine.run(&sandbox, "probe.c"), &self.answers);
    }
}

fn listed(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!(" {byte}")).collect()
}

fn address(file: &[u8]) -> Vec<u8> {
    Table::new(file).unwrap().write_address(&mut [0; ADDRESS_ROOM]).unwrap().to_vec()
}

/// The table files of several builds, in both format versions.
fn builds() -> Vec<Vec<Vec<u8>>> {
    let files = |name| {
        let bytes = std::fs::read(repository(&format!("crates/tables/tests/{name}.routes")));
        let bundle = Bundle::from_bytes(&bytes.unwrap()).unwrap();
        bundle.network().tables().iter().map(domc_tables::Table::to_bytes).collect()
    };
    let sizes = [256, 257, 40_000, 65_536, 65_537, 100_000, 1_000_000];
    let large = sizes.into_iter().flat_map(|nodes| [false, true].map(|it| random_build(nodes, it)));
    ["v1/recursive", "v1/runs", "v1/cones", "v2/rooms"]
        .map(files)
        .into_iter()
        .chain(large)
        .collect()
}

/// A few tables of a build so large that its numbers do not fit a small processor's `int`.
fn random_build(nodes: u32, is_recursive: bool) -> Vec<Vec<u8>> {
    let mut random = Rng::with_seed(nodes.into());
    let mut table = |node| {
        let mut part = |action: &dyn Fn(u32) -> Action| -> Vec<_> {
            (0..9).map(|k| (NodeId(k * (nodes / 9)), action(random.u32(..nodes)))).collect()
        };
        let hop =
            |value| if value % 5 == 0 { Action::Straight } else { Action::Via(NodeId(value)) };
        let aim =
            |value| [Action::Face, Action::Direct, Action::Gate(value / 3 % 3)][value as usize % 3];
        let label = [nodes - 2, nodes / 2, 250].map(NodeId).into();
        match is_recursive {
            true => domc_tables::Table::recursive(
                node,
                nodes,
                label,
                part(&aim),
                part(&hop),
                part(&hop),
            ),
            false => domc_tables::Table::single(node, nodes, part(&hop)),
        }
    };
    [0, nodes / 3, nodes / 2, nodes - 1].map(|node| table(NodeId(node)).unwrap().to_bytes()).into()
}

/// Changes, adds or takes away a little, from `start` on.
fn spoil(bytes: &[u8], start: usize, random: &mut Rng) -> Vec<u8> {
    let (mut bytes, byte) = (bytes.to_vec(), random.u8(..));
    let at = random.usize(start..bytes.len());
    match random.u8(..8) {
        0 => bytes.truncate(at),
        1 => bytes.insert(at, byte),
        2 => bytes.extend([b'@' + byte % 32, b'o', b't', b'e', 1, 0, 0, 0, 7]),
        3 => bytes[at] = byte,
        4 => bytes[at] = [0, 0, 3, 5, 24, 251, 252, 253][usize::from(byte % 8)],
        _ => bytes[at] ^= 1 << (byte % 8),
    }
    bytes
}

/// Whole, damaged and forged tables with whole and damaged packets, up to a script of this size.
fn random_script(size: usize) -> Script {
    let (mut script, builds, random) = (Script::default(), builds(), &mut Rng::with_seed(1));
    for files in builds.iter().cycle() {
        let pick = |random: &mut Rng| &files[random.usize(..files.len())];
        let file = pick(random);
        let packets = [address(pick(random)), spoil(&address(pick(random)), 0, random)];
        script.ask(file, &packets);
        script.ask(&spoil(file, 0, random), &packets);
        script.ask(&resealed(spoil(file, FRAME, random)), &packets);
        if script.bytes.len() > size {
            break;
        }
    }
    script
}

#[test]
#[ignore = "needs gcc"]
fn whole_tables_of_both_versions_answer_alike_for_every_destination() {
    let mut script = Script::default();
    for files in builds() {
        let packets: Vec<_> = files.iter().map(|file| address(file)).collect();
        files.iter().for_each(|file| script.ask(file, &packets));
    }
    assert_eq!(script.count("refused"), 0);
    script.check(Machine::Host);
}

#[test]
#[ignore = "needs gcc"]
fn a_table_that_is_cut_short_or_has_any_bit_flipped_is_refused() {
    let mut script = Script::default();
    for file in builds()[..4].iter().map(|files| &files[0]) {
        for at in 0..file.len() {
            script.ask(&file[..at], &[]);
            (0..8).for_each(|bit| {
                script.ask(&[&file[..at], &[file[at] ^ 1 << bit], &file[at + 1..]].concat(), &[])
            });
        }
    }
    assert_eq!(script.count("refused"), script.answers.len());
    script.check(Machine::Host);
}

#[test]
#[ignore = "needs gcc"]
fn forged_tables_and_packets_on_the_host() {
    let script = random_script(1 << 20);
    (1..=3).for_each(|verdict| assert!(script.count(&format!("refused {verdict}")) > 0));
    (0..=5).for_each(|decision| assert!(script.count(&format!("packet {decision}")) > 0));
    script.check(Machine::Host);
}

#[test]
#[ignore = "needs arm-none-eabi-gcc and QEMU"]
fn forged_tables_and_packets_on_a_cortex_m() {
    random_script(200_000).check(Machine::CortexM0);
}

#[test]
#[ignore = "needs avr-gcc and simavr"]
fn forged_tables_and_packets_on_an_avr() {
    // An array has at most 32 KiB there.
    random_script(31_000).check(Machine::Avr);
}
