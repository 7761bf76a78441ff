//! Seeded comparisons with brute force, on grids so small that every coincidence happens.

use fastrand::Rng;

use super::*;
use crate::{COORDINATE_LIMIT, Job, Point, Stop, Turn, cross, turn};

fn points(rng: &mut Rng, count: usize, size: i64) -> Vec<Point> {
    (0..count).map(|_| Point::new(rng.i64(0..size), rng.i64(0..size))).collect()
}

fn edge(ring: &[Point], k: usize) -> [Point; 2] {
    [ring[k], ring[(k + 1) % ring.len()]]
}

fn edges_meet([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let straddles = |p, q, r, s| cross(p, q, r).signum() * cross(p, q, s).signum() < 0;
    let touches = |p, q, ends: [Point; 2]| ends.iter().any(|end| end.is_on_segment(p, q));
    straddles(a, b, c, d) && straddles(c, d, a, b) || touches(a, b, [c, d]) || touches(c, d, [a, b])
}

/// Whether edges `i < j` share more than the vertex between them.
fn edges_clash(ring: &[Point], i: usize, j: usize) -> bool {
    let folds =
        |[a, b]: [Point; 2], [_, c]: [Point; 2]| a.is_on_segment(b, c) || c.is_on_segment(a, b);
    match j - i {
        1 => folds(edge(ring, i), edge(ring, j)),
        gap if gap == ring.len() - 1 => folds(edge(ring, j), edge(ring, i)),
        _ => edges_meet(edge(ring, i), edge(ring, j)),
    }
}

fn is_simple(ring: &[Point]) -> bool {
    (0..ring.len()).all(|j| (0..j).all(|i| !edges_clash(ring, i, j)))
}

/// By the sum of the angles under which the edges are seen.
fn locate_by_angle(ring: &[Point], p: Point) -> Location {
    let edges = || (0..ring.len()).map(|k| edge(ring, k));
    if edges().any(|[a, b]| p.is_on_segment(a, b)) {
        return Location::Boundary;
    }
    let dot = |a: Point, b: Point| (a.x - p.x) * (b.x - p.x) + (a.y - p.y) * (b.y - p.y);
    let angle: f64 = edges().map(|[a, b]| (cross(p, a, b) as f64).atan2(dot(a, b) as f64)).sum();
    if angle.abs() > 3.0 { Location::Inside } else { Location::Outside }
}

fn rings_meet(a: &[Point], b: &[Point]) -> bool {
    (0..a.len()).any(|i| (0..b.len()).any(|j| edges_meet(edge(a, i), edge(b, j))))
        || locate_by_angle(a, b[0]) == Location::Inside
        || locate_by_angle(b, a[0]) == Location::Inside
}

fn simple_ring(rng: &mut Rng, field: i64) -> Vec<Point> {
    loop {
        let (count, size) = (rng.usize(3..7), rng.i64(2..12));
        let mut ring = points(rng, count, size);
        if is_simple(&ring) {
            let by = points(rng, 1, field)[0];
            ring.iter_mut().for_each(|p| *p = Point::new(p.x + by.x, p.y + by.y));
            return ring;
        }
    }
}

#[test]
fn ring_checks_agree_with_all_pairs_of_edges() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..60_000 {
        let (count, size) = (rng.usize(3..9), rng.i64(2..8));
        let ring = points(&mut rng, count, size);
        let fault = ring_fault(&ring);
        assert_eq!(fault.is_none(), is_simple(&ring), "{ring:?}");
        match fault {
            Some(RingFault::NoArea) => assert!(convex_hull(&ring).len() < 3),
            Some(RingFault::Repeated(k)) => assert_eq!(edge(&ring, k)[0], edge(&ring, k)[1]),
            Some(RingFault::SelfIntersection { edges: [i, j], .. }) => {
                assert!(i < j && edges_clash(&ring, i, j), "{ring:?} {fault:?}");
            }
            None => {
                let hull: Vec<Point> = convex_hull(&ring).iter().map(|&k| ring[k]).collect();
                assert_eq!(is_convex(&ring), area(&hull) == area(&ring));
                assert_eq!(is_convex(&ring), reflex_vertices(&ring).is_empty());
                let probe = points(&mut rng, 1, size)[0];
                assert_eq!(locate(&ring, probe), locate_by_angle(&ring, probe));
            }
        }
    }
}

#[test]
fn a_hull_starts_at_the_least_point_and_holds_all_others() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2_000 {
        let cloud = points(&mut rng, 12, 6);
        let hull: Vec<Point> = convex_hull(&cloud).iter().map(|&k| cloud[k]).collect();
        assert_eq!(hull.first(), cloud.iter().min());
        for k in 0..hull.len() {
            let [a, b] = edge(&hull, k);
            assert!(cloud.iter().all(|&p| turn(a, b, p) != Turn::Right));
            assert_eq!(turn(a, b, hull[(k + 2) % hull.len()]), Turn::Left);
        }
    }
}

