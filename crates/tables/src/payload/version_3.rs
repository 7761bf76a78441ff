//! Format version 3: levels and links. Each level is the payload of a bundle of version 2.

use alloc::string::String;
use alloc::vec::Vec;

use super::records::{Input, Output, Settings};
use super::sections::{Tag, section, sections, whole};
use super::version_2::{self, ancestor, marked_table, write_ancestor, write_head};
use crate::{
    Bundle, Invalid, IslandStops, Level, Levels, LinkId, LinkStep, Network, NodeId, StopGraph,
};

const SECTIONS: [Tag; 5] = [*b"HEAD", *b"LEVS", *b"WAYS", *b"STOP", *b"TABS"];
const MENDED: Tag = *b"mend";
const LEVEL: Tag = *b"LEVL";

pub(super) fn write_bundle(
    bundle: &Bundle,
    Levels { levels, graph, .. }: &Levels,
    out: &mut Output,
) {
    let [head, all_levels, ways, stops, tables] = SECTIONS;
    section(out, head, |out| write_head(bundle, out));
    section(out, all_levels, |out| {
        out.record(levels.len());
        for Level { name, bundle, numbers } in levels {
            out.record(name);
            section(out, LEVEL, |out| version_2::write_bundle(bundle, out));
            let runs = numbers[..bundle.site().node_count()].chunk_by(|a, b| a.0 + 1 == b.0);
            out.record(Vec::from_iter(runs.map(|run| (run[0].0, run.len()))));
        }
    });
    section(out, ways, |out| {
        out.record(&bundle.site().above.link_names);
        let step = |step: &LinkStep| (step.link.0, step.from.0, step.to.0, step.cost());
        out.record(Vec::from_iter(graph.steps().iter().map(step)));
    });
    section(out, stops, |out| {
        out.record(graph.islands().len());
        for IslandStops { nodes, distances } in graph.islands() {
            out.nodes(nodes);
            for (index, row) in distances.chunks(nodes.len()).enumerate() {
                row[..index].iter().for_each(|distance| out.record(distance));
            }
        }
    });
    section(out, tables, |out| bundle.network().tables().iter().for_each(|it| out.table(it)));
    write_ancestor(bundle, MENDED, out);
}

pub(super) fn read_bundle(input: Input) -> Result<Bundle, Invalid> {
    let ([head, levels, ways, stops, tables], [mend]) = sections(input, SECTIONS, [MENDED])?;
    let (settings, mark) = whole(head, |input| Ok((Settings::read(input)?, input.record()?)))?;
    let levels = whole(levels, |input| input.list(level))?;
    let name = |input: &mut Input| input.record::<&str>().map(String::from);
    let (link_names, steps) = whole(ways, |input| Ok((input.list(name)?, input.list(step)?)))?;
    let radio = levels.first().and_then(|main| main.bundle.site().radio());
    let islands = whole(stops, |input| input.list(island))?;
    let graph = StopGraph::new(islands, steps, radio.is_some_and(|radio| radio.counts_hops))?;
    let table = |input: &mut Input, node| marked_table(input, node, settings.nodes, mark);
    let network = Network::new(whole(tables, |input| input.several(settings.nodes, table))?)?;
    let mut bundle = Bundle::of_levels(levels, link_names, graph, network.into())?;
    Invalid::unless(Settings::of(&bundle) == settings, "the levels have different settings")?;
    bundle.ancestor = mend.map(|mend| whole(mend, ancestor)).transpose()?;
    Ok(bundle)
}

fn level(input: &mut Input) -> Result<Level, Invalid> {
    let (name, tag, length): (&str, Tag, [u8; 4]) = input.record()?;
    let contents =
        input.0.split_off(..u32::from_le_bytes(length) as usize).filter(|_| tag == LEVEL);
    let contents = contents.ok_or(Invalid::new("a section is missing"))?;
    let bundle = version_2::read_bundle(Input(contents))?;
    let runs: Vec<(u32, u32)> = input.list(Input::record)?;
    let numbers = runs.into_iter().flat_map(|(first, count)| first..first.saturating_add(count));
    // One more than there should be is enough to refuse a forged count.
    let numbers = numbers.take(bundle.site().node_count() + 1).map(NodeId).collect();
    Ok(Level { name: name.into(), bundle: bundle.into(), numbers })
}

fn step(input: &mut Input) -> Result<LinkStep, Invalid> {
    let (link, from, to, cost) = input.record()?;
    Ok(LinkStep::new(LinkId(link), [from, to].map(NodeId), cost))
}

fn island(input: &mut Input) -> Result<IslandStops, Invalid> {
    let nodes = input.nodes()?;
    let row = |input: &mut Input, index| input.several(index, |input, _| input.record::<f64>());
    let rows = input.several(nodes.len() as u32, row)?;
    let between = |a: usize, b: usize| rows[a.max(b)].get(a.min(b)).copied().unwrap_or(0.0);
    let pairs = (0..nodes.len()).flat_map(|a| (0..nodes.len()).map(move |b| (a, b)));
    Ok(IslandStops { distances: pairs.map(|(a, b)| between(a, b)).collect(), nodes })
}
