//! What a budget keeps an eye on: the memory of the process, and the flag that interrupts it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The milliseconds between two looks at the memory in use.
const LOOK_INTERVAL_MS: u64 = 2;

/// Reporting takes some memory however low the limit is. It has this much above what the process
/// held at the start.
const ROOM_TO_REPORT: u64 = 16 << 20;

/// A limit on the memory of the whole process. All figures are in bytes.
pub struct MemoryWatch {
    limit: u64,
    /// The limit while a stopped search puts together what it knows.
    limit_to_report: u64,
    started: Instant,
    /// When to look again, counted from `started`.
    next_look_ms: AtomicU64,
    /// What the last look found.
    resident: AtomicU64,
}

impl MemoryWatch {
    pub fn new(limit: u64) -> Self {
        let with_a_tenth = limit.saturating_add(limit / 10);
        Self {
            limit,
            limit_to_report: with_a_tenth.max(resident() + ROOM_TO_REPORT),
            started: Instant::now(),
            next_look_ms: AtomicU64::new(0),
            resident: AtomicU64::new(0),
        }
    }

    pub fn limit(&self, is_reporting: bool) -> u64 {
        if is_reporting {
            self.limit_to_report
        } else {
            self.limit
        }
    }

    /// The memory in use. Asking the system costs microseconds, so it is asked every few
    /// milliseconds.
    pub fn lately(&self) -> u64 {
        let now = self.started.elapsed().as_millis() as u64;
        if now >= self.next_look_ms.load(Relaxed) {
            self.resident.store(resident(), Relaxed);
            self.next_look_ms.store(now + LOOK_INTERVAL_MS, Relaxed);
        }
        self.resident.load(Relaxed)
    }
}

/// The memory that the process holds.
pub fn resident() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

/// A flag that stops searches, and since when it has been set.
pub struct InterruptWatch {
    flag: Arc<AtomicBool>,
    started: Instant,
    /// When it was first seen set, counted from `started`.
    noticed_ms: AtomicU64,
}

impl InterruptWatch {
    const UNNOTICED: u64 = u64::MAX;

    pub fn new(flag: Arc<AtomicBool>) -> Self {
        Self {
            flag,
            started: Instant::now(),
            noticed_ms: AtomicU64::new(Self::UNNOTICED),
        }
    }

    /// When the flag was first seen set; none while it is not.
    #[inline]
    pub fn since(&self) -> Option<Instant> {
        if !self.flag.load(Relaxed) {
            // Its owner may have cleared it. Threads share this word, so it is seldom written.
            if self.noticed_ms.load(Relaxed) != Self::UNNOTICED {
                self.noticed_ms.store(Self::UNNOTICED, Relaxed);
            }
            return None;
        }

        let now = self.started.elapsed().as_millis() as u64;
        let noticed = self.noticed_ms.fetch_min(now, Relaxed).min(now);
        Some(self.started + Duration::from_millis(noticed))
    }
}
