//! Numbers that last: long chains of edits, spare numbers, and tables made anew for old numbers.

use std::collections::BTreeMap;
use std::sync::Arc;

use domc_compiler::{Compiler, Output, State};
use domc_geometry::Job;
use domc_schemes::{Pairs, verify};
use domc_tables::Bundle;
use fastrand::Rng;

use crate::{build, codes};

pub(crate) fn numbers(bundle: &Bundle) -> BTreeMap<String, u32> {
    bundle.site().nodes().map(|node| (bundle.site().name(node).to_string(), node.0)).collect()
}

/// Things with names that come, go and move in a box: devices, or pillars.
#[derive(Clone)]
struct Site {
    head: String,
    statement: fn(usize, [f64; 2]) -> String,
    size: [f64; 2],
    epsilon: f64,
    things: Vec<(usize, [f64; 2])>,
    next_name: usize,
}

impl Site {
    fn radio(devices: usize, rng: &mut Rng) -> Self {
        let head = "param range = 30\nparam nodes = points\nparam islands = allow
            obstacle shed = rect (40, 40) to (60, 52) repeat 3 by (100, 7) repeat 3 by (5, 100)";
        let side = 13.5 * (devices as f64).sqrt();
        Self::new(head, |name, [x, y]| format!("point d{name} = ({x:.3}, {y:.3})\n"), [side; 2])
            .with(devices, rng)
    }

    /// Twelve rooms with doors between them.
    fn walled(pillars: usize, rng: &mut Rng) -> Self {
        let head = "param scheme = runs\nparam clearance = 0.3\nparam touching = merge
            floor hall = rect (0, 0) to (80, 45)
            wall across = line [(0, 15), (80, 15)] width 0.2 repeat 2 by (0, 15)
            wall down = line [(20, 0), (20, 45)] width 0.2 repeat 3 by (20, 0)
            opening up = rect (9, 14) to (11, 16) repeat 4 by (20, 0) repeat 2 by (0, 15)
            opening side = rect (19, 6) to (21, 8) repeat 3 by (20, 0) repeat 3 by (0, 15)";
        let pillar = |name, [x, y]: [f64; 2]| {
            format!("obstacle p{name} = rect (0, 0) to (1, 1) move ({x:.3}, {y:.3})\n")
        };
        Self::new(head, pillar, [79.0, 44.0]).with(pillars, rng)
    }

    fn new(head: &str, statement: fn(usize, [f64; 2]) -> String, size: [f64; 2]) -> Self {
        let head = format!("{head}\nparam general_position = allow\nparam spare = 0.25\n");
        Self { head, statement, size, epsilon: 0.2, things: Vec::new(), next_name: 0 }
    }

    fn with(mut self, count: usize, rng: &mut Rng) -> Self {
        (0..count).for_each(|_| self.add(rng));
        self
    }

    /// Whether a device may stand there. Pillars may stand anywhere.
    fn is_free(&self, [x, y]: [f64; 2]) -> bool {
        let sheds = (0..9).map(|k| [f64::from(k % 3), f64::from(k / 3)]);
        let mut sheds =
            sheds.map(|[i, j]| [50.0 + 100.0 * i + 5.0 * j, 46.0 + 7.0 * i + 100.0 * j]);
        !self.head.contains("shed")
            || sheds.all(|[a, b]| (x - a).abs() > 10.1 || (y - b).abs() > 6.1)
    }

    fn add(&mut self, rng: &mut Rng) {
        let mut places = std::iter::repeat_with(|| self.size.map(|side| side * rng.f64()));
        let place = places.find(|&at| self.is_free(at)).unwrap();
        self.things.push((self.next_name, place));
        self.next_name += 1;
    }

    fn edit(&mut self, rng: &mut Rng) {
        let [a, b] = [0; 2].map(|_| rng.usize(..self.things.len()));
        match rng.u8(..5) {
            0 => self.add(rng),
            1 => drop(self.things.remove(a)),
            2 => {
                let moved = self.things[a].1.map(|it| it + (rng.f64() - 0.5) * self.size[0] / 40.0);
                self.things[a].1 = if self.is_free(moved) { moved } else { self.things[a].1 };
            }
            3 => (self.things[a].1, self.things[b].1) = (self.things[b].1, self.things[a].1),
            _ => self.epsilon = if self.epsilon == 0.2 { 0.1 + 0.2 * rng.f64() } else { 0.2 },
        }
    }

    fn text(&self) -> String {
        let things = self.things.iter().map(|&(name, at)| (self.statement)(name, at));
        format!("{}param epsilon = {}\n{}", self.head, self.epsilon, String::from_iter(things))
    }
}

