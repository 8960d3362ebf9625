//! Which catalogue entries could be the name, and the attempts to confirm one.

use lav_catalog::Variety;
use lav_core::linalg::{self, Mat};
use lav_core::sort::Arrange;
use lav_core::{Result, numeric};
use lav_poly::Polynomial;

use super::equation::Equation;
use super::guide::Guide;
use super::plan::Plan;
use super::search::{Backtracking, Budget};
use super::view::Sample;
use super::{Match, View};

/// An eigenvalue of a quadric this far below the largest counts as zero: beyond noise of 1%, it
/// is not told from a cone or a cylinder.
const FLAT: f64 = 1e-2;

pub(super) struct Candidate<'a> {
    pub(super) variety: Variety,
    sample: &'a Sample,
}

impl<'a> Candidate<'a> {
    /// The entries that nothing learned rules out.
    pub(super) fn all(sample: &'a Sample) -> impl Iterator<Item = Self> {
        let entries = lav_catalog::with_width(sample.width).into_iter();
        entries
            .map(move |variety| Self { variety, sample })
            .filter(Self::is_possible)
    }

    fn is_possible(&self) -> bool {
        let (sample, known) = (self.sample, self.variety.invariants());
        if self.variety.is_projective() != sample.projective
            || sample.degree.zip(known.degree).is_some_and(|(a, b)| a != b)
        {
            return false;
        }
        let Some(dimension) = sample.dimension else {
            // Then only a full set of generators shows that the sample is no smaller.
            return known.generators == Some(sample.counts());
        };
        // More equations, or lower ones, mean a smaller variety whatever the dimension seemed.
        let lowest = known
            .generators
            .as_ref()
            .and_then(|counts| counts.first().copied());
        let exceeds = |(found, known): ((usize, usize), (usize, usize))| {
            found.0 < known.0 || found.0 == known.0 && found.1 > known.1
        };
        dimension == known.dimension
            && !sample
                .counts()
                .first()
                .copied()
                .zip(lowest)
                .is_some_and(exceeds)
    }

    /// The dimension in the sample's space, whether the generators differ from those found, and the
    /// degree. Of two entries that contain the sample, the one that is less in this order is the name.
    pub(super) fn size(&self) -> (usize, bool, u64) {
        let known = self.variety.invariants();
        let differs = !known
            .generators
            .as_ref()
            .is_some_and(|g| g.starts_with(&self.sample.counts()));
        (
            known.dimension + usize::from(self.sample.view == View::Cone),
            differs,
            known.degree.unwrap_or(u64::MAX),
        )
    }

    /// Whether the two entries could be one variety.
    pub(super) fn resembles(&self, other: &Self) -> bool {
        self.sample.view == other.sample.view
            && self.size() == other.size()
            && self.variety.invariants().generators == other.variety.invariants().generators
    }

    /// Whether dimension, degree and the generators found are all the entry's.
    pub(super) fn shares_invariants(&self) -> bool {
        let (sample, known, counts) =
            (self.sample, self.variety.invariants(), self.sample.counts());
        let agree = match (&known.generators, sample.degree.and(known.degree)) {
            (Some(generators), Some(_)) => !counts.is_empty() && generators.starts_with(&counts),
            // Without a degree, a single count of generators is too common a coincidence.
            (Some(generators), None) => counts.len() > 1 && *generators == counts,
            (None, degree) => degree.is_some() && counts.is_empty(),
        };
        agree
            && sample.view == View::Direct
            && sample.dimension.is_some()
            && (counts != [(2, 1)] || self.is_same_quadric())
    }

    /// All quadrics share their dimension and degree; their signatures tell a sphere from a cylinder.
    fn is_same_quadric(&self) -> bool {
        let Some(equations) = self.equations() else {
            return false;
        };
        let own: Vec<_> = self
            .sample
            .points
            .iter()
            .map(|p| &p.coordinates[..])
            .collect();
        let Ok(theirs) = self.variety.sample(own.len(), 0) else {
            return false;
        };
        let projective = self.sample.projective;
        signature(
            &equations[0],
            &theirs.to_unit_rows().points().collect::<Vec<_>>(),
            projective,
        )
        .is_some_and(|known| signature(&self.sample.generators[0], &own, projective) == Some(known))
    }

    /// The linear equations of cyclo-octane only fix a frame, which each data set chooses anew.
    fn has_free_frame(&self) -> bool {
        self.variety.name() == "cyclooctane"
    }

    fn equations(&self) -> Option<Vec<Polynomial>> {
        let mut equations = self
            .variety
            .equations()?
            .to_real()
            .ok()?
            .polynomials()
            .to_vec();
        equations.retain(|p| p.degree() > 1 || !self.has_free_frame());
        Some(equations)
    }

    pub(super) fn unconfirmed(&self) -> Match {
        Match::bare(&self.variety, self.sample.view)
    }

    /// The match, if some labelling makes the equations hold. An error if that stayed undecided.
    pub(super) fn confirm(&self, steps: u64, budget: &mut Budget) -> Result<Option<Match>> {
        budget.grant(steps)?;
        let Some(polynomials) = self.equations() else {
            return Ok(None);
        };
        let equations: Vec<_> = polynomials.iter().map(Equation::new).collect();
        let guide =
            Guide::new(&polynomials, &self.sample.generators).filter(|_| !self.has_free_frame());
        // The guide makes the search short, but noise can mislead it; the points alone cannot.
        let mut attempts = vec![(None, false), (None, true)];
        if guide.is_some() {
            attempts.splice(..0, [(guide.as_ref(), false), (guide.as_ref(), true)]);
        }
        let mut outcome = Ok(None);
        for (guide, signed) in attempts {
            budget.grant(steps)?;
            let plan = Plan::new(self.sample.width, &equations, guide, signed);
            outcome = Backtracking::new(self.sample, &equations, &plan, budget).run();
            if matches!(outcome, Ok(Some(_))) {
                break;
            }
        }
        Ok(outcome?.map(|(slots, distance)| {
            let mut labels = vec![String::new(); slots.len()];
            for (slot, label) in slots.iter().zip(self.variety.labels()) {
                labels[slot.column] = if slot.sign < 0.0 {
                    format!("-{label}")
                } else {
                    label.clone()
                };
            }
            labels.truncate(self.sample.columns);
            Match {
                labelling: Some(labels),
                distance: Some(distance),
                ..self.unconfirmed()
            }
        }))
    }
}

/// The numbers of eigenvalues of each sign, fewer first, of a quadric's Hessian in coordinates
/// where the points have equal spread. For an affine quadric that tells ellipsoids from the rest.
fn signature(quadric: &Polynomial, points: &[&[f64]], projective: bool) -> Option<[usize; 2]> {
    let n = quadric.nvars();
    let spread = |j: usize| {
        let mean = if projective {
            0.0
        } else {
            points.iter().map(|p| p[j]).sum::<f64>() / points.len() as f64
        };
        numeric::norm(&points.iter().map(|p| p[j] - mean).collect::<Vec<_>>())
    };
    let spreads: Vec<_> = (0..n).map(spread).collect();
    let rows: Vec<_> = (0..n)
        .map(|i| quadric.derivative(i).gradient(points[0]))
        .collect();
    let hessian = Mat::from_fn(n, n, |i, j| rows[i][j] * spreads[i] * spreads[j]);
    let (values, _) = linalg::symmetric_eigen(hessian.as_ref()).ok()?;
    let least = FLAT * numeric::max_abs(&values);
    let mut counts = [1.0, -1.0].map(|sign| values.iter().filter(|&&v| sign * v > least).count());
    counts.arrange();
    Some(counts)
}
