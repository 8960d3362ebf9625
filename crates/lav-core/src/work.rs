//! Counted work: a clock that owes nothing to the machine. Not part of the public interface.
//!
//! Kernels count their multiplications on the thread that does them, and the next poll of a
//! [`Control`](crate::Control) there hands the count to its [`Meter`], if it has one. So a test can
//! set a limit in work, and ask how long a computation ever goes without polling.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

thread_local! {
    static UNPOLLED: Cell<u64> = const { Cell::new(0) };
}

/// Counts the product of `sizes` as multiplications done by this thread.
#[inline]
pub fn count<const N: usize>(sizes: [usize; N]) {
    let work = (sizes.iter()).fold(1u64, |work, &size| work.saturating_mul(size as u64));
    UNPOLLED.set(UNPOLLED.get().saturating_add(work));
}

/// The work done under a control. Use it in a fresh pool of threads, which have counted nothing.
#[derive(Debug)]
pub struct Meter {
    limit: u64,
    total: AtomicU64,
    longest: AtomicU64,
}

impl Meter {
    /// A meter whose control reports the time limit once the work exceeds `limit`.
    pub fn new(limit: u64) -> Self {
        Self {
            limit,
            total: AtomicU64::new(0),
            longest: AtomicU64::new(0),
        }
    }

    /// All work up to the last poll.
    pub fn total(&self) -> u64 {
        self.total.load(Relaxed)
    }

    /// The most work that one thread did between two polls.
    pub fn longest_stretch(&self) -> u64 {
        self.longest.load(Relaxed)
    }

    /// Takes over this thread's count, and says whether the limit is passed.
    pub(crate) fn poll(&self) -> bool {
        let work = UNPOLLED.take();
        self.longest.fetch_max(work, Relaxed);
        self.total.fetch_add(work, Relaxed).saturating_add(work) > self.limit
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::linalg::{self, Mat};
    use crate::{Control, Stop};

    #[test]
    fn work_stands_in_for_time() {
        UNPOLLED.set(0);
        let meter = Arc::new(Meter::new(30));
        let control = Control::new().with_meter(meter.clone());
        linalg::product(Mat::zeros(2, 3).as_ref(), Mat::zeros(3, 4).as_ref());
        assert_eq!(control.stopped(), None);
        count([7]);
        assert_eq!(control.stopped(), Some(Stop::TimeLimit));
        assert_eq!((meter.total(), meter.longest_stretch()), (31, 24));
    }
}
