//! `domc build --watch`. One thread follows the file and its maps while another builds, so that a newer save
//! cancels the work under way.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::thread;

use domc_compiler::Snapshot;

use super::Args;
use super::results::Publisher;
use crate::failure::{Failure, Outcome};
use crate::progress::Progress;
use crate::session::Session;
use crate::watcher::Watcher;
use crate::{files, terminal};

/// Runs until it is interrupted, or nobody reads its output any more.
pub(super) fn run(args: &Args) -> Outcome {
    if files::is_stream(&args.file) {
        return Err(Failure::Call("`--watch` needs a file, not a stream".to_owned()));
    }
    // Before the first reading, so that no save can fall between the two.
    let mut watcher = Watcher::new(&args.file);
    let mut session = Session::open(&args.file, &args.options)?;
    session.compiler.set_keep_trees(true);
    let (publisher, progress) = (Publisher::new(args, &session)?, session.progress.clone());
    terminal::note(format_args!("watching {}; Ctrl-C stops", session.name));

    // Whether the bundle may be behind the text, so that even saving the same text builds again.
    let is_behind = AtomicBool::new(false);
    thread::scope(|scope| {
        let (snapshots, queue) = channel();
        let builder = scope.spawn(|| build_each(queue, publisher, &progress, &is_behind));
        let offer = |session: &Session| {
            // An empty domain is valid, but here it is far more likely a save that failed halfway.
            if session.text().trim().is_empty() {
                terminal::note(format_args!("{} is empty", session.name));
                note_kept();
            } else {
                let _ = snapshots.send(session.compiler.snapshot());
            }
        };
        offer(&session);
        while !builder.is_finished() {
            let saved = watcher.poll();
            let has_new_map = saved.is_none() && session.compiler.refresh_files();
            match saved {
                Some(Ok(source))
                    if is_behind.swap(false, Ordering::Relaxed)
                        || source.text != session.text() =>
                {
                    session.set_text(source.text);
                    offer(&session);
                }
                Some(Err(error)) => {
                    is_behind.store(true, Ordering::Relaxed);
                    Failure::from(error).print();
                    note_kept();
                }
                _ if has_new_map => offer(&session),
                _ => (),
            }
        }
    });
    Ok(())
}

fn build_each(
    queue: Receiver<Snapshot>,
    mut publisher: Publisher,
    progress: &Progress,
    is_behind: &AtomicBool,
) {
    for snapshot in queue {
        let build = publisher.build(&snapshot);
        progress.clear();
        if let Ok(build) = build
            && let Err(failure) = publisher.publish(&build)
        {
            is_behind.fetch_or(matches!(failure, Failure::Call(_)), Ordering::Relaxed);
            failure.print();
            note_kept();
        }
        if terminal::reader_left() {
            break;
        }
    }
}

fn note_kept() {
    terminal::note("the bundle stays as it was; waiting for the next save");
}
