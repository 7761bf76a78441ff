//! Rust's side of `benches/rivals.py`: `lengths BUNDLE PAIRS`, where a pair is four floats.
//!
//! For each line of standard input it finds all lengths, and prints the seconds and their sum.

use std::error::Error;
use std::time::Instant;
use std::{env, fs, io};

use domc_navigate::{Navigator, Position};
use domc_tables::Bundle;

fn main() -> Result<(), Box<dyn Error>> {
    let [bundle, pairs] = [1, 2].map(|index| fs::read(env::args().nth(index).unwrap_or_default()));
    let navigator = Navigator::new(Bundle::from_bytes(&bundle?)?)?;
    let numbers: Vec<f64> = pairs?.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
    let mut search = navigator.search();
    for _ in io::stdin().lines() {
        let start = Instant::now();
        let mut lengths = Vec::with_capacity(numbers.len() / 4);
        for &[ax, ay, bx, by] in numbers.as_chunks().0 {
            let length = search.length(Position::new(ax, ay)?, Position::new(bx, by)?)?;
            lengths.push(length.unwrap_or(f64::INFINITY));
        }
        println!("{} {}", start.elapsed().as_secs_f64(), lengths.iter().sum::<f64>());
    }
    Ok(())
}
