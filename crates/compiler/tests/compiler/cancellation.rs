//! Edits while a build is under way on another thread.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, Once};
use std::thread::{self, JoinHandle};

use domc_compiler::{Build, Cancelled, Compiler, Stage, State};

use crate::build;

fn site() -> String {
    let disc =
        |k| format!("obstacle o{k} = regular 9 radius 3 at ({}, {})\n", k % 4 * 10, k / 4 * 10);
    (0..12).map(disc).collect::<String>() + "query q = route o0[0] -> o11[0]\n"
}

/// Starts a build that stands still in `stage` until the sender is dropped. It has a pool of its
/// own, so as not to hold up other tests.
fn build_held_in(
    compiler: &mut Compiler,
    stage: Stage,
) -> (JoinHandle<Result<Build, Cancelled>>, Sender<()>) {
    let ((arrived, has_arrived), (release, released)) = (channel(), channel());
    let (once, released) = (Once::new(), Mutex::new(released));
    compiler.on_progress(move |now, _, _| {
        if now == stage {
            once.call_once(|| {
                arrived.send(()).unwrap();
                released.lock().unwrap().recv().unwrap_err();
            });
        }
    });
    let snapshot = compiler.snapshot();
    compiler.on_progress(|_, _, _| ());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let worker = thread::spawn(move || pool.install(|| snapshot.build()));
    has_arrived.recv().unwrap();
    (worker, release)
}

#[test]
fn an_edit_cancels_any_long_stage_without_waiting_for_it() {
    let clean = build(&Compiler::new(&site())).output.unwrap().bytes;
    for stage in
        [Stage::Visibility, Stage::Trees, Stage::Projections, Stage::Tables, Stage::Validate]
    {
        let mut compiler = Compiler::new(&site());
        let (worker, release) = build_held_in(&mut compiler, stage);
        compiler.set_text(&(site() + "oops"));
        assert_eq!(compiler.analysis().state, State::Broken);
        drop(release);
        assert_eq!(worker.join().unwrap().err(), Some(Cancelled));

        // General position comes after the bundle, and every other stage before it.
        let bundling = build(&compiler).stages[Stage::Bundle as usize].ms;
        assert_eq!(bundling > 0.0, stage == Stage::Validate);
        compiler.set_text(&site());
        let resumed = build(&compiler);
        assert!(
            resumed.stages[stage as usize].ran && !resumed.stages[Stage::Separators as usize].ran
        );
        assert_eq!(resumed.output.unwrap().bytes, clean);
    }
}

#[test]
fn an_edit_cancels_the_search_for_links() {
    let text = "param range = 1.5\npoint p = (0, 0) repeat 20 by (1, 0) repeat 20 by (0, 1)\n";
    let mut compiler = Compiler::new(text);
    let (worker, release) = build_held_in(&mut compiler, Stage::Visibility);
    let quick = compiler.snapshot();
    assert!(quick.quick_analysis().model.links().is_none());
    compiler.set_text(&(text.to_owned() + "# a comment"));
    assert_eq!(compiler.snapshot().quick_analysis().state, State::Valid);
    drop(release);
    assert_eq!(worker.join().unwrap().err(), Some(Cancelled));
    assert_eq!(quick.try_analysis().err(), Some(Cancelled));

    // The search had not finished, so it runs again: 2 · 20 · 19 along the axes, and 2 · 19² across.
    let looks = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&looks);
    compiler.on_progress(move |_, _, _| _ = counter.fetch_add(1, Ordering::Relaxed));
    assert_eq!(compiler.analysis().model.links().unwrap().count(), 760 + 722);
    assert!(looks.load(Ordering::Relaxed) >= 400);
}

#[test]
fn quick_answers_do_not_wait_for_tables() {
    let mut compiler = Compiler::new(&site());
    let (worker, release) = build_held_in(&mut compiler, Stage::Trees);
    assert_eq!(compiler.snapshot().shortest_paths().unwrap().unwrap().len(), 1);
    assert!(compiler.snapshot().separators().unwrap().is_some());
    drop(release);
    assert!(worker.join().unwrap().unwrap().output.is_some());
}

#[test]
fn a_new_build_takes_over_a_stage_from_a_cancelled_one() {
    for edit in ["# a comment", "param epsilon = 1", "point p = (5, 5)"] {
        let mut compiler = Compiler::new(&site());
        let (old, release) = build_held_in(&mut compiler, Stage::Trees);
        compiler.set_text(&(site() + edit));
        let snapshot = compiler.snapshot();
        let new = thread::spawn(move || snapshot.build());
        // The outcome is the same whether or not the new build is waiting by then.
        thread::sleep(std::time::Duration::from_millis(50));
        drop(release);
        assert!(old.join().unwrap().is_err());
        let clean = build(&Compiler::new(&(site() + edit)));
        assert_eq!(new.join().unwrap().unwrap().output.unwrap().bytes, clean.output.unwrap().bytes);
    }
}

#[test]
fn an_idle_snapshot_blocks_no_edit_and_answers_nothing_after_one() {
    let mut compiler = Compiler::new(&site());
    let idle = compiler.snapshot();
    idle.build().unwrap();
    compiler.set_text(&(site() + "param epsilon = 1"));
    assert_eq!(build(&compiler).output.unwrap().bundle.epsilon(), 1.0);
    assert_eq!((idle.check(), idle.shortest_paths()), (Err(Cancelled), Err(Cancelled)));
}
