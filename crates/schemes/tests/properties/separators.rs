use std::collections::HashSet;

use domc_geometry::{FaceId, Subdivision};
use domc_oracle::{Plan, UNIT};
use domc_schemes::recursive::{Role, SeparatorTree};

use crate::fixture::{for_many_plans, octagons, scene_of};

fn check(subdivision: &Subdivision, tree: &SeparatorTree) {
    assert_eq!(
        tree.components().next().map(|(root, _)| tree.faces(root).len()),
        Some(subdivision.faces().len())
    );
    for (id, _) in tree.components().filter(|&(id, _)| tree.faces(id).len() > 1) {
        let count = tree.faces(id).len();
        let children: Vec<_> =
            tree.components().filter(|(_, child)| child.parent == Some(id)).collect();
        let mut shared_out: Vec<FaceId> =
            children.iter().flat_map(|&(child, _)| tree.faces(child)).copied().collect();
        shared_out.sort();
        shared_out.dedup();
        assert_eq!(shared_out.len(), count);

        let mut sides = Vec::new();
        for (child, component) in children {
            let size = tree.faces(child).len();
            if component.role == Role::Separator {
                assert!(
                    size * size <= 8 * count && size < count,
                    "a separator of {size} in {count}"
                );
            } else {
                assert!(3 * size <= 2 * count, "a side of {size} in {count}");
                sides.push(tree.faces(child).iter().copied().collect::<HashSet<_>>());
            }
        }
        if let [a, b] = &sides[..] {
            assert!(
                a.iter()
                    .flat_map(|&face| subdivision.exits(face))
                    .all(|exit| !b.contains(&subdivision.face_behind(exit)))
            );
        }
    }
}

fn check_plan(plan: &Plan) {
    let subdivision = Subdivision::new(&scene_of(plan));
    check(&subdivision, &SeparatorTree::new(&subdivision));
}

#[test]
fn separators_are_balanced_thin_and_separate() {
    for_many_plans(|f| check(&f.subdivision, &f.tree));
    check_plan(&octagons(4000));
}

/// Long shelves of ragged lengths put the middles of neighbouring faces far apart, in no order that
/// a straight cut could follow.
#[test]
fn so_they_are_where_straight_cuts_are_thick() {
    let mut random = fastrand::Rng::with_seed(1);
    let shelf = |row: i64| {
        let (left, right, y) =
            (-random.i64(1..100_000) * UNIT, random.i64(1..100_000) * UNIT, 2 * row);
        vec![[left, y], [right, y], [right, y + 1], [left, y + 1]]
    };
    check_plan(&Plan { obstacles: (0..600).map(shelf).collect(), points: Vec::new() });
}
