//! Living within `ulimit -v`, which counts what is only reserved too: the stack of each thread, and the
//! 64 MiB that the C library sets aside for each thread that allocates.

/// The stack of each worker, as large as the main thread's usually is.
pub const STACK_BYTES: usize = 8 << 20;

/// What glibc reserves for a thread's allocations, and the variable that caps the number of those.
const ARENA_BYTES: u64 = 64 << 20;
const ARENA_VARIABLE: &str = "MALLOC_ARENA_MAX";

/// Stacks may take this share of the address space, and so may arenas.
const SHARE: u64 = 8;

/// The threads beside the workers: for signals, for the progress bar, and the watchdog.
const HELPER_THREADS: usize = 5;

/// The limit on the address space, in bytes.
#[derive(Clone, Copy)]
pub struct AddressSpace(u64);

impl AddressSpace {
    /// None if there is no limit.
    pub fn of_this_process() -> Option<Self> {
        let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
        let (_, rest) = limits.split_once("Max address space")?;
        rest.split_whitespace().next()?.parse().ok().map(Self)
    }

    pub fn bytes(self) -> u64 {
        self.0
    }

    /// The workers whose stacks fit.
    pub fn most_threads(self) -> usize {
        (self.0 / SHARE / STACK_BYTES as u64).max(1) as usize
    }

    /// The memory that can be used beside so many workers. A list that grows reserves twice what it holds.
    pub fn most_memory(self, threads: usize) -> u64 {
        self.0.saturating_sub((threads * STACK_BYTES) as u64) / 2
    }

    /// Starts this program again with fewer arenas, if those of so many workers would not fit. glibc
    /// reads their number only at the start. If that fails, the program goes on as it is.
    pub fn restart_with_few_arenas(self, threads: usize) {
        let spare_arenas = self.0 / SHARE / ARENA_BYTES;
        let do_fit = spare_arenas >= (threads + HELPER_THREADS) as u64;
        if !do_fit && std::env::var_os(ARENA_VARIABLE).is_none() {
            restart_with(ARENA_VARIABLE, &(spare_arenas + 1).to_string());
        }
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn restart_with(variable: &str, value: &str) {
    use std::os::unix::process::CommandExt;

    let mut arguments = std::env::args_os();
    if let Ok(program) = std::env::current_exe()
        && let Some(name) = arguments.next()
    {
        let mut command = std::process::Command::new(program);
        _ = command
            .arg0(name)
            .args(arguments)
            .env(variable, value)
            .exec();
    }
}

/// Other allocators reserve little.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn restart_with(_variable: &str, _value: &str) {}
