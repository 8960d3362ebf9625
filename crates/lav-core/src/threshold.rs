//! Numbers that decide a status. Not part of the public interface.
//!
//! They can be scaled while a program runs, so that `cargo xtask sweep thresholds` can halve and
//! double each in turn. Nothing else may do so.

use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

/// A number that decides a status.
#[derive(Debug)]
pub struct Threshold {
    /// Its name in the source.
    pub name: &'static str,
    value: f64,
    doublings: AtomicI32,
}

impl Threshold {
    /// One with this default.
    pub const fn new(name: &'static str, value: f64) -> Self {
        Self {
            name,
            value,
            doublings: AtomicI32::new(0),
        }
    }

    /// Its value.
    #[inline]
    pub fn get(&self) -> f64 {
        match self.doublings.load(Relaxed) {
            0 => self.value,
            doublings => self.value * 2f64.powi(doublings),
        }
    }

    /// Makes it this power of two times the default, in the whole process.
    pub fn scale(&self, doublings: i32) {
        self.doublings.store(doublings, Relaxed);
    }
}

/// Declares a crate's thresholds, each with its reason, and their list `THRESHOLDS`.
#[doc(hidden)]
#[macro_export]
macro_rules! thresholds {
    ($($(#[$reason:meta])+ $name:ident = $value:expr;)+) => {
        $($(#[$reason])+
        pub(crate) static $name: $crate::threshold::Threshold =
            $crate::threshold::Threshold::new(stringify!($name), $value);)+
        /// The numbers with which this crate decides a status.
        pub static THRESHOLDS: &[&$crate::threshold::Threshold] = &[$(&$name),+];
    };
}
