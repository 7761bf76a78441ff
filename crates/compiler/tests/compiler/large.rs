//! Sites large enough for short trees, and those that would take hours.

use std::collections::HashMap;

use domc_compiler::{Compiler, Output};
use domc_geometry::Job;
use domc_schemes::{Pairs, verify};

use crate::mending::octagons;
use crate::{analyse, build};

/// A loose bound makes short trees pay on the smallest site that may have them.
fn site(moves: &[(usize, [i64; 2])]) -> String {
    octagons(10_000, &HashMap::from_iter(moves.iter().copied())).replace("= 0.2", "= 2")
}

fn verified(output: Option<Output>) -> Output {
    let output = output.unwrap();
    let sample = Pairs::Sample { count: 50_000, seed: 1 };
    assert_eq!(verify(&output.bundle, sample, &Job::default()).unwrap().failed, 0);
    output
}

#[test]
fn short_trees_depend_on_the_text_alone_and_can_be_mended() {
    let mut compiler = Compiler::new(&site(&[]));
    let old = verified(build(&compiler).output);
    assert!(old.short_trees);

    let mut other = Compiler::new(&site(&[]));
    other.set_keep_trees(false);
    other.set_memory_budget(24 << 20);
    assert_eq!(build(&other).output.unwrap().bytes, old.bytes);

    compiler.set_text(&site(&[(700, [900_000, -700_000])]));
    let mended = verified(compiler.snapshot().build_from(&old.bundle).unwrap().output);
    assert_eq!((mended.anew, mended.short_trees), (None, false));
    assert!(mended.bundle.changed_since(&old.bundle).len() < 100);
}

#[test]
fn the_smallest_tables_come_from_whole_trees() {
    let mut compiler = Compiler::new(&site(&[]));
    let auto = build(&compiler).output.unwrap();
    compiler.set_text(&(site(&[]) + "param tables = smallest"));
    let smallest = verified(build(&compiler).output);
    assert!(!smallest.short_trees);
    assert!(smallest.bundle.sizes().entries_mean < auto.bundle.sizes().entries_mean);
}

#[test]
fn a_build_of_hours_is_foretold_with_what_to_change() {
    let mut compiler = Compiler::new("");
    let mut warning = |params: &str| {
        let site = "param general_position = allow\n\
                    obstacle o = regular 100000 radius 99999 at (0, 0) repeat 5 by (3e5, 0)";
        compiler.set_text(&format!("{params}\n{site}"));
        compiler.analysis().long_build()
    };
    for (params, change) in [
        ("", "with `param scheme = runs`,"),
        ("param scheme = runs\nparam epsilon = 0", "with `param epsilon = 0.2` or more,"),
        ("param scheme = runs\nparam tables = smallest", "with `param tables = auto`,"),
    ] {
        assert!(warning(params).is_some_and(|it| it.contains(" hours ") && it.contains(change)));
    }
    assert_eq!(warning("param scheme = runs"), None);
    assert_eq!(analyse(&site(&[]).replace("= runs", "= recursive")).long_build(), None);
}
