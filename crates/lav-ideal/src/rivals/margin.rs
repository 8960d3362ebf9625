//! An equation against its rival: a smooth shape that a polynomial merely approximates.
//!
//! The *margin* is the residual of the runner-up, the best polynomial that does not vanish, over the
//! greatest smooth misfit that the residuals of the equation leave room for. Many points bound that
//! misfit well below the noise. Approximations form a slope, so the steps that the spectra have taken
//! already foretell how far the next could go, and the margin must be greater than that.

use lav_core::Result;

use crate::Spectrum;
use crate::rivals::arc;
use crate::rivals::residuals::Structure;
use crate::spectrum::gap::Cut;
use crate::spectrum::view::View;
use crate::thresholds::{
    ARC_BY_STEP, CLIFF, COVERED_BY_LOWER, COVERED_BY_STEP, COVERED_MARGIN, LIKELIER,
    PIECE_BY_LOWER, PIECE_BY_STEP, PIECE_MARGIN,
};

/// The gaps of a lower degree are those after its best so many polynomials.
const LEADING: usize = 3;
/// No approximation has so wide a gap, however steep its slope.
pub(crate) const ABYSS: f64 = 1e8;

/// How much of the real zeros a sample is spread over. Polynomials follow a piece of a shape far
/// better than all of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Covered,
    Piece,
}

/// Its three numbers are logarithms.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Margin {
    margin: f64,
    /// The greatest step above the cut.
    step: f64,
    /// The same in the plane curve that gives the zeros, if one does.
    section_step: Option<f64>,
    /// The widest gap of a lower degree from 2 on, times this degree: a shape that is nearly a
    /// variety of low degree is much more nearly one of higher degree.
    lower: f64,
    /// Whether the zeros are a curve, or come from a plane one.
    is_arc: bool,
    /// Whether they are a cylinder, and the sample goes all round it.
    is_tube: bool,
    /// Whether the gap is far out of step with the slope above it, and a third of the whole descent.
    is_cliff: bool,
    has_misfit: bool,
}

impl Margin {
    /// `spectra` are those up to this degree.
    pub(crate) fn new(
        view: &View,
        cut: &Cut,
        residuals: &Structure,
        spectra: &[Spectrum],
        rows: &[f64],
    ) -> Result<Self> {
        let degree = view.design.degree;
        let lower = spectra.iter().filter(|s| (2..degree).contains(&s.degree));
        let gaps = lower.flat_map(|s| s.values[s.cut..].windows(2).take(LEADING));
        let widest = gaps.map(|pair| pair[1] / pair[0]).fold(1.0, f64::max);
        let section = (degree > 1 && cut.count == 1).then(|| arc::section(view, rows));
        let section = section.transpose()?.flatten();
        let nvars = view.design.frame.nvars();
        // Equations beyond the codimension would each need an accident of their own.
        let is_cut_to_a_curve =
            || nvars == 3 || degree > 1 && cut.count + 2 == nvars && arc::is_curve(view, rows);
        let depth = view.size / view.values[cut.count];
        Ok(Self {
            margin: 0.5 * ((cut.gap.powi(2) - 1.0).max(0.0) / residuals.smooth_share).ln(),
            // The steps of degree 1 are only the proportions of the sample.
            step: if degree > 1 { cut.step.ln() } else { 0.0 },
            section_step: section.as_ref().map(|section| section.step.ln()),
            lower: degree as f64 * widest.ln(),
            is_arc: section.is_some() || is_cut_to_a_curve(),
            is_tube: section.is_some_and(|section| section.is_closed),
            // Long drift looks the same, and is likelier than that a mere quadric follows a whole shape.
            has_misfit: residuals.faint_misfit && degree > 2,
            is_cliff: cut.is_clear() && cut.gap >= CLIFF.get().max(depth.sqrt()),
        })
    }

    /// The margin that an approximation could reach.
    fn foretold(&self, extent: Extent) -> f64 {
        // A misfit speaks for an approximation, so it takes the wider margin to rule one out.
        let is_doubted = self.has_misfit && !self.is_cliff;
        let extent = if is_doubted { Extent::Piece } else { extent };
        let is_section = self.is_tube || extent == Extent::Piece;
        let step = self
            .section_step
            .filter(|_| is_section)
            .unwrap_or(self.step);
        let extent = if self.is_tube {
            Extent::Covered
        } else {
            extent
        };
        let [least, by_step, by_lower] = match extent {
            Extent::Covered if self.is_cliff => return 0.0,
            Extent::Covered => [&COVERED_MARGIN, &COVERED_BY_STEP, &COVERED_BY_LOWER],
            Extent::Piece if self.is_arc => [&PIECE_MARGIN, &ARC_BY_STEP, &PIECE_BY_LOWER],
            Extent::Piece => [&PIECE_MARGIN, &PIECE_BY_STEP, &PIECE_BY_LOWER],
        };
        let foretold = by_step.get() * step + by_lower.get() * self.lower;
        foretold.max(least.get().ln()).min(ABYSS.ln())
    }

    /// Whether an equation is likelier than an approximation.
    pub(crate) fn is_plausible(&self, extent: Extent) -> bool {
        self.margin >= LIKELIER.get() * self.foretold(extent)
    }

    /// Whether an approximation is ruled out.
    pub(crate) fn suffices(&self, extent: Extent) -> bool {
        self.margin >= self.foretold(extent)
    }
}
