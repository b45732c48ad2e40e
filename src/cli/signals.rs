//! Ctrl-C, SIGTERM and SIGHUP, each of which ends a run in order.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::ending::exit_without_drafts;
use crate::Verdict;

/// Signals this soon after the first repeat its request: `timeout` sends two at once, and so do a
/// closing terminal and systemd.
const ECHO: Duration = Duration::from_millis(500);

/// The request to stop.
struct Interruption {
    flag: Arc<AtomicBool>,
    first: OnceLock<Instant>,
}

/// A flag that the signals set. To be called before any thread is started.
pub fn interruption() -> Arc<AtomicBool> {
    let interruption = Arc::new(Interruption {
        flag: Arc::default(),
        first: OnceLock::new(),
    });
    let flag = interruption.flag.clone();

    // Without a handler the signal still ends the process, so a failure loses only the report.
    #[cfg(unix)]
    termination::on_signal({
        let interruption = interruption.clone();
        move || interruption.request()
    });
    _ = ctrlc::set_handler(move || interruption.request());
    flag
}

impl Interruption {
    /// The first signal ends the search in order, and a later one at once.
    fn request(&self) {
        let first = self.first.get_or_init(Instant::now);
        if self.flag.swap(true, Relaxed) {
            if first.elapsed() > ECHO {
                exit_without_drafts(Verdict::Inconclusive.exit_code());
            }
            return;
        }

        _ = writeln!(
            std::io::stderr(),
            "\nstopping, to report what is known; Ctrl-C again quits at once"
        );
    }
}

#[cfg(unix)]
mod termination {
    use nix::sys::signal::{SigSet, Signal};

    /// Calls `handle` for each SIGTERM, and for each SIGHUP unless that is ignored, as under `nohup`.
    pub fn on_signal(handle: impl Fn() + Send + 'static) {
        let mut signals = SigSet::from(Signal::SIGTERM);
        if is_ignored(Signal::SIGHUP) == Some(false) {
            signals.add(Signal::SIGHUP);
        }

        // Later threads inherit the block, so the signals wait for the one thread that asks for them.
        if signals.thread_block().is_err() {
            return;
        }
        let listen = move || {
            while signals.wait().is_ok() {
                handle();
            }
        };
        if std::thread::Builder::new().spawn(listen).is_err() {
            _ = signals.thread_unblock();
        }
    }

    /// None where the system does not say.
    fn is_ignored(signal: Signal) -> Option<bool> {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let mask = status
            .lines()
            .find_map(|line| line.strip_prefix("SigIgn:"))?;
        let mask = u128::from_str_radix(mask.trim(), 16).ok()?;
        Some(mask & (1 << (signal as u32 - 1)) != 0)
    }
}
