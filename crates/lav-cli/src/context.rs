//! What a command may use besides its own arguments.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Duration;

use lav_core::{Control, PointCloud, Seed};

/// Data that stands in for a file.
#[derive(Debug, Clone)]
pub enum Input {
    /// The contents of a file.
    Bytes(Vec<u8>),
    /// Points that need no reading.
    Cloud(PointCloud),
    /// Points that only the search for equations can use.
    Blocks(crate::Blocks),
}

/// The surroundings of one run.
#[derive(Debug, Default)]
pub struct Context {
    /// Cancellation, the time limit and progress.
    pub control: Control,
    /// Arguments that name one of these read it instead of a file.
    pub inputs: HashMap<PathBuf, Input>,
    /// Whether to build the figure, which `--plot` implies.
    pub wants_figure: bool,
    /// Whether the JSON will go unread, so that a command may leave out its costly parts.
    pub(crate) is_text_only: bool,
    pub(crate) seed: Seed,
    /// The value of `--time-limit`, which `control` already enforces.
    pub(crate) time_limit: Option<Duration>,
    warnings: Mutex<Vec<String>>,
}

impl Context {
    /// Tells the user something on stderr and under the JSON key `warnings`.
    pub(crate) fn warn(&self, message: impl Into<String>) {
        if let Ok(mut warnings) = self.warnings.lock() {
            warnings.push(message.into());
        }
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        self.warnings.lock().map(|w| w.clone()).unwrap_or_default()
    }
}
