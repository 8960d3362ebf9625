//! Taking the polynomials below a cut as generators, and deciding whether the sample vouches for them.

use lav_core::Result;

use super::{DegreeSearch, Outcome, Step};
use crate::generators::readable::Written;
use crate::rivals::margin::{Extent, Margin};
use crate::rivals::residuals;
use crate::rivals::{arc, extent};
use crate::spectrum::gap::Cut;
use crate::spectrum::quotient::{Known, Quotient};
use crate::spectrum::view::View;
use crate::thresholds::{BETTER, CONFIRMING, FLAT, FLOOR, WIDE};
use crate::{Limit, NoiseSource};

/// How far the sample vouches for the generators of one degree.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Firm,
    /// Firm once a later degree is.
    Waiting,
    Tentative,
}

/// The rival that the polynomials of one degree merely approximate the shape.
#[derive(Clone, Copy)]
struct Approximation {
    /// Covered, too, if that makes no difference.
    extent: Extent,
    is_unlikely: bool,
    is_ruled_out: bool,
}

impl DegreeSearch<'_, '_, '_> {
    pub(super) fn accept(&mut self, view: &View, mut cut: Cut) -> Result<Step> {
        let degree = view.design.degree;
        let held_out = |points| Ok(Step::Stop(Limit::HeldOut { degree, points }));
        let mut written = match self.writer.write(self.data, view, &cut)? {
            Ok(written) => written,
            Err(points) => return held_out(points),
        };
        let mut structure = residuals::structure(view, &cut, self.data.head(residuals::ROWS))?;
        if written.simple {
            structure.random = cut.count;
        }
        let (random, mut systematic) = (structure.random, structure.random < cut.count);
        if systematic && random > 0 && Cut::after(view, random).gap >= BETTER.get() {
            cut = Cut::after(view, random);
            self.writer.forget(degree);
            written = match self.writer.write(self.data, view, &cut)? {
                Ok(written) => written,
                Err(points) => return held_out(points),
            };
            systematic = false;
        }
        let has_others = !self.known.is_empty();
        let (spectra, rows) = (&self.record.spectra, self.data.first_rows(0));
        let margin = Margin::new(view, &cut, &structure, spectra, rows)?;
        let rival = self.approximation(view, (&cut, margin), &written)?;
        // A level read from a narrow gap is itself in doubt, and with it the test of the coefficients.
        let trusted = written.exact() == cut.count || self.noise.source != NoiseSource::Spectrum;
        let plausible = written.simple && cut.gap >= cut.step && trusted || rival.is_unlikely;
        let clear = plausible || cut.is_clear();
        // Beside other equations, a doubtful polynomial is far more likely an approximation.
        if !clear && has_others {
            return Ok(Step::Stop(Limit::Noise { degree }));
        }
        if systematic {
            self.record.notes.push(format!(
                "In degree {degree}, neighbouring points have like residuals: either a polynomial \
                 only approximates the shape, or the errors of the points are not independent."
            ));
        }

        let shared = structure.shared.filter(|_| !written.simple && degree > 1);
        self.record.shared = self.record.shared.or(shared.map(|near| (degree, near)));
        self.record.heavy_tails |= structure.heavy_tails;
        if structure.two_modes {
            systematic = true;
            self.record.notes.push(format!(
                "In degree {degree}, the residuals have two modes: the points lie on separate sheets."
            ));
        }

        // Coefficients that all snap make an equation the likelier, however narrow its gap.
        let snaps = self.sound && !systematic && written.exact() == cut.count;
        let credible = self.sound && clear && !systematic;
        let standing = match degree {
            1 => self.judge_linear(view, (&cut, structure.tied_rows()), credible, &written)?,
            _ if credible => self.judge_curved(view, &cut, rival, &written),
            _ => Standing::Tentative,
        };
        self.sound = standing != Standing::Tentative;
        self.keep(written, &cut, standing, snaps || plausible && self.sound);
        if standing == Standing::Firm
            && let Some(space) = self.remainder(view, &cut)?
            && let Some(noise) = self.revised(view, cut.count, &space)?
        {
            return Ok(Step::Again(Outcome::Revise(noise)));
        }
        let is_last = self.scope.max_degree == Some(degree);
        if !is_last && degree > 1 && (!clear || systematic) {
            // Multiples of an approximation are no basis for the next degree.
            return Ok(Step::Stop(Limit::Noise { degree: degree + 1 }));
        }
        Ok(Step::Next)
    }

    /// Also passes to the coordinates that the equations leave.
    fn judge_linear(
        &mut self,
        view: &View,
        (cut, tied): (&Cut, f64),
        credible: bool,
        written: &Written,
    ) -> Result<Standing> {
        let others = view.vectors()?.split_at_col(cut.count).1;
        let rows = self.data.first_rows(0);
        self.frame = self.frame.whitened(rows, others)?;
        let estimated = self.noise.source == NoiseSource::Spectrum;
        Ok(if !credible {
            Standing::Tentative
        } else if !estimated || written.simple || cut.is_decisive() {
            Standing::Firm
        } else if extent::bends(view, (cut, tied), &self.frame, rows, self.data.control)? {
            // An estimated level absorbs a curvature that is about as large as the noise.
            Standing::Tentative
        } else if cut.gap < FLAT.get() {
            Standing::Waiting
        } else {
            Standing::Firm
        })
    }

    /// Puts the polynomials to the rival that they approximate the shape, and adds them to those
    /// whose multiples are left out.
    fn approximation(
        &mut self,
        view: &View,
        (cut, margin): (&Cut, Margin),
        written: &Written,
    ) -> Result<Approximation> {
        // Among many generators, a few may have coefficients too large to recognise.
        let nearly_simple =
            10 * written.exact() >= 9 * cut.count && cut.count >= 10 && cut.gap >= CONFIRMING.get();
        let is_simple = written.simple || nearly_simple;
        let mut extent = Extent::Covered;
        if view.design.degree > 1 {
            self.known.push(Known::new(view, cut)?);
            let on_any_piece = is_simple || margin.suffices(Extent::Piece);
            let rows = self.data.first_rows(0);
            let is_moot = on_any_piece && self.uncovered.is_none();
            if !is_moot && !extent::is_covered(view, cut, &self.known, rows)? {
                extent = Extent::Piece;
            }
        }
        Ok(Approximation {
            extent,
            is_unlikely: margin.is_plausible(extent),
            is_ruled_out: is_simple || margin.suffices(extent),
        })
    }

    fn judge_curved(
        &mut self,
        view: &View,
        cut: &Cut,
        rival: Approximation,
        written: &Written,
    ) -> Standing {
        // Two equations in the plane have finitely many common zeros, so a curve is not on both.
        let overdetermined =
            self.frame.nvars() == 3 && cut.count > 1 && !written.simple && !cut.is_decisive();
        if overdetermined && arc::is_curve(view, self.data.first_rows(0)) {
            return Standing::Tentative;
        }
        self.uncovered = match rival.extent {
            Extent::Covered => None,
            Extent::Piece => self.uncovered.or(Some(view.design.degree)),
        };
        match rival.is_ruled_out && self.uncovered.is_none() {
            true => Standing::Firm,
            false => Standing::Waiting,
        }
    }

    fn keep(&mut self, written: Written, cut: &Cut, standing: Standing, plausible: bool) {
        let record = &mut self.record;
        let spectrum = record.spectra.last_mut().expect("this degree's");
        (spectrum.cut, spectrum.gap) = (cut.count, cut.gap);
        record.found.push((written.generators, plausible));
        if standing == Standing::Firm {
            (record.found.iter_mut().flat_map(|(found, _)| found)).for_each(|g| g.firm = true);
        }
        // Exact linear equations hold in rounded and in noisy tables too.
        let at_level = cut.level > 1.0 / FLOOR.get() && self.noise.source != NoiseSource::Exact;
        record.settled |= spectrum.degree > 1 || at_level;
        if at_level {
            record.measured.get_or_insert(cut.level);
        }
    }

    /// What is left of a degree after its equations, if it may hold more at a higher level.
    fn remainder(&self, view: &View, cut: &Cut) -> Result<Option<Quotient>> {
        let above = &view.distances()[cut.count..];
        if self.record.settled && above.windows(2).all(|v| v[1] < WIDE.get() * v[0])
            || above.len() < 2
        {
            return Ok(None);
        }
        Quotient::new(&self.known, self.frame.nvars(), view.design.degree)
    }
}
