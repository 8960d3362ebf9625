//! The one error type of the workspace.

use std::fmt;

/// Why work ended early.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// [`Control::cancel`](crate::Control::cancel) was called.
    Cancelled,
    /// The time limit passed.
    TimeLimit,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cancelled => "the run was interrupted",
            Self::TimeLimit => "the time limit was reached",
        })
    }
}

/// Why a computation gave no result. Messages name the cause, the place and the offending value.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data or a parameter cannot be used as given.
    #[error("{0}")]
    Invalid(String),
    /// The request exceeds a stated limit or a memory budget.
    #[error("{0}")]
    TooLarge(String),
    /// A numerical method broke down.
    #[error("{0}")]
    Numerical(String),
    /// Output could not be written.
    #[error("{0}")]
    Io(String),
    /// The work was stopped before it had anything to return.
    #[error("{0}")]
    Stopped(Stop),
}

impl Error {
    /// Whether the caller can mend this by changing the input: bad data or a refused size.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::Invalid(_) | Self::TooLarge(_))
    }

    /// The same error with `place` (a file name, say) put before its message.
    #[must_use]
    pub fn at(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Invalid(message) => Self::Invalid(format!("{place}: {message}")),
            Self::TooLarge(message) => Self::TooLarge(format!("{place}: {message}")),
            Self::Numerical(message) => Self::Numerical(format!("{place}: {message}")),
            Self::Io(message) => Self::Io(format!("{place}: {message}")),
            stopped @ Self::Stopped(_) => stopped,
        }
    }
}

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Returns [`Error::Invalid`] with a formatted message unless the condition holds.
#[doc(hidden)]
#[macro_export]
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::Invalid(format!($($message)+)));
        }
    }};
}
