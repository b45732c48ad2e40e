//! Limits on time and memory, interruption, and progress reports.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

/// Why a search ended before it was complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stop {
    /// The time limit.
    #[error("the time limit ran out")]
    Time,
    /// The memory limit.
    #[error("the memory limit was reached")]
    Memory,
    /// Ctrl-C, or the flag given to [`Budget::interrupt_on`].
    #[error("interrupted")]
    Interrupted,
    /// The method has done all that it can at this size.
    #[error("the search reached the limit of its method at this size")]
    Reach,
}

/// Takes the stage, the steps done and the steps in all.
type Observer = Arc<dyn Fn(&str, u64, u64) + Send + Sync>;

/// What a search may spend. The default sets no limit.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    memory: Option<Arc<MemoryWatch>>,
    interrupt: Option<Arc<AtomicBool>>,
    observer: Option<Observer>,
}

/// The milliseconds between two looks at the memory in use.
const LOOK_INTERVAL_MS: u64 = 5;

/// An allocation of up to so many bytes is not worth a look of its own.
const SMALL_ALLOCATION: usize = 1 << 20;

/// A limit on the memory of the whole process.
struct MemoryWatch {
    /// In bytes.
    limit: u64,
    started: Instant,
    /// When to look again, counted from `started`.
    next_look_ms: AtomicU64,
    /// What the last look found.
    exceeded: AtomicBool,
}

impl MemoryWatch {
    /// Whether `extra` more bytes stay within the limit.
    fn fits(&self, extra: u64) -> bool {
        let resident = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64);
        resident.saturating_add(extra) <= self.limit
    }

    /// Asking the system costs microseconds, so it is asked every few milliseconds.
    fn exceeded(&self) -> bool {
        let now = self.started.elapsed().as_millis() as u64;
        if now >= self.next_look_ms.load(Relaxed) {
            self.next_look_ms.store(now + LOOK_INTERVAL_MS, Relaxed);
            self.exceeded.store(!self.fits(0), Relaxed);
        }
        self.exceeded.load(Relaxed)
    }
}

impl Budget {
    /// Stops searches once `limit` has passed, counted from now. An earlier deadline stays.
    pub fn time(mut self, limit: Duration) -> Self {
        // A limit too far off for the clock is no limit.
        let Some(deadline) = Instant::now().checked_add(limit) else {
            return self;
        };

        if self.deadline.is_none_or(|earlier| deadline < earlier) {
            self.deadline = Some(deadline);
        }
        self
    }

    /// Stops searches once the whole process holds more than `bytes` of memory.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.memory = Some(Arc::new(MemoryWatch {
            limit: bytes,
            started: Instant::now(),
            next_look_ms: AtomicU64::new(0),
            exceeded: AtomicBool::new(false),
        }));
        self
    }

    /// Stops searches once `flag` is set.
    pub fn interrupt_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = Some(flag);
        self
    }

    /// Calls `observer` with the stage, the steps done and the steps in all (0 when unknown).
    pub fn on_progress(
        mut self,
        observer: impl Fn(&str, u64, u64) + Send + Sync + 'static,
    ) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// The same limits without progress reports, for the parts of a job that reports its own.
    pub(crate) fn silent(&self) -> Self {
        Self {
            observer: None,
            ..self.clone()
        }
    }

    /// Says why a search must stop, if it must.
    pub(crate) fn check(&self) -> Result<(), Stop> {
        if let Some(flag) = &self.interrupt
            && flag.load(Relaxed)
        {
            return Err(Stop::Interrupted);
        }
        if let Some(deadline) = self.deadline
            && Instant::now() >= deadline
        {
            return Err(Stop::Time);
        }
        if let Some(watch) = &self.memory
            && watch.exceeded()
        {
            return Err(Stop::Memory);
        }
        Ok(())
    }

    /// Checks, before one large allocation, that it fits.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<(), Stop> {
        match &self.memory {
            Some(watch) if bytes > SMALL_ALLOCATION && !watch.fits(bytes as u64) => {
                Err(Stop::Memory)
            }
            _ => self.check(),
        }
    }

    /// Tells the observer, if there is one, how far a stage has come.
    pub(crate) fn report(&self, stage: &str, done: usize, total: usize) {
        if let Some(observer) = &self.observer {
            observer(stage, done as u64, total as u64);
        }
    }
}

impl std::fmt::Debug for Budget {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Budget")
            .field("deadline", &self.deadline)
            .finish_non_exhaustive()
    }
}