/// Builds from `old`, and holds the result to its promises. Returns it with the share of tables that changed.
fn step(compiler: &mut Compiler, text: &str, old: &Bundle) -> (Output, f64) {
    compiler.set_text(text);
    assert_eq!(compiler.analysis().state, State::Valid, "{text}");
    let output = compiler.snapshot().build_from(old).unwrap().output.unwrap();
    let new = &output.bundle;
    assert!(output.update.is_some() && new.mark() == old.mark());
    assert_eq!(Bundle::from_bytes(&output.bytes).as_ref(), Ok(&**new));
    for (name, number) in numbers(old) {
        assert!(new.site().node(&name).ok().is_none_or(|it| it.0 == number), "{name} in\n{text}");
    }
    assert_eq!(verify(new, Pairs::All, &Job::default()).unwrap().failures, [], "{text}");
    let share = new.changed_since(old).len() as f64 / new.site().nodes().count() as f64;
    (output, share)
}

fn median(mut shares: Vec<f64>) -> f64 {
    shares.sort_by(f64::total_cmp);
    shares[shares.len() / 2]
}

/// The median share of tables that change.
fn chain(mut site: Site, edits: usize, edit: fn(&mut Site, &mut Rng), rng: &mut Rng) -> f64 {
    let mut compiler = Compiler::new(&site.text());
    let (mut old, mut shares) = (build(&compiler).output.unwrap().bundle, Vec::new());
    for _ in 0..edits {
        edit(&mut site, rng);
        let (output, share) = step(&mut compiler, &site.text(), &old);
        old = output.bundle;
        shares.push(share);
    }
    println!("{} nodes at the end; median {}", old.site().nodes().count(), median(shares.clone()));
    median(shares)
}

#[test]
fn two_hundred_edits_of_a_radio_network_change_no_number() {
    let rng = &mut Rng::with_seed(1);
    assert!(chain(Site::radio(600, rng), 200, Site::edit, rng) <= 0.15);
}

#[test]
fn two_hundred_edits_of_a_walled_site_change_no_number() {
    let rng = &mut Rng::with_seed(1);
    assert!(chain(Site::walled(60, rng), 200, Site::edit, rng) <= 0.15);
}

#[test]
fn a_stock_that_comes_late_serves_new_devices_too() {
    let rng = &mut Rng::with_seed(2);
    let mut site = Site::radio(400, rng);
    site.head = site.head.replace("0.25", "0");
    assert!(chain(site, 15, Site::add, rng) <= 0.2);
}

#[test]
fn spare_numbers_change_no_route_and_no_entry() {
    for scheme in ["runs", "cones"] {
        let text = Site::walled(8, &mut Rng::with_seed(3)).text().replace("runs", scheme)
            + "floor annexe = rect (90, 0) to (99, 9)\nquery q = route hall[0] -> hall[2]\n\
               query r = route (1, 1) -> hall[2]";
        let [with, without] = [&text, &text.replace("0.25", "0")]
            .map(|text| build(&Compiler::new(text)).output.unwrap());
        let (site, nodes) = (with.bundle.site(), without.bundle.site().node_count());
        assert_eq!(site.spare_numbers().len(), nodes.div_ceil(3));
        assert_eq!(site.node_count(), nodes + nodes.div_ceil(3));
        assert!(with.bundle.sizes().entries_mean <= without.bundle.sizes().entries_mean);
        assert!(with.routes.iter().zip(&without.routes).all(|(a, b)| a.path == b.path));
        assert_eq!(verify(&with.bundle, Pairs::All, &Job::default()).unwrap().failures, []);
    }
    assert_eq!(codes("param spare = 1"), ["invalid-param"]);
}

/// Every point goes elsewhere, so the numbers are in no order at all, and islands are spread among them.
#[test]
fn tables_are_made_anew_for_numbers_in_any_order() {
    let rng = &mut Rng::with_seed(4);
    for (sight, range) in [("runs", 16), ("runs", 30), ("cones", 0), ("runs", 0)] {
        for epsilon in [0.0, 0.3].into_iter().filter(|&it| it > 0.0 || sight == "runs") {
            let mut text = || {
                let mut site = Site::radio(90, rng);
                site.epsilon = epsilon;
                match range {
                    0 => site
                        .text()
                        .replace("range = 30\nparam nodes = points", &format!("scheme = {sight}")),
                    _ => site.text().replace("range = 30", &format!("range = {range}")),
                }
            };
            let mut compiler = Compiler::new(&text());
            let old: Arc<Bundle> = build(&compiler).output.unwrap().bundle;
            let (output, _) = step(&mut compiler, &text(), &old);
            assert_eq!(output.update.unwrap().moved, 90);
        }
    }
}
