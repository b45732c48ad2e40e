//! Limits on time and memory, interruption, and progress reports.
//!
//! A command ends within a second of a stop, and within a quarter above its memory limit. That margin
//! is shared out here: a stopped search has some [`Grace`] to put its evidence together, and a
//! command that is still running after that has [overrun](Budget::overrun).

mod watches;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use watches::{InterruptWatch, MemoryWatch, resident};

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
    interrupt: Option<Arc<InterruptWatch>>,
    observer: Option<Observer>,
    /// Present in the budget for reporting what a search knows.
    grace: Option<Grace>,
    /// A stop that stands, whatever the limits say by now.
    ended: Option<Stop>,
    /// How many times evidence is going to be written out.
    copies: u64,
    /// The bytes of other text that is going to be written with it.
    beside: usize,
    /// The first stop that was given, if anyone wants to know.
    stops: Option<Arc<StopMemory>>,
}

struct StopMemory {
    first: OnceLock<Stop>,
    /// That of the larger work which this is a part of.
    outer: Option<Arc<StopMemory>>,
}

/// An allocation of up to so many bytes is not worth a look of its own.
const SMALL_ALLOCATION: usize = 1 << 20;

/// Evidence of up to so many bytes of text is made whatever the budget.
const SMALL_EVIDENCE: usize = 64 << 10;

/// About what it takes to make a byte of evidence, or to write it once.
const NANOSECONDS_PER_BYTE: u64 = 8;

/// How long past a stop some step of reporting may end. The steps come in this order.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Grace {
    Certificate,
    Witness,
    /// Whatever stands in for a witness that took too long.
    Last,
}

impl Grace {
    fn time(self) -> Duration {
        Duration::from_millis(match self {
            Self::Certificate => 300,
            Self::Witness => 550,
            Self::Last => 700,
        })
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
        self.memory = Some(Arc::new(MemoryWatch::new(bytes)));
        self
    }

    /// Stops searches once `flag` is set.
    pub fn interrupt_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = Some(Arc::new(InterruptWatch::new(flag)));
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

    /// The budget for one step of reporting, which outlasts this one a little.
    pub(crate) fn with_grace(&self, grace: Grace) -> Self {
        Self {
            grace: Some(grace),
            ended: None,
            ..self.clone()
        }
    }

    /// The same limits for a search that `stop` has ended for good. Memory that has been freed since
    /// would only let it run into the limit again.
    pub(crate) fn ended_by(&self, stop: Option<Stop>) -> Self {
        Self {
            ended: self.ended.or(stop),
            ..self.clone()
        }
    }

    /// The same limits for evidence that is going to be written out `copies` times.
    pub(crate) fn writing(&self, copies: u64) -> Self {
        Self {
            copies,
            ..self.clone()
        }
    }

    /// The same limits for evidence that is going to be written with so many `bytes` of other text.
    pub(crate) fn beside(&self, bytes: usize) -> Self {
        Self {
            beside: self.beside + bytes,
            ..self.clone()
        }
    }

    /// The same limits, with a fresh memory for [`Self::first_stop`].
    pub(crate) fn remembering(&self) -> Self {
        let stops = StopMemory {
            first: OnceLock::new(),
            outer: self.stops.clone(),
        };
        Self {
            stops: Some(Arc::new(stops)),
            ..self.clone()
        }
    }

    /// The first stop that a [`remembering`](Self::remembering) budget gave. Without one, the work
    /// came out as it would with no limit.
    pub(crate) fn first_stop(&self) -> Option<Stop> {
        self.stops.as_ref()?.first.get().copied()
    }

    /// The budget for a search that is followed by `work` and by writing evidence of so many `bytes`.
    /// It keeps at least half of the time that is left.
    pub(crate) fn leaving_time_for(&self, work: Duration, bytes: usize) -> Self {
        let needed =
            (work + time_for(bytes, self.copies)).saturating_sub(Grace::Certificate.time());
        let earlier = |deadline: Instant| {
            let left = deadline.saturating_duration_since(Instant::now());
            deadline - needed.min(left / 2)
        };
        Self {
            deadline: self.deadline.map(earlier),
            ..self.clone()
        }
    }

