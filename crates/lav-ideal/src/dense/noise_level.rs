//! Finding the noise level in the spectrum, when the digits do not explain the residuals.
//!
//! A gap proposes a level. It is believed only if higher degrees cannot get far below it: noise
//! cannot be fitted away, but the misfit of an approximation can.

use lav_core::Result;
use lav_core::linalg::Mat;

use crate::blocks::source::Data;
use crate::noise::frame::Frame;
use crate::noise::model::{NoiseModel, TRIAL_LEVEL};
use crate::rivals::residuals;
use crate::space::forms::{self, columns};
use crate::spectrum::factor::Design;
use crate::spectrum::gap::Cut;
use crate::spectrum::quotient::{Known, Quotient};
use crate::spectrum::view::{Local, View};
use crate::thresholds::{CONFIRMING, FLOOR, MOST_NOISE, NEAR_NOISE, PROPOSING_GAP, WIDE};

/// How many degrees to look ahead, while they have at most [`AHEAD_MONOMIALS`].
const AHEAD: usize = 4;
const AHEAD_MONOMIALS: usize = 350;
/// Beyond this dimension a clear gap is not worth a second factorisation.
const COSTLY: usize = 500;

/// Residuals this small beside the data are errors of computation, too erratic to have a floor.
const COMPUTED: f64 = 1e-9;
/// Rounding puts the errors of a linear equation on a lattice, which a power of it fits. So below
/// this relative residual its floor is not tested.
const LATTICE: f64 = 1e-4;

/// What one degree says about the noise, for one shape and as a share of the spread.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bounds {
    /// An equation of this degree would need this much.
    pub(crate) least: f64,
    /// There can hardly be more.
    pub(crate) most: f64,
}

pub(crate) struct Probe<'a, 'd, 's> {
    pub(crate) data: &'a Data<'d, 's>,
    pub(crate) frame: &'a Frame,
    pub(crate) known: &'a [Known],
    /// Whether the columns are known to have like errors.
    pub(crate) like_errors: bool,
    pub(crate) degree: usize,
}

/// The deviations by column to try: in proportion to the columns' spreads, which no change of
/// units affects, and all equal, unless that is much the same and no likelier.
fn column_shapes(frame: &Frame, like_errors: bool) -> Vec<Vec<f64>> {
    let (narrowest, widest) = spread_range(frame);
    let mut shapes = vec![frame.scale.clone()];
    if like_errors || widest > 2.0 * narrowest {
        shapes.push(vec![widest; frame.width()]);
    }
    shapes
}

/// The last degree that says something about a polynomial with this relative residual. Beyond it
/// come powers of the polynomial whose gradients are too small to divide by.
pub(crate) fn last_telling(degree: usize, residual: f64) -> usize {
    const LEAST_GRADIENT: f64 = 1e-3;
    let powers = 2 + (LEAST_GRADIENT.ln() / residual.min(0.5).ln()) as usize;
    powers * degree - 1
}

fn spread_range(frame: &Frame) -> (f64, f64) {
    (frame.scale.iter()).fold((f64::INFINITY, 0.0), |(low, high), &s| {
        (low.min(s), s.max(high))
    })
}

