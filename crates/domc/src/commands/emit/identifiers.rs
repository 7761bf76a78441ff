//! From the names of nodes to words that are safe in C and as file names.

use std::collections::HashMap;

/// With a prefix and a node's number, this stays within the 63 characters that C99 tells apart.
const LONGEST: usize = 40;

/// A word for each name, by node number: `rack[0][2]` gives `rack_0_2`.
///
/// Words differ in more than letter case, which some file systems ignore. Where they would not, each
/// starts with its node's number, as no other word starts with a digit.
pub(super) fn of(names: &[String]) -> Vec<String> {
    let stems: Vec<String> = names.iter().map(|name| stem(name)).collect();
    let mut uses = HashMap::<_, usize>::new();
    stems.iter().for_each(|stem| *uses.entry(stem.to_ascii_lowercase()).or_default() += 1);
    let word = |(number, stem): (usize, String)| match stem.chars().next() {
        Some(first) if !first.is_ascii_digit() && uses[&stem.to_ascii_lowercase()] == 1 => stem,
        Some(_) => format!("{number}_{stem}"),
        None => number.to_string(),
    };
    stems.into_iter().enumerate().map(word).collect()
}

fn stem(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut stem = words.collect::<Vec<_>>().join("_");
    stem.truncate(LONGEST);
    stem.trim_end_matches('_').to_owned()
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_that_would_clash_take_their_numbers() {
        let names =
            ["dock", "door[0]+wall[2]", "a[1]", "a_1", "Gate", "gate", "温度", "温度[6]", "_6"];
        let words =
            ["dock", "door_0_wall_2", "2_a_1", "3_a_1", "4_Gate", "5_gate", "6", "7_6", "8_6"];
        assert_eq!(super::of(&names.map(String::from)), words);
    }
}
