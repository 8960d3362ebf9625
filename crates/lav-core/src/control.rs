//! Cancellation, time budgets and progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fmt, panic, thread};

use crate::work::Meter;
use crate::{Error, Result, Stop};

/// How far one stage of a computation has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is being done, such as "tracking paths".
    pub stage: &'a str,
    /// Units of work finished.
    pub done: u64,
    /// Units of work in all; 0 if unknown.
    pub total: u64,
}

type Listener = Arc<dyn Fn(Progress<'_>) + Send + Sync>;

struct Deadline {
    end: Instant,
    /// Whether a poll has found it passed.
    noticed: AtomicBool,
}

impl Deadline {
    fn poll(&self) -> bool {
        let passed = Instant::now() >= self.end;
        if passed {
            self.noticed.store(true, Ordering::Relaxed);
        }
        passed
    }
}

/// A handle that long computations poll. Clones share one cancellation flag.
///
/// The default never stops and reports to no one.
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    deadline: Option<Arc<Deadline>>,
    listener: Option<Listener>,
    meter: Option<Arc<Meter>>,
}

impl Control {
    /// A handle without a time limit or a listener.
    pub fn new() -> Self {
        Self::default()
    }

    /// A handle that also stops `limit` from now. An earlier deadline stays in force.
    #[must_use]
    pub fn with_time_limit(&self, limit: Duration) -> Self {
        let noticed = AtomicBool::new(false);
        let own =
            (Instant::now().checked_add(limit)).map(|end| Arc::new(Deadline { end, noticed }));
        let deadline = [self.deadline.clone(), own];
        Self {
            deadline: deadline
                .into_iter()
                .flatten()
                .min_by_key(|deadline| deadline.end),
            ..self.clone()
        }
    }

    /// A handle that passes progress to `listener`, which any thread may call.
    #[must_use]
    pub fn with_progress(&self, listener: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self {
            listener: Some(Arc::new(listener)),
            ..self.clone()
        }
    }

    /// A handle that reports counted work to `meter`, and takes its limit for a time limit.
    #[doc(hidden)]
    #[must_use]
    pub fn with_meter(&self, meter: Arc<Meter>) -> Self {
        Self {
            meter: Some(meter),
            ..self.clone()
        }
    }

    /// Asks all work under this handle and its clones to stop.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Why work should stop now, if it should.
    pub fn stopped(&self) -> Option<Stop> {
        if self.cancelled.load(Ordering::Relaxed) {
            Some(Stop::Cancelled)
        } else if self.meter.as_ref().is_some_and(|meter| meter.poll())
            || self
                .deadline
                .as_ref()
                .is_some_and(|deadline| deadline.poll())
        {
            Some(Stop::TimeLimit)
        } else {
            None
        }
    }

    /// [`Error::Stopped`] if work should stop now.
    pub fn check(&self) -> Result<()> {
        self.stopped()
            .map_or(Ok(()), |why| Err(Error::Stopped(why)))
    }

    /// The time left, if there is a limit.
    pub fn remaining(&self) -> Option<Duration> {
        (self.deadline.as_ref())
            .map(|deadline| deadline.end.saturating_duration_since(Instant::now()))
    }

    /// Whether a poll has found the time limit passed, so that the work is now coming to its end.
    #[doc(hidden)]
    pub fn limit_is_noticed(&self) -> bool {
        (self.deadline.as_ref()).is_some_and(|deadline| deadline.noticed.load(Ordering::Relaxed))
    }

    /// Runs work that may go long without a poll, such as a large factorisation, on a thread of its
    /// own. If it does not end soon after a stop, it is left to run to its next poll, unheeded.
    #[doc(hidden)]
    pub fn detached<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        /// The wait between polls, and the number of them that work has to hand in a partial result.
        const PAUSE: Duration = Duration::from_millis(10);
        const GRACE: usize = 30;
        let (sender, receiver) = mpsc::channel();
        let thread = thread::Builder::new().spawn(move || _ = sender.send(work()));
        let thread =
            thread.map_err(|error| Error::Io(format!("cannot start a thread: {error}")))?;
        let mut overdue = 0;
        loop {
            match (receiver.recv_timeout(PAUSE), self.stopped()) {
                (Ok(result), _) => return result,
                (Err(RecvTimeoutError::Disconnected), _) => {
                    panic::resume_unwind(thread.join().expect_err("it sent no result"))
                }
                (_, Some(why)) if overdue == GRACE => return Err(Error::Stopped(why)),
                (_, stopped) => overdue += usize::from(stopped.is_some()),
            }
        }
    }

    /// Tells the listener that `done` of `total` units of `stage` are finished.
    pub fn report(&self, stage: &str, done: u64, total: u64) {
        if let Some(listener) = &self.listener {
            listener(Progress { stage, done, total });
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("stopped", &self.stopped())
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cancelling_reaches_derived_handles() {
        let parent = Control::new();
        let child = parent.with_time_limit(Duration::MAX);
        assert_eq!(child.stopped(), None);
        parent.cancel();
        assert_eq!(child.check(), Err(Error::Stopped(Stop::Cancelled)));
    }

    #[test]
    fn work_that_never_polls_is_left_behind() {
        assert_eq!(Control::new().detached(|| Ok(7)), Ok(7));
        let spent = Control::new().with_time_limit(Duration::ZERO);
        assert!(!spent.limit_is_noticed());
        let (_held, never) = mpsc::channel::<()>();
        let result = spent.detached(move || Ok(never.recv().is_ok()));
        assert_eq!(result, Err(Error::Stopped(Stop::TimeLimit)));
        assert!(spent.limit_is_noticed());
    }

    #[test]
    fn the_earlier_deadline_wins_and_spares_the_parent() {
        let parent = Control::new();
        let spent = parent.with_time_limit(Duration::ZERO);
        let child = spent.with_time_limit(Duration::from_secs(3600));
        assert_eq!(child.stopped(), Some(Stop::TimeLimit));
        assert_eq!(parent.stopped(), None);
    }
}
