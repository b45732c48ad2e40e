//! The last resort of a budget. Searches end themselves, but some steps cannot, such as parsing a large
//! file or waiting for standard input. Another thread then ends the process, with what it has.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use super::console::Console;
use super::ending::{exit_code, exit_without_drafts};
use crate::{Result, Stop, Verdict};

/// Memory can grow by a few megabytes in this time.
const LOOK_INTERVAL: Duration = Duration::from_millis(2);

/// Does `work`. If that overruns the budget, the process ends as one that has no partial answer.
pub fn watched<T>(console: &Console, work: impl FnOnce() -> T) -> T {
    watched_with(console, |stop| console.report_overrun(stop), work)
}

/// The same with other `last_words`, which give none if the work is about to end anyway.
pub fn watched_with<T>(
    console: &Console,
    last_words: impl FnOnce(Stop) -> Option<Result<Verdict>> + Send,
    work: impl FnOnce() -> T,
) -> T {
    let (working, ended) = channel::<()>();
    let watch = move || {
        while ended.recv_timeout(LOOK_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if let Some(stop) = console.workspace.overrun() {
                if let Some(ending) = last_words(stop) {
                    exit_without_drafts(exit_code(ending));
                }
                return;
            }
        }
    };

    thread::scope(|scope| {
        // Without the thread the searches still keep their budgets.
        _ = thread::Builder::new().spawn_scoped(scope, watch);
        let done = work();
        drop(working);
        done
    })
}
