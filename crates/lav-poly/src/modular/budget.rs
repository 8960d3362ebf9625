//! Counted work, so that a refusal does not depend on the clock.

use lav_core::{Control, Error, Result};

/// Steps between looks at the control: about a millisecond.
const POLL_STEPS: u64 = 1 << 20;

/// A step is one multiply-add modulo a prime, about a nanosecond; other work is priced to match.
pub struct Budget<'a> {
    task: &'static str,
    limit: u64,
    spent: u64,
    pub control: &'a Control,
}

impl<'a> Budget<'a> {
    pub fn new(task: &'static str, limit: u64, control: &'a Control) -> Self {
        Self {
            task,
            limit,
            spent: 0,
            control,
        }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        let before = self.spent;
        self.spent = before.saturating_add(steps as u64);
        if self.spent > self.limit {
            let (task, limit) = (self.task, self.limit as f64);
            return Err(Error::TooLarge(format!(
                "{task} needs more than its budget of {limit:e} steps"
            )));
        }
        if before == 0 || before / POLL_STEPS != self.spent / POLL_STEPS {
            self.control.check()?;
        }
        Ok(())
    }
}
