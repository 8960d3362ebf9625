//! The constants of families.

/// Paths that are tracked together: enough to fill all lanes, few enough to report progress.
pub(super) const BATCH: usize = 1 << 14;
/// The generic parameters have random phases, and moduli in this range in units of typical values.
pub(super) const MODULI: [f64; 2] = [0.7, 1.4];
/// Steps of about a nanosecond granted to the exact count of the generic solutions.
pub(super) const COUNT_STEPS: f64 = 3e9;