#[test]
fn conflicts_are_real_and_none_is_missed() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..15_000 {
        let field = rng.i64(2..25);
        let rings: Vec<_> = (0..rng.usize(1..6)).map(|_| simple_ring(&mut rng, field)).collect();
        let rings: Vec<&[Point]> = rings.iter().map(Vec::as_slice).collect();
        let spots = points(&mut rng, 3, field + 5);
        let (mut met, mut misplaced) = (vec![false; rings.len()], [false; 3]);
        for conflict in conflicts(&rings, &spots, usize::MAX) {
            match conflict {
                Conflict::ObstaclesMeet { obstacles: [a, b], .. } => {
                    assert!(a < b && rings_meet(rings[a], rings[b]), "{rings:?}");
                    (met[a], met[b]) = (true, true);
                }
                Conflict::PointInside { point, obstacle } => {
                    assert_eq!(locate_by_angle(rings[obstacle], spots[point]), Location::Inside);
                    misplaced[point] = true;
                }
                Conflict::PointOnVertex { point, obstacle, vertex } => {
                    assert_eq!(rings[obstacle][vertex], spots[point]);
                    misplaced[point] = true;
                }
                Conflict::PointsCoincide([a, b]) => {
                    assert!(a < b && spots[a] == spots[b]);
                    misplaced[b] = true;
                }
            }
        }
        for (b, ring) in rings.iter().enumerate() {
            assert!((0..b).all(|a| met[a] || met[b] || !rings_meet(rings[a], ring)), "{rings:?}");
            for (k, spot) in spots.iter().enumerate() {
                let clashes = ring.contains(spot)
                    || spots[..k].contains(spot)
                    || locate_by_angle(ring, *spot) == Location::Inside;
                assert!(!clashes || misplaced[k] || met[b], "{rings:?} {spots:?}");
            }
        }
    }
}

#[test]
fn a_crossing_is_placed_where_the_edges_cross() {
    let bow = [(0, 0), (40, 20), (40, 0), (0, 60)].map(|(x, y)| Point::new(x, y));
    let expected = RingFault::SelfIntersection { edges: [0, 2], at: Point::new(30, 15) };
    assert_eq!(ring_fault(&bow), Some(expected));
}

#[test]
fn a_comb_of_a_hundred_thousand_vertices_is_swept() {
    let mut rng = Rng::with_seed(4);
    let tooth =
        |k: i64| Point::new(if k % 2 == 0 { rng.i64(1..999) } else { rng.i64(2000..2999) }, k);
    let mut comb: Vec<Point> = (0..99_998).map(tooth).collect();
    comb.extend([Point::new(0, 100_000), Point::new(0, -1)]);
    assert_eq!(ring_fault(&comb), None);
    comb[70_001].y += 5;
    assert!(matches!(ring_fault(&comb), Some(RingFault::SelfIntersection { .. })));
}

#[test]
fn a_heap_of_obstacles_gives_one_conflict_each() {
    let triangle = [(0, 0), (4, 0), (0, 4)].map(|(x, y)| Point::new(x, y));
    let heap = vec![&triangle[..]; 1_000];
    assert_eq!(conflicts(&heap, &[], usize::MAX).len(), 999);
    assert_eq!(conflicts(&heap, &[], 20).len(), 20);
}

fn assert_general_position_counts(mut cloud: Vec<Point>) {
    cloud.sort();
    cloud.dedup();
    let (mut pairs, mut triples) = (0, 0);
    let (&last, others) = cloud.split_last().unwrap();
    let mut last_is_general = others.iter().all(|p| p.x != last.x);
    for (k, &c) in cloud.iter().enumerate() {
        for (j, &b) in cloud[..k].iter().enumerate() {
            pairs += u64::from(b.x == c.x);
            let lined_up = cloud[..j].iter().filter(|&&a| cross(a, b, c) == 0).count();
            triples += lined_up as u64;
            last_is_general &= c != last || lined_up == 0;
        }
    }
    let found = collinear_triples(&cloud, &Job::default()).unwrap();
    assert_eq!((shared_x(&cloud).count, found.count), (pairs, triples));
    assert_eq!(found.witnesses.is_empty(), triples == 0);
    assert!(found.witnesses.iter().all(|&[a, b, c]| a < b && b < c && cross(a, b, c) == 0));
    assert_eq!(is_general_among(last, others), last_is_general);
}

#[test]
fn general_position_counts_agree_with_all_triples() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..300 {
        let (count, size) = (rng.usize(1..70), rng.i64(2..90));
        assert_general_position_counts(points(&mut rng, count, size));
    }
}

#[test]
fn slopes_that_a_float_cannot_tell_apart_are_not_confused() {
    let far = COORDINATE_LIMIT - 1_000;
    let mut cloud: Vec<Point> = (0..150).map(|k| Point::new(far + k, far + k - 1)).collect();
    cloud.push(Point::new(-far, -far));
    assert_general_position_counts(cloud);
}

#[test]
fn the_collinearity_check_can_be_cancelled() {
    let job = Job { cancelled: &|| true, ..Job::default() };
    let cloud = points(&mut Rng::with_seed(6), 100, 1 << 40);
    assert_eq!(collinear_triples(&cloud, &job), Err(Stop::Cancelled));
}
