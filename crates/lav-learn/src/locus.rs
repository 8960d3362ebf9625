//! The zero set V′ ⊇ V of the learned equations, measured in independent ways (section 6.1).

use std::borrow::Cow;

use lav_core::numeric::root_mean_square;
use lav_core::{PointCloud, Result, numeric};
use lav_homotopy::{SampleDecomposer, SampleDecomposition};
use lav_ideal::exact::{Groebner, Hilbert};
use lav_ideal::{Finder, Generator, Ideal, filling_radius, smoothing_gain};
use lav_poly::{System, Tangents};

use crate::stages::{Outcome, Stages};
use crate::thresholds::WORSE;
use crate::units::Units;

/// The Jacobian's rank is a median, which this many points settle.
pub(crate) const JACOBIAN_POINTS: usize = 256;

/// Steps allowed to a Gröbner basis per prime: about two seconds.
const GROEBNER_STEPS: u64 = 2_000_000_000;

pub(crate) struct Locus {
    /// The generators that were measured.
    pub(crate) system: System,
    /// Whether the sample vouches for all of `system`.
    pub(crate) firm: bool,
    /// Whether a further degree was searched in full, and had no generator.
    pub(crate) settled: bool,
    /// The corank of the Jacobian at most sample points.
    pub(crate) jacobian: Outcome<usize>,
    /// The components through the sample, by monodromy.
    pub(crate) pieces: Outcome<SampleDecomposition>,
    /// The Hilbert series, if the coefficients snapped to rationals.
    pub(crate) hilbert: Option<Outcome<Hilbert>>,
    /// For each of the pieces, the radius at which its rows are seen to fill it, if they are.
    pub(crate) filled: Vec<Option<f64>>,
    /// The components, if they were found one by one.
    pub(crate) parts: Vec<Locus>,
}

/// The noise of each row, in the units in which the errors are most alike.
fn row_noise(cloud: &PointCloud, ideal: &Ideal, units: Option<&Units>) -> Vec<f64> {
    let deviations = ideal.all_deviations(cloud.as_flat());
    let deviations = units
        .map(|units| units.stretch(&deviations))
        .unwrap_or(deviations);
    let level = |(row, x): (&[f64], &[f64])| match cloud.is_projective() {
        true => root_mean_square(row) / numeric::norm(x),
        false => root_mean_square(row),
    };
    (deviations
        .chunks_exact(cloud.width())
        .zip(cloud.points())
        .map(level))
    .collect()
}

/// The system, the points and their noise level in these units.
fn restated<'a>(
    (system, cloud): (&System, &'a PointCloud),
    ideal: &Ideal,
    units: Option<&Units>,
) -> Result<(System, Cow<'a, PointCloud>, f64)> {
    Ok(match units {
        Some(units) => (
            units.system(system)?,
            Cow::Owned(units.points(cloud)?),
            units.noise(),
        ),
        None => (system.clone(), Cow::Borrowed(cloud), ideal.noise.unit_level),
    })
}

fn invariants(hilbert: &Option<Outcome<Hilbert>>) -> Option<(usize, usize)> {
    let hilbert = hilbert.as_ref()?.as_ref().ok()?;
    Some((hilbert.dimension?, usize::try_from(hilbert.degree).ok()?))
}

/// The generators that are likelier to be equations than approximations.
pub(crate) fn plausible(ideal: &Ideal) -> impl Iterator<Item = &Generator> {
    (ideal.generators.iter()).filter(|g| g.firm || g.degree <= ideal.plausible_degree)
}

/// The rows that have this label.
pub(crate) fn members(pieces: &SampleDecomposition, label: usize) -> Vec<usize> {
    Vec::from_iter((0..pieces.labels.len()).filter(|&i| pieces.labels[i] == Some(label)))
}

impl Locus {
    /// Of the firm generators, or of the plausible ones if there are no others.
    pub(crate) fn of_best(
        ideal: &Ideal,
        cloud: &PointCloud,
        units: Option<&Units>,
        stages: &Stages,
    ) -> Option<Self> {
        let firm = ideal.generators.iter().any(|g| g.firm);
        let used: Vec<_> = plausible(ideal).filter(|g| g.firm == firm).collect();
        Self::measure(&used, ideal, cloud, units, stages)
    }

    /// Of the firm and the plausible generators together, if there are both.
    pub(crate) fn of_both(
        ideal: &Ideal,
        cloud: &PointCloud,
        units: Option<&Units>,
        stages: &Stages,
    ) -> Option<Self> {
        let all: Vec<_> = plausible(ideal).collect();
        let mixed = all.iter().any(|g| g.firm != all[0].firm);
        mixed.then(|| Self::measure(&all, ideal, cloud, units, stages))?
    }

