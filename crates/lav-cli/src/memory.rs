//! How much memory a computation may take before it should refuse.

use lav_core::{Error, Result};

/// Assumed where the system does not say.
const USUAL_FREE: u64 = 8 << 30;

/// The commands on points hold about this many more copies of them (in even units, centred, in a
/// tree), and this many more bytes whatever their number.
const COPIES: u64 = 2;
const OVERHEAD: u64 = 16 << 20;

/// The number after `key` in a file of the kernel's, in units of `unit` bytes.
fn figure(path: &str, key: &str, unit: u64) -> Option<u64> {
    let text = std::fs::read_to_string(path).ok()?;
    let line = text.lines().find_map(|line| line.strip_prefix(key))?;
    line.split_whitespace()
        .next()?
        .parse::<u64>()
        .ok()?
        .checked_mul(unit)
}

/// Whether the process runs under `ulimit -v`.
pub fn is_address_space_capped() -> bool {
    figure("/proc/self/limits", "Max address space", 1).is_some()
}

/// The least that the machine, the container and the process still allow, in bytes.
fn free() -> Option<u64> {
    let left = |limit: Option<u64>, used: &str| {
        Some(limit?.saturating_sub(figure("/proc/self/status", used, 1024).unwrap_or(0)))
    };
    let bounds = [
        figure("/proc/meminfo", "MemAvailable:", 1024),
        left(
            figure("/proc/self/limits", "Max address space", 1),
            "VmSize:",
        ),
        left(figure("/proc/self/limits", "Max data size", 1), "VmData:"),
        left(figure("/sys/fs/cgroup/memory.max", "", 1), "VmRSS:"),
        left(
            figure("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", 1),
            "VmRSS:",
        ),
    ];
    bounds.into_iter().flatten().min()
}

/// Half of what is free, in bytes.
pub(crate) fn budget() -> u64 {
    free().unwrap_or(USUAL_FREE) / 2
}

/// Refuses to work on points that have been read if there is no room for the work.
pub(crate) fn require_room(points: usize, width: usize) -> Result<()> {
    let needed = COPIES * (points * width * size_of::<f64>()) as u64 + OVERHEAD;
    match free().filter(|&free| free < needed) {
        Some(free) => Err(Error::TooLarge(format!(
            "there is not enough memory: {points} points of {width} numbers need about {} MB more, \
             and {} MB are left; allow more, or use fewer points",
            needed.div_ceil(1_000_000),
            free / 1_000_000
        ))),
        None => Ok(()),
    }
}
