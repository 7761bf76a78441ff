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
        for signal in [SIGINT, SIGTERM] {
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

#[cfg(not(unix))]
pub(super) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    work()
}
