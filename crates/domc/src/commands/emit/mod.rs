//! `domc emit`

mod c;
mod identifiers;

use std::fs;
use std::path::{Path, PathBuf};

use domc_tables::{NodeId, Table};

use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination};
use crate::layout::{bytes, count};
use crate::{nodes, terminal};

/// More than the longest header that can be written.
const ADDRESS_ROOM: usize = 1 << 18;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A .routes file
    bundle: PathBuf,
    /// The nodes whose tables and addresses to write
    #[arg(value_name = "NODE", required_unless_present = "all")]
    nodes: Vec<String>,
    /// Write those of every node, and a list of them
    #[arg(long, conflicts_with = "nodes")]
    all: bool,
    /// The folder to write to; it is made if need be
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Write plain bytes instead of C: for firmware in Rust, or an update over the air
    #[arg(long)]
    raw: bool,
}

/// All that is written about one node.
struct Device {
    number: NodeId,
    name: String,
    /// Its name as a part of C identifiers and of file names.
    identifier: String,
    table: Vec<u8>,
    address: Vec<u8>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let bundle = files::read_bundle(&args.bundle)?;
    // Tables of format version 1 are given the mark too, so that all devices can tell builds apart.
    let (site, network) = (bundle.site(), bundle.network().clone().with_mark(bundle.mark()));
    let named = args.nodes.iter().map(|name| nodes::from_argument(site, name));
    let mut chosen =
        if args.all { site.nodes().collect() } else { named.collect::<Outcome<Vec<_>>>()? };
    chosen.sort_unstable();
    chosen.dedup();

    let numbers = network.tables().iter().map(Table::node);
    let name = |node| if site.has(node) { site.name(node).to_string() } else { String::new() };
    let names: Vec<String> = numbers.map(name).collect();
    let (identifiers, mut room) = (identifiers::of(&names), vec![0; ADDRESS_ROOM]);
    let device = |number: NodeId| {
        let (name, identifier) =
            (names[number.index()].clone(), identifiers[number.index()].clone());
        let table = network.tables()[number.index()].to_bytes();
        let checked = domc_forward::Table::new(&table).ok();
        let address = checked.and_then(|it| it.write_address(&mut room)).ok_or_else(|| {
            Failure::Input(format!(
                "the label or the entries of `{name}` are too large for a device\nbuild with `--scheme runs`"
            ))
        })?;
        Ok(Device { number, name, identifier, address: address.to_vec(), table })
    };
    let devices = chosen.into_iter().map(device).collect::<Outcome<Vec<_>>>()?;

    let files = args.files(&devices);
    make_folder(&args.output)?;
    let mut written = 0;
    for (name, contents) in &files {
        written += usize::from(write_if_changed(&args.output.join(name), contents, &args.bundle)?);
    }
    terminal::note(args.account(&devices, written, files.len() - written));
    Ok(())
}

impl Args {
    /// The name and the contents of each file.
    fn files(&self, devices: &[Device]) -> Vec<(String, Vec<u8>)> {
        let mut files = Vec::new();
        for device in devices {
            if self.raw {
                files.push((device.file("table"), device.table.clone()));
                files.push((device.file("address"), device.address.clone()));
            } else {
                files.push((device.file("h"), c::node(device).into()));
            }
        }
        if !self.raw {
            files.push((c::FORWARDER.into(), domc_forward::C_HEADER.into()));
            files.extend(self.all.then(|| (c::LIST.into(), c::list(devices).into())));
        }
        files
    }

    fn account(&self, devices: &[Device], written: usize, unchanged: usize) -> String {
        let mut text = format!("wrote {} to {}", count(written, "file"), self.output.display());
        text.extend((unchanged > 0).then(|| format!(", and left {unchanged} unchanged")));
        if self.all {
            let most =
                |size: fn(&Device) -> usize| bytes(devices.iter().map(size).max().unwrap_or(0));
            let (table, address) = (most(|it| it.table.len()), most(|it| it.address.len()));
            let nodes = count(devices.len(), "node");
            return text
                + &format!("\n  {nodes}: tables of up to {table}, headers of up to {address}");
        }
        for device @ Device { number, name, table, address, .. } in devices {
            text += &format!(
                "\n  {}: {name} is node {number}, with a table of {} and a header of {}",
                device.file(if self.raw { "table" } else { "h" }),
                bytes(table.len()),
                bytes(address.len())
            );
        }
        text
    }
}

impl Device {
    /// With the prefix, no node's file can hide a system header or be a device name on Windows.
    fn file(&self, ending: &str) -> String {
        format!("domc_node_{}.{ending}", self.identifier)
    }
}

fn make_folder(folder: &Path) -> Outcome {
    if folder == Path::new("-") || folder.exists() && !folder.is_dir() {
        let name = folder.display();
        return Err(Failure::Call(format!("{name} is not a folder\n`-o` names one for the files")));
    }
    fs::create_dir_all(folder).map_err(|error| Failure::io("make", folder.display(), &error))
}

/// A file that keeps its date tells `make` which devices need no new firmware.
fn write_if_changed(path: &Path, contents: &[u8], bundle: &Path) -> Outcome<bool> {
    let is_as_long =
        path.metadata().is_ok_and(|it| it.is_file() && it.len() == contents.len() as u64);
    if is_as_long && fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(false);
    }
    Destination::new(path, &[bundle])?.write(contents).map(|()| true)
}
