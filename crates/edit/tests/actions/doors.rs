//! Doors go with their walls.

use super::*;

const FLAT: &str = "level upper
wall west = line [(4, 0), (4, 10)] width 0.2
wall north = line [(0, 10), (9, 10)] width 0.2
opening door = rect (3.8, 2) to (4.2, 3)
opening flush = rect (3.9, 4) to (4.1, 5)
opening round = circle radius 0.5 at (4, 6)
opening corner = rect (3, 9) to (5, 11)
opening beside = rect (4.1, 7) to (5, 8)
opening above = rect (3.8, 2) to (4.2, 3) on upper
link gate = (3.6, 1) <-> (4.4, 1)
link jump = (0, 1) <-> (9, 1)
";

fn carried(action: Value) -> Vec<Target> {
    attempt(FLAT, action).unwrap().carried
}

#[test]
fn a_wall_takes_the_doors_that_cut_it_alone() {
    let moved = after(FLAT, drag("@west", [1.0, 0.0]));
    let changed = Vec::from_iter(moved.lines().filter(|line| !FLAT.contains(line)));
    let expected = [
        "wall west = line [(5, 0), (5, 10)] width 0.2",
        "opening door = rect (4.8, 2) to (5.2, 3)",
        "opening flush = rect (4.9, 4) to (5.1, 5)",
        "opening round = circle radius 0.5 at (5, 6)",
        "link gate = (4.6, 1) <-> (5.4, 1)",
    ];
    assert_eq!(changed, expected);
    assert_eq!(after(FLAT, drag("@west @door ~gate", [1.0, 0.0])), moved);
}

#[test]
fn a_door_in_two_walls_goes_only_with_both() {
    let corner = Target::Obstacle("corner".into());
    assert!(carried(drag("@west @north", [1.0, 0.0])).contains(&corner));
    assert_eq!(carried(drag("@north", [1.0, 0.0])), []);
    assert_eq!(carried(drag("west[0]", [1.0, 0.0])), []);
}

#[test]
fn doors_turn_about_the_middle_of_their_wall() {
    let turned = after(FLAT, rotate("@west", 90.0));
    assert!(turned.contains("[(4, 0), (4, 10)] width 0.2 rotate 90\n"), "{turned}");
    assert!(turned.contains("link gate = (8, 4.6) <-> (8, 5.4)\n"), "{turned}");
    assert!(places(&turned).contains(&[7.0, 4.8]), "{turned}");
}
