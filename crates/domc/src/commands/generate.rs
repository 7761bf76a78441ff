//! `domc generate`

use std::path::PathBuf;

use domc_tables::NODE_LIMIT;

use crate::failure::Outcome;
use crate::files::Destination;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// How many nodes the obstacles have in all
    #[arg(long, value_name = "N", default_value_t = 1000)]
    #[arg(value_parser = clap::value_parser!(u32).range(3..=NODE_LIMIT as i64))]
    nodes: u32,
    /// The same seed gives the same scene on every machine
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Where to write the domain; `-` is standard output
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Overwrite OUT if it exists
    #[arg(short, long)]
    force: bool,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let destination = Destination::for_new_domain(&args.output, &[])?;
    if !args.force {
        destination.refuse_existing()?;
    }
    let (nodes, seed) = (args.nodes, args.seed);
    let mut text = format!(
        "# Made by `domc generate --nodes {nodes} --seed {seed}`.\nparam general_position = allow\n\n"
    );
    let obstacles = domc_schemes::generate(nodes as usize, seed);
    for (index, vertices) in obstacles.iter().enumerate() {
        let pairs: Vec<_> = vertices.iter().map(|&vertex| vertex.to_string()).collect();
        text += &format!("obstacle o{index} = polygon [{}]\n", pairs.join(", "));
    }
    text += &format!("\nquery across = route o0[0] -> o{}[2]\n", obstacles.len() - 1);
    destination.write(domc_syntax::format(&text).expect("this text has no errors").as_bytes())
}
