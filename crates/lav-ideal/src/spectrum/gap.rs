//! Where a spectrum divides into equations and the rest, and how far that can be trusted.
//!
//! Equations form a plateau at the noise level, followed by a gap. Polynomials that merely
//! approximate the sample form a slope with steps of similar size, so a gap counts for as much as
//! it exceeds those steps.

use crate::NoiseSource;
use crate::spectrum::view::{ARITHMETIC, View};
use crate::thresholds::{DECISIVE, NEAR_NOISE, SURPRISE, WIDE};

/// Equations must be confirmed by at least this many points beyond those that determine them.
const SPARE: usize = 3;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Cut {
    /// The number of values below the cut.
    pub(crate) count: usize,
    /// The greatest of them.
    pub(crate) top: f64,
    /// The noise level they imply, corrected for the degrees of freedom that were fitted.
    pub(crate) level: f64,
    /// The first value above the cut, over `top` or the floor if that is greater.
    pub(crate) gap: f64,
    /// The greatest ratio of neighbours above the cut.
    pub(crate) step: f64,
    /// The points beyond those that determine the polynomials.
    spare: usize,
}

/// The number of points that are enough for a space of this dimension.
pub(crate) fn enough_points(dimension: usize) -> usize {
    dimension.saturating_add((dimension / 10).max(2 * SPARE))
}

impl Cut {
    fn new(view: &View, count: usize, floor: f64) -> Self {
        let (below, above) = view.distances().split_at(count);
        let top = below.last().copied().unwrap_or(0.0);
        let spare = (view.rows + count).saturating_sub(view.values.len());
        let squares: f64 = below.iter().map(|v| v * v).sum();
        let steps = above.windows(2).map(|pair| pair[1] / pair[0]);
        Self {
            count,
            top,
            level: (squares * view.rows as f64 / (count * spare).max(1) as f64).sqrt(),
            gap: above.first().map_or(0.0, |next| next / top.max(floor)),
            step: steps.fold(1.0, f64::max),
            spare,
        }
    }

    /// The best cut that leaves only values at the noise level below it. It may leave none.
    pub(crate) fn at_noise(view: &View) -> Self {
        let slack = match view.design.noise.source {
            // Computed values are wrong by however much their computation lost.
            NoiseSource::Exact => 1e3,
            NoiseSource::Single => 30.0,
            NoiseSource::Significant(digits) if digits > 11 => 30.0,
            _ => NEAR_NOISE.get(),
        };
        let most = view.distances().partition_point(|&v| v <= slack);
        let best = ((0..=most).map(|count| Self::new(view, count, 1.0)))
            .max_by(|a, b| a.gap.total_cmp(&b.gap))
            .expect("the range is not empty");
        // Within a generous slack, a narrow gap says nothing about where the noise ends.
        let unclear = slack > NEAR_NOISE.get() && most > 0 && best.gap < slack / 3.0;
        Self {
            gap: if unclear { 1.0 } else { best.gap },
            ..best
        }
    }

    /// The widest gap that is no accident and has only values up to `ceiling` below it.
    pub(crate) fn widest(view: &View, ceiling: f64) -> Option<Self> {
        let most = view.distances().partition_point(|&v| v <= ceiling);
        ((1..=most).map(|count| Self::after(view, count)))
            .filter(Self::is_significant)
            .max_by(|a, b| a.gap.total_cmp(&b.gap))
    }

    /// The cut after only the first `count` values.
    pub(crate) fn after(view: &View, count: usize) -> Self {
        Self::new(view, count, ARITHMETIC * view.size)
    }

    /// Whether the values above the cut stand clear of the noise and of those below.
    pub(crate) fn is_clean(&self) -> bool {
        self.gap >= NEAR_NOISE.get() && (self.count == 0 || self.is_significant())
    }

    fn is_significant(&self) -> bool {
        self.spare >= SPARE && (self.count * self.spare) as f64 * self.gap.ln() >= SURPRISE.get()
    }

    /// Whether the gap is wide, and out of step with the slope above it.
    pub(crate) fn is_clear(&self) -> bool {
        self.gap
            >= WIDE
                .get()
                .max(self.step.powi(2).min(DECISIVE.get() * self.step))
    }

    /// Whether the gap is too wide to come from approximating even a small piece of a manifold.
    pub(crate) fn is_decisive(&self) -> bool {
        self.gap >= DECISIVE.get().max(self.step.powi(2))
    }
}