    /// Says why a search must stop, if it must.
    pub(crate) fn check(&self) -> Result<(), Stop> {
        self.afford(Duration::ZERO, 0)
    }

    /// Checks, before one large allocation, that it fits.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<(), Stop> {
        if let Some(watch) = &self.memory
            && bytes > SMALL_ALLOCATION
            && resident().saturating_add(bytes as u64) > watch.limit(self.grace.is_some())
        {
            return Err(self.remember(Stop::Memory));
        }
        self.check()
    }

    /// Checks that evidence with so many `bytes` of text can still be written. One copy of the text
    /// is held at a time.
    pub(crate) fn afford_to_write(&self, bytes: usize) -> Result<(), Stop> {
        self.afford_evidence(bytes, 0)
    }

    /// The same for evidence that has yet to be made.
    pub(crate) fn afford_to_make(&self, bytes: usize) -> Result<(), Stop> {
        self.afford_evidence(bytes, 1)
    }

    fn afford_evidence(&self, bytes: usize, makings: u64) -> Result<(), Stop> {
        if bytes <= SMALL_EVIDENCE {
            return Ok(());
        }
        let bytes = bytes + self.beside;
        let held = bytes as u64 * (makings + self.copies.min(1));
        self.afford(time_for(bytes, makings + self.copies), held)
    }

    /// Checks that there is room for so much more time and memory.
    #[inline]
    fn afford(&self, time: Duration, bytes: u64) -> Result<(), Stop> {
        let grace = self.grace.map_or(Duration::ZERO, Grace::time);
        if let Some(stop) = self.ended.or_else(|| self.lateness(time, grace)) {
            return Err(self.remember(stop));
        }
        if let Some(watch) = &self.memory
            && watch.lately().saturating_add(bytes) > watch.limit(self.grace.is_some())
        {
            return Err(self.remember(Stop::Memory));
        }
        Ok(())
    }

    /// The stop that work which takes `time` from now would end more than `grace` after.
    #[inline]
    fn lateness(&self, time: Duration, grace: Duration) -> Option<Stop> {
        let is_missed =
            |end: Instant| (Instant::now() + time).checked_duration_since(end) >= Some(grace);
        if let Some(watch) = &self.interrupt
            && watch.since().is_some_and(is_missed)
        {
            return Some(Stop::Interrupted);
        }
        self.deadline.is_some_and(is_missed).then_some(Stop::Time)
    }

    fn remember(&self, stop: Stop) -> Stop {
        let mut memory = &self.stops;
        while let Some(stops) = memory {
            stops.first.get_or_init(|| stop);
            memory = &stops.outer;
        }
        stop
    }

    /// The limit whose whole margin is about to be used up, so that the process must end at once.
    #[cfg(feature = "cli")]
    pub(crate) fn overrun(&self) -> Option<Stop> {
        /// The rest of the second is for the last words and the exit.
        const MOST_GRACE: Duration = Duration::from_millis(850);

        if let Some(watch) = &self.memory {
            let to_report = watch.limit(true);
            if watch.lately() > to_report.saturating_add(to_report / 12) {
                return Some(Stop::Memory);
            }
        }
        self.lateness(Duration::ZERO, MOST_GRACE)
    }

    /// Tells the observer, if there is one, how far a stage has come.
    pub(crate) fn report(&self, stage: &str, done: usize, total: usize) {
        if let Some(observer) = &self.observer {
            observer(stage, done as u64, total as u64);
        }
    }
}

/// The time for so many `passes` over evidence of so many `bytes`.
fn time_for(bytes: usize, passes: u64) -> Duration {
    Duration::from_nanos(bytes as u64 * passes * NANOSECONDS_PER_BYTE)
}

impl std::fmt::Debug for Budget {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Budget")
            .field("deadline", &self.deadline)
            .finish_non_exhaustive()
    }
}
