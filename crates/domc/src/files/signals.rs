//! Keeps signals from ending the process while it has a temporary file.

/// Runs `work`, and only then obeys a Ctrl-C or `kill` that came meanwhile.
#[cfg(unix)]
pub(super) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
    use std::sync::{Arc, LazyLock};

    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::{flag, low_level};

    static FLAGS: LazyLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = LazyLock::new(|| {
        let (idle, pending) = (Arc::new(AtomicBool::new(true)), Arc::<AtomicUsize>::default());
        // Without the handlers, the worst that can happen is a stray temporary file.
        for signal in [SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)) {
            let _ = flag::register_conditional_default(signal, idle.clone());
            let _ = flag::register_usize(signal, pending.clone(), signal as usize);
        }
        // Once this is caught, a limit on file size is a write error like a full disk.
        let _ = flag::register(SIGXFSZ, Arc::default());
        (idle, pending)
    });

    let (idle, pending) = &*FLAGS;
    idle.store(false, SeqCst);
    let result = work();
    idle.store(true, SeqCst);
    if let signal @ 1.. = pending.load(SeqCst) {
        let _ = low_level::emulate_default_handler(signal as i32);
    }
    result
}

/// Whether our parent has us ignore `signal`, as a shell does for a script's background jobs. A
/// handler would undo that.
#[cfg(unix)]
#[expect(unsafe_code, reason = "neither std nor signal-hook tells what a signal does")]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`. With a null new action, the call changes nothing
    // and only writes the current action to `current`.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
pub(super) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    work()
}