impl Probe<'_, '_, '_> {
    fn design(&self, noise: NoiseModel) -> Design {
        Design {
            frame: self.frame.clone(),
            noise,
            degree: self.degree,
        }
    }

    /// The noise that a gap reveals, and the bounds for each shape tried. `rival` says that the
    /// level would replace one for which there is evidence, so that the gap must confirm it.
    pub(crate) fn run(
        &self,
        space: &Quotient,
        rival: bool,
    ) -> Result<(Option<NoiseModel>, Vec<Bounds>)> {
        // Any ellipsoid has gaps in degree 1.
        let least_gap = if self.degree == 1 {
            WIDE.get()
        } else {
            NEAR_NOISE.get()
        };
        // The other quadrics are so far from a sphere that it shows through far more noise.
        let most_noise = MOST_NOISE.get() * if self.degree == 2 { 2.5 } else { 1.0 };
        let plateau = |view: &View, unit: f64| {
            let cut = Cut::widest(view, most_noise / unit);
            cut.filter(|cut| {
                cut.gap >= least_gap && (!rival || cut.is_clear() && cut.gap >= CONFIRMING.get())
            })
        };
        let (mut best, mut best_score, mut bounds) = (None, 0.0, Vec::new());
        for (i, shape) in column_shapes(self.frame, self.like_errors)
            .iter()
            .enumerate()
        {
            let view = self
                .data
                .first_view(self.design(NoiseModel::trial(shape, true, true)), space)?;
            let (mut least, mut most) = (view.least_noise(), view.most_noise());
            if self.degree > 1 && space.dimension <= AHEAD_MONOMIALS {
                let typical = residuals::typical(&view, self.data.first_rows(0))?;
                if typical > FLOOR.get() * least {
                    (least, most) = (typical, most.max(typical));
                }
            }
            bounds.push(Bounds {
                least: least * TRIAL_LEVEL,
                most: most * TRIAL_LEVEL,
            });
            let Some(mut cut) = plateau(&view, TRIAL_LEVEL) else {
                continue;
            };
            // A column in small units is not thereby noise.
            let is_narrow = spread_range(self.frame).0 < 5.0 * cut.top * TRIAL_LEVEL * shape[0];
            if i > 0 && is_narrow && !self.like_errors {
                continue;
            }
            let mut noise = likeliest(&view, &cut, self.data.first_rows(space.dimension))?;
            if space.dimension <= COSTLY || !cut.is_clear() {
                let unit = cut.level * TRIAL_LEVEL;
                let view = self.data.first_view(self.design(noise.clone()), space)?;
                let Some(sharper) = plateau(&view, unit.min(MOST_NOISE.get() / FLOOR.get())) else {
                    continue;
                };
                cut = sharper;
                let tiny = if self.degree == 1 { LATTICE } else { COMPUTED };
                let beyond_doubt = cut.is_decisive() && cut.level < tiny * view.size;
                // At a typical row, a polynomial that threads remote ones is across the gap.
                let typical = residuals::typical(&view, self.data.first_rows(0))?;
                let threads = typical > FLOOR.get().max(cut.gap.sqrt()) * cut.top;
                if !beyond_doubt && (threads || !self.floor_holds(&view, &cut)?) {
                    continue;
                }
                let rows = self.data.head(residuals::ROWS);
                if cut.gap < PROPOSING_GAP.get()
                    && !residuals::structure(&view, &cut, rows)?.is_noise()
                {
                    continue;
                }
                // An uneven plateau must still count as noise.
                noise = noise.scaled(cut.level.max(cut.top / 1.5));
            }
            let score = cut.count as f64 * cut.gap.ln();
            if score > best_score {
                (best, best_score) = (Some(noise), score);
            }
        }
        Ok((best, bounds))
    }

    /// Whether no polynomial of somewhat higher degree fits far better than those below the cut.
    pub(crate) fn floor_holds(&self, view: &View, cut: &Cut) -> Result<bool> {
        let mut design = view.design.clone();
        let nvars = self.frame.nvars();
        let mut last = self.degree + AHEAD;
        if self.degree == 1 {
            design.frame = (self.frame).whitened(
                self.data.first_rows(0),
                Mat::identity(nvars, nvars).as_ref(),
            )?;
        } else {
            last = last.min(last_telling(self.degree, cut.level / view.size));
        }
        for degree in self.degree + 1..=last {
            if forms::count(nvars, degree) > AHEAD_MONOMIALS {
                break;
            }
            let space = Quotient::new(self.known, nvars, degree)?;
            let Some(space) = space.filter(|s| 3 * s.dimension <= 2 * self.data.len()) else {
                break;
            };
            let ahead = self.data.first_view(
                Design {
                    degree,
                    ..design.clone()
                },
                &space,
            )?;
            // A narrow gap needs a level floor, and below the square nothing excuses a dip.
            let strict = cut.gap < WIDE.get() && degree < 2 * self.degree;
            let dip = if strict {
                FLOOR.get() / 2.0
            } else {
                FLOOR.get()
            };
            if dip * ahead.most_noise() < cut.level
                && dip * self.held_out(ahead, &space)? < cut.level
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The residual of a degree's best polynomial on rows it was not fitted to. In the sample, a
    /// polynomial can gain much by threading a few remote points.
    fn held_out(&self, view: View, space: &Quotient) -> Result<f64> {
        let rows = self.data.first_rows(space.dimension);
        let (held, fitted) = rows.split_at(view.rows / 4 * self.frame.width());
        let view = self.data.view_of(fitted, view.design, space)?;
        let local = Local::new(&view.design, view.vectors()?.subcols(0, 1), held);
        let variances = local.variances(&view.design, held);
        let weights = view.design.frame.place(&view.design.noise, held).weights;
        let (mut squares, mut expected) = (0.0, 0.0);
        for (i, weight) in weights.iter().enumerate() {
            squares += (weight * local.values[(i, 0)]).powi(2);
            expected += weight * weight * variances[(i, 0)];
        }
        Ok((squares / expected).sqrt())
    }
}

/// The shape and level of noise under which the residuals below the cut are likeliest.
pub(crate) fn likeliest(view: &View, cut: &Cut, rows: &[f64]) -> Result<NoiseModel> {
    /// This many polynomials from across the plateau are enough to tell the shapes apart.
    const WITNESSES: usize = 24;
    let frame = &view.design.frame;
    let witnesses: Vec<_> = (0..cut.count)
        .step_by(cut.count.div_ceil(WITNESSES))
        .collect();
    let local = Local::new(
        &view.design,
        columns(view.vectors()?, &witnesses).as_ref(),
        rows,
    );
    let terms = (local.values.nrows() * witnesses.len()) as f64;
    let fitted = (view.values.len() - cut.count) as f64 / view.rows as f64;

    let equal = vec![spread_range(frame).1; frame.width()];
    let shapes = [
        NoiseModel::trial(&equal, true, false),
        NoiseModel::trial(&frame.scale, true, false),
        NoiseModel::trial(&equal, false, true),
        NoiseModel::trial(&frame.scale, false, true),
        NoiseModel {
            relative: TRIAL_LEVEL,
            ..NoiseModel::trial(&equal, false, false)
        },
    ];
    let mut best: Option<(f64, NoiseModel)> = None;
    for noise in shapes {
        let design = Design {
            noise,
            ..view.design.clone()
        };
        let variances = local.variances(&design, rows);
        let (mut squares, mut logs) = (0.0, 0.0);
        for k in 0..witnesses.len() {
            for (value, variance) in local.values.col(k).iter().zip(variances.col(k).iter()) {
                squares += value * value / variance;
                logs += variance.ln();
            }
        }
        let noise = design
            .noise
            .scaled((squares / terms / (1.0 - fitted)).sqrt());
        // No column can vary less than its own noise. And errors as large as the entries would
        // explain any residual of an equation such as xyz = 0.
        let mut columns = noise.absolute.iter().zip(&frame.scale);
        let possible =
            columns.all(|(a, s)| 0.7 * a <= *s) && noise.relative <= 2.0 * MOST_NOISE.get();
        // Twice the negative log-likelihood. A later shape must be clearly better.
        let cost = terms * (squares / terms).ln() + logs;
        if possible
            && best
                .as_ref()
                .is_none_or(|(least, _)| cost < least - 10.0 - 0.01 * terms)
        {
            best = Some((cost, noise));
        }
    }
    Ok(best.expect("shapes that grow by row are possible").1)
}
