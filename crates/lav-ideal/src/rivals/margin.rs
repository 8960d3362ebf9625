//! An equation against its rival: a smooth shape that a polynomial merely approximates.
//!
//! The *margin* is the residual of the runner-up, the best polynomial that does not vanish, over the
//! greatest smooth misfit that the residuals of the equation leave room for. Many points bound that
//! misfit well below the noise. Approximations converge geometrically with the degree, so one that
//! is good already, with a runner-up at e⁻ᴸ of the size of the data, must be beaten by a power of eᴸ.
//! On a closed shape they also announce themselves by a gap in some lower degree.

use crate::Spectrum;
use crate::spectrum::gap::Cut;
use crate::spectrum::view::View;
use crate::thresholds::{CLIFF, CONVERGENCE, COVERED_MARGIN, PATCH_MARGIN};

/// On closed shapes, the power of eᴸ grows as this multiple of L before it reaches its limit.
const ONSET: f64 = 0.3;
/// Polynomials converge faster on a piece of a shape than on all of it, by this factor.
const ON_A_PATCH: f64 = 1.3;
/// With this share of that power, an equation is still the likelier.
const LIKELIER: f64 = 0.85;
/// The gaps of a lower degree are those after its best so many polynomials.
const LEADING: usize = 3;
/// They foretell their power by the degree plus this: in the plane, and in more dimensions, where a
/// closed shape asks more conditions of a polynomial.
const FORETOLD: [f64; 2] = [0.7, -0.3];
/// In more dimensions, an equation is the likelier from this share of the least margin on.
const ROOMIER: f64 = 0.4;
/// No approximation has so wide a gap, however good the runner-up.
pub(crate) const ABYSS: f64 = 1e8;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Margin {
    /// Its logarithm.
    log: f64,
    /// L.
    head_start: f64,
    /// The logarithm of the gap that those of the lower degrees foretell, from degree 3 on.
    foretold: f64,
    is_plane: bool,
    /// Half the degree: more coefficients follow a shape more closely.
    freedom: f64,
    /// Whether the gap is far out of step with the slope that approximations form.
    is_cliff: bool,
}

impl Margin {
    /// `smooth_share` is the most of the residuals' variance that can be misfit, and `spectra` are
    /// those up to this degree.
    pub(crate) fn new(view: &View, cut: &Cut, smooth_share: f64, spectra: &[Spectrum]) -> Self {
        let degree = view.design.degree;
        let lower = spectra.iter().filter(|s| (2..degree).contains(&s.degree));
        let gaps = lower.flat_map(|s| s.values[s.cut..].windows(2).take(LEADING));
        let widest = gaps.map(|pair| (pair[1] / pair[0]).ln()).reduce(f64::max);
        let is_plane = view.design.frame.nvars() == 3;
        let offset = FORETOLD[usize::from(!is_plane)];
        let runner_up = view.distances().get(cut.count).unwrap_or(&view.size);
        Self {
            log: 0.5 * ((cut.gap.powi(2) - 1.0).max(0.0) / smooth_share).ln(),
            head_start: (view.size / runner_up).ln().max(0.0),
            foretold: widest.map_or(f64::INFINITY, |gap| gap * (degree as f64 + offset)),
            is_plane,
            freedom: degree.max(2) as f64 / 2.0,
            is_cliff: cut.is_clear() && cut.gap >= CLIFF.get(),
        }
    }

    /// Whether it is enough for covered zeros, if these shares of the least margin and of the power
    /// of eᴸ are asked for.
    fn reaches(&self, least: f64, share: f64) -> bool {
        let power = share * CONVERGENCE.get() * (ONSET * self.head_start).min(1.0);
        let needed = (least * COVERED_MARGIN.get() * self.freedom)
            .ln()
            .max((power * self.head_start).min(share * self.foretold));
        self.is_cliff || self.log >= needed.min(ABYSS.ln())
    }

    /// Whether an equation is likelier than an approximation.
    pub(crate) fn is_plausible(&self) -> bool {
        self.reaches(if self.is_plane { 1.0 } else { ROOMIER }, LIKELIER)
    }

    /// Whether it is enough for a sample that covers the real zeros.
    pub(crate) fn suffices_if_covered(&self) -> bool {
        self.reaches(1.0, 1.0)
    }

    /// Whether it is enough for a piece of the real zeros that is more than one arc.
    pub(crate) fn suffices_on_a_patch(&self) -> bool {
        let power = ON_A_PATCH * CONVERGENCE.get();
        self.log
            >= (PATCH_MARGIN.get() * self.freedom)
                .ln()
                .max(power * self.head_start)
    }

    /// Whether the fit is better than one more step of a sequence of approximations could be.
    pub(crate) fn outruns_convergence(&self) -> bool {
        self.log >= (CONVERGENCE.get() * self.head_start).min(ABYSS.ln())
    }
}