    /// `None` if there is no equation.
    fn measure(
        used: &[&Generator],
        ideal: &Ideal,
        cloud: &PointCloud,
        units: Option<&Units>,
        stages: &Stages,
    ) -> Option<Self> {
        if used.is_empty() {
            return None;
        }
        let names = || cloud.names().to_vec();
        let system =
            System::new(names(), used.iter().map(|g| g.polynomial.clone()).collect()).ok()?;
        let exact: Option<Vec<_>> = used.iter().map(|g| g.exact.clone()).collect();
        let jacobian = stages.run("the rank of the Jacobian", |seed, _| {
            Ok(Tangents::new(&system, &cloud.subsample(JACOBIAN_POINTS, seed))?.dimension())
        });
        let hilbert = exact.map(|exact| {
            stages.run("the Hilbert function", |seed, control| {
                Groebner::new()
                    .projective(cloud.is_projective())
                    .budget(GROEBNER_STEPS)
                    .seed(seed)
                    .control(control)
                    .hilbert(&System::new(names(), exact)?)
            })
        });
        let pieces = stages.run("monodromy", |seed, control| {
            let units = units.filter(|units| units.evens_the_noise());
            let levels = row_noise(cloud, ideal, units);
            let (system, cloud, noise) = restated((&system, cloud), ideal, units)?;
            SampleDecomposer::new()
                .noise(noise)
                .row_noise(levels)
                .exact_equations(hilbert.is_some())
                .whole(invariants(&hilbert))
                .seed(seed)
                .control(control)
                .decompose(&system, &cloud)
        });
        let mut locus = Self {
            system,
            firm: used.iter().all(|g| g.firm),
            settled: used.iter().all(|g| g.degree < ideal.conclusive_degree),
            jacobian,
            pieces,
            hilbert,
            filled: Vec::new(),
            parts: Vec::new(),
        };
        locus.filled = locus.filling(ideal, cloud, units);
        Some(locus)
    }

    /// Puts each piece to the rival of one dimension fewer, in the sample's units and in even ones.
    fn filling(
        &self,
        ideal: &Ideal,
        cloud: &PointCloud,
        units: Option<&Units>,
    ) -> Vec<Option<f64>> {
        let radius = |cloud: &PointCloud, dimension| {
            let within = |units| {
                let (system, cloud, noise) = restated((&self.system, cloud), ideal, units).ok()?;
                filling_radius(&system, &cloud, dimension, noise).ok()?
            };
            within(None).or_else(|| within(Some(units?)))
        };
        match self.pieces.as_ref().ok().filter(|p| p.components.len() > 1) {
            Some(pieces) => (pieces.components.iter().enumerate())
                .map(|(label, piece)| {
                    radius(
                        &cloud.select(&members(pieces, label)).ok()?,
                        piece.dimension,
                    )
                })
                .collect(),
            None => vec![
                self.dimension()
                    .and_then(|dimension| radius(cloud, dimension)),
            ],
        }
    }

    /// Puts a split of a fitted hypersurface to its rival, that it is only nearly reducible: each
    /// piece must have an equation of its own degree that fits its rows as well as the whole does.
    pub(crate) fn factors_fit(&self, cloud: &PointCloud, noise: f64) -> bool {
        let (Ok(pieces), [_]) = (&self.pieces, self.system.polynomials()) else {
            return true;
        };
        if pieces.components.len() == 1 || self.is_exact() || !self.parts.is_empty() {
            return true;
        }
        let fit = |(label, piece): (usize, &lav_homotopy::SampleComponent)| {
            let (rows, finder) = (members(pieces, label), Finder::new().noise(noise));
            let own = finder
                .max_degree(piece.degree)
                .fit(&cloud.select(&rows).ok()?);
            Some((own.ok()?, rows))
        };
        // A few rows can refute nothing.
        let fits = Vec::from_iter(pieces.components.iter().enumerate().filter_map(fit));
        let is_close = |own: &Ideal| {
            own.spectra
                .last()
                .is_none_or(|s| s.values[0] <= WORSE.get() * noise)
        };
        let factors = fits
            .iter()
            .map(|(own, rows)| Some((&own.generators.first()?.polynomial, &rows[..])));
        let factors: Option<Vec<_>> = factors.collect();
        let gain = factors.filter(|factors| factors.len() == pieces.components.len());
        let gain = gain.and_then(|factors| smoothing_gain(&factors, cloud, noise).ok()?);
        fits.iter().all(|(own, _)| is_close(own)) && gain.is_none()
    }

    /// Whether the coefficients snapped to rationals, and so owe nothing to the noise.
    pub(crate) fn is_exact(&self) -> bool {
        self.hilbert.is_some() || !self.parts.is_empty() && self.parts.iter().all(Self::is_exact)
    }

    /// The greatest dimension of V′ at a sample point, which bounds that of V from above.
    pub(crate) fn dimension(&self) -> Option<usize> {
        self.witness_dimension()
            .or(self.jacobian.as_ref().ok().copied())
    }

    /// The greatest dimension of a witness set through the sample.
    pub(crate) fn witness_dimension(&self) -> Option<usize> {
        let components = &self.pieces.as_ref().ok()?.components;
        components.iter().map(|c| c.dimension).max()
    }

    /// The witness points found in the top dimension: a lower bound on the degree.
    pub(crate) fn witness_points(&self) -> usize {
        let top = self.witness_dimension();
        let components = self.pieces.iter().flat_map(|pieces| &pieces.components);
        (components
            .filter(|c| Some(c.dimension) == top)
            .map(|c| c.degree))
        .sum()
    }

    /// The degree of the components through the sample, if the trace test passed on all.
    pub(crate) fn degree(&self) -> Option<usize> {
        let complete = self.pieces.as_ref().is_ok_and(|pieces| pieces.complete);
        complete
            .then(|| self.witness_points())
            .filter(|&degree| degree > 0)
    }

    /// The Bézout number, if the equations are as many as the codimension.
    pub(crate) fn bezout(&self, space_dim: usize) -> Option<usize> {
        let equations = self.system.polynomials();
        (self.dimension()? + equations.len() == space_dim).then(|| {
            equations
                .iter()
                .try_fold(1usize, |n, f| n.checked_mul(f.degree()))
        })?
    }

    /// Dimension and degree of the whole ideal, multiplicities and empty components included.
    pub(crate) fn hilbert(&self) -> Option<(usize, usize)> {
        invariants(&self.hilbert)
    }
}
