//! What `build` says of short trees.

use crate::sandbox::Sandbox;

#[test]
fn the_summary_says_when_trees_were_short() {
    let sandbox = Sandbox::with_yard();
    sandbox.write("big.domain", sandbox.domc("generate --nodes 10000").exits(0).stdout);
    let build = "build big.domain --scheme runs --epsilon 2";
    assert!(sandbox.domc(build).exits(0).stdout.contains("short trees"));
    assert_eq!(sandbox.domc(&format!("{build} --json")).exits(0).json()["short_trees"], true);
    assert_eq!(sandbox.domc("build yard.domain --json").exits(0).json()["short_trees"], false);
}
