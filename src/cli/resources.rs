//! What the process may use: time, memory and threads, until a signal.

use std::time::Duration;

use super::options::Common;
use super::{memory, signals};
use crate::vocabulary::error::quoted;
use crate::vocabulary::limits;
use crate::{Budget, Error, Ratio, Result};

/// The stack of each worker, as large as the main thread's usually is.
const STACK_BYTES: usize = 8 << 20;

pub fn budget(common: &Common) -> Result<Budget> {
    let bytes = match &common.memory_limit {
        Some(text) => memory::parse_size(text)?,
        None => memory::default_limit(),
    };
    let interruption = signals::interruption(common.json);
    let budget = Budget::default().memory(bytes).interrupt_on(interruption);

    Ok(match &common.time_limit {
        Some(text) => budget.time(parse_seconds(text)?),
        None => budget,
    })
}

fn parse_seconds(text: &str) -> Result<Duration> {
    match text.trim().trim_end_matches('s').parse::<Ratio>() {
        Ok(seconds) if seconds >= Ratio::ZERO => {
            Ok(Duration::try_from_secs_f64(seconds.to_f64()).unwrap_or(Duration::MAX))
        }
        _ => Err(Error::input(format!(
            "the time limit is {}; it must be a number of seconds",
            quoted(text)
        ))),
    }
}

/// Starts this many workers, or one for each core.
pub fn start_threads(threads: Option<usize>) -> Result<()> {
    let mut pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
    if let Some(threads) = threads {
        if threads == 0 {
            return Err(Error::input("--threads is 0; it must be at least 1"));
        }
        limits::at_most("the number of threads", threads, limits::THREADS)?;
        pool = pool.num_threads(threads);
    }

    let started = pool.build_global();
    started.map_err(|error| Error::limit(format!("cannot start the threads: {error}")))
}
