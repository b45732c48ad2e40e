//! What the process may use: time, memory and threads, until a signal.

use std::io::Write;
use std::time::Duration;

use super::address_space::{AddressSpace, STACK_BYTES};
use super::options::Common;
use super::{memory, signals};
use crate::vocabulary::error::quoted;
use crate::vocabulary::limits;
use crate::{Budget, Error, Ratio, Result};

/// `most_memory` is what `ulimit -v` leaves room for, if it is set.
pub fn budget(common: &Common, most_memory: Option<u64>) -> Result<Budget> {
    let mut bytes = match &common.memory_limit {
        Some(text) => memory::parse_size(text)?,
        None => memory::default_limit(),
    };
    if let Some(most) = most_memory.filter(|&most| most < bytes) {
        bytes = most;
        if common.memory_limit.is_some() {
            let mebibytes = most >> 20;
            _ = writeln!(
                std::io::stderr(),
                "the memory limit is {mebibytes}M, since `ulimit -v` leaves room for no more"
            );
        }
    }

    let interruption = signals::interruption();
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

/// The number of workers: as `asked`, or else one for each core if their stacks fit the address space.
pub fn threads(asked: Option<usize>, space: Option<AddressSpace>) -> Result<usize> {
    let Some(threads) = asked else {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        // The variable of the library that runs the workers.
        let preset = std::env::var("RAYON_NUM_THREADS")
            .ok()
            .and_then(|text| text.parse().ok());
        let threads = preset.filter(|&threads| threads > 0).unwrap_or(cores);
        return Ok(space.map_or(threads, |space| threads.min(space.most_threads())));
    };

    if threads == 0 {
        return Err(Error::input("--threads is 0; it must be at least 1"));
    }
    limits::at_most("the number of threads", threads, limits::THREADS)?;
    Ok(threads)
}

pub fn start_threads(threads: usize) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
    let started = pool.num_threads(threads).build_global();
    started.map_err(|error| Error::limit(format!("cannot start the threads: {error}")))
}
