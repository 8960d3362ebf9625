//! What a search for equations returns.

use std::fmt;

use lav_core::Stop;
use lav_poly::{Polynomial, Rational, System};

use crate::noise::frame::Frame;
use crate::noise::model::NoiseModel;
use crate::noise::source::NoiseSource;

/// The equations of a sample, with the evidence for them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Ideal {
    /// The variable names.
    pub variables: Vec<String>,
    /// The generators, by degree. None is a sum of multiples of others within its degree.
    pub generators: Vec<Generator>,
    /// The noise against which polynomials were judged.
    pub noise: Noise,
    /// One spectrum for each degree examined, from 1 up.
    pub spectra: Vec<Spectrum>,
    /// Up to this degree the generators are firm, and there are no others.
    pub conclusive_degree: usize,
    /// Up to this degree the generators are firm, or likelier to be equations than approximations.
    pub plausible_degree: usize,
    /// The components that [`Finder::fit_union`](crate::Finder::fit_union) found one by one, largest
    /// first; none unless there are several.
    pub parts: Vec<Part>,
    /// Why the search went no further.
    pub limit: Limit,
    /// The rows that were set aside, counted from 0.
    pub outliers: Vec<usize>,
    /// The number of rows, outliers included.
    pub points: usize,
    /// Caveats, as sentences.
    pub notes: Vec<String>,
    /// What the rows on no component may hold, if they were searched.
    #[doc(hidden)]
    pub remainder: Option<Remainder>,
    /// Whether a product of two polynomials fits as well as the one curved generator.
    #[doc(hidden)]
    pub near_product: bool,
    /// The first degree in which neighbouring rows share their residuals, and their correlation.
    pub(crate) shared: Option<(usize, f64)>,
    /// Whether the residuals hold outliers.
    pub(crate) heavy_tails: bool,
    pub(crate) model: (NoiseModel, Frame),
}

impl Ideal {
    /// Whether neighbouring rows share their errors.
    #[doc(hidden)]
    pub fn has_drift(&self) -> bool {
        self.shared.is_some()
    }

    /// All generators, tentative ones included.
    pub fn system(&self) -> System {
        let polynomials = self.generators.iter().map(|g| g.polynomial.clone());
        System::new(self.variables.clone(), polynomials.collect())
            .expect("generators are finite and in the sample's variables")
    }

    /// All generators over ℚ, if every coefficient snapped.
    pub fn exact_system(&self) -> Option<System<Rational>> {
        let polynomials = self.generators.iter().map(|g| g.exact.clone());
        System::new(self.variables.clone(), polynomials.collect::<Option<_>>()?).ok()
    }

    /// The standard deviation of each entry of a row, of which [`Noise::level`] is a summary.
    /// It varies if the values are rounded to significant digits or the columns differ in units.
    ///
    /// # Panics
    ///
    /// If the row has not one entry for each variable.
    pub fn deviations(&self, row: &[f64]) -> Vec<f64> {
        assert_eq!(row.len(), self.model.1.width(), "the row has another width");
        self.all_deviations(row)
    }

    /// The [`deviations`](Self::deviations) of many rows, which are stored one after another.
    #[doc(hidden)]
    pub fn all_deviations(&self, rows: &[f64]) -> Vec<f64> {
        let (noise, frame) = &self.model;
        let scaled = frame.deviations(noise, rows, &frame.standardised(rows, &frame.centre));
        let entry = |k: usize| (k / frame.width(), k % frame.width());
        (0..rows.len())
            .map(entry)
            .map(|(i, j)| scaled[(i, j)] * frame.scale[j])
            .collect()
    }

    /// Each degree that has generators, with their number.
    pub fn counts(&self) -> Vec<(usize, usize)> {
        (self.generators.chunk_by(|a, b| a.degree == b.degree))
            .map(|run| (run[0].degree, run.len()))
            .collect()
    }
}

/// What a search for flats and quadrics says of scattered rows, in shares of all rows.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct Remainder {
    /// The share that lies along one of them, beyond chance; else 0.
    pub gathered: f64,
    /// The least share that would have been seen, if that is more than was sought.
    pub visible: Option<f64>,
}

impl Remainder {
    /// Components with this share are sought.
    pub const SMALLEST: f64 = 0.02;
}

/// Some rows of a sample, with equations of their own.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Part {
    /// The rows, ascending and counted from 0.
    pub rows: Vec<usize>,
    /// Their equations.
    pub ideal: Ideal,
}

/// A polynomial that vanishes on the sample to within the noise.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Generator {
    /// The total degree.
    pub degree: usize,
    /// The polynomial in the sample's coordinates, with as many digits as the data determine.
    pub polynomial: Polynomial,
    /// The same polynomial over ℚ, if the data bear out a simple value for every coefficient.
    pub exact: Option<Polynomial<Rational>>,
    /// ‖f‖ / ‖∇f‖ over the sample: how far the points lie from f = 0, in the sample's units, or in
    /// radians if it is projective.
    pub residual: f64,
    /// Whether the sample vouches for it. If not, it fits but may be a mere approximation.
    pub firm: bool,
}

/// The error in the coordinates.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Noise {
    /// The standard deviation of a coordinate of a typical row, in the sample's units.
    pub level: f64,
    /// The same once projective rows are scaled to length 1; equal to `level` for affine samples.
    pub unit_level: f64,
    /// Where the level comes from.
    pub source: NoiseSource,
}

/// The residuals attainable in one degree, modulo multiples of the generators of lower degree.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Spectrum {
    /// The degree.
    pub degree: usize,
    /// The singular values of f ↦ ‖f‖ / ‖∇f‖, smallest first, in the units of [`Noise::level`].
    pub values: Vec<f64>,
    /// How many of the smallest values belong to generators.
    pub cut: usize,
    /// The first value above the cut, over the last below it or the noise level if that is greater.
    pub gap: f64,
}

/// Why a search went no further. Each variant names the first degree that is left open.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Limit {
    /// The greatest degree asked for was searched.
    #[non_exhaustive]
    MaxDegree {
        /// The first degree not searched.
        degree: usize,
    },
    /// Polynomials would vanish merely because the points are few.
    #[non_exhaustive]
    Points {
        /// The degree.
        degree: usize,
        /// This many more distinct points would be enough.
        more: usize,
    },
    /// The work allowed to a search without a greatest degree is spent.
    #[non_exhaustive]
    Budget {
        /// The degree.
        degree: usize,
        /// Its number of monomials.
        monomials: usize,
    },
    /// At this noise level equations cannot be told from approximations.
    #[non_exhaustive]
    Noise {
        /// The degree.
        degree: usize,
    },
    /// Polynomials vanish, but fitted without certain points they miss them.
    #[non_exhaustive]
    HeldOut {
        /// The degree.
        degree: usize,
        /// The number of such points.
        points: usize,
    },
    /// The search was interrupted or ran out of time.
    #[non_exhaustive]
    Stopped {
        /// The degree.
        degree: usize,
        /// The reason.
        why: Stop,
    },
    /// The sample fills the zero set of the equations found, so there is nothing left to cut away.
    #[non_exhaustive]
    Settled {
        /// The first degree not searched.
        degree: usize,
    },
}

impl Limit {
    /// The first degree left open.
    pub fn degree(&self) -> usize {
        match *self {
            Self::MaxDegree { degree }
            | Self::Points { degree, .. }
            | Self::Budget { degree, .. }
            | Self::Noise { degree }
            | Self::Settled { degree }
            | Self::HeldOut { degree, .. }
            | Self::Stopped { degree, .. } => degree,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        write!(f, "degree {} ", self.degree())?;
        match *self {
            Self::MaxDegree { .. } => f.write_str("is beyond the greatest degree asked for"),
            Self::Points { more, .. } => write!(f, "needs {more} more point{}", plural(more)),
            Self::Budget { monomials, .. } => write!(
                f,
                "({monomials} monomials) is searched only if a maximum degree asks for it"
            ),
            Self::Noise { .. } => {
                f.write_str("drowns in the noise: equations cannot be told from approximations")
            }
            Self::HeldOut { points, .. } => write!(
                f,
                "has polynomials that miss {points} point{} when held out: outliers, or a thinly \
                 sampled part",
                plural(points)
            ),
            Self::Settled { .. } => f.write_str("is not needed: the points fill the zero set"),
            Self::Stopped { why, .. } => write!(f, "was not finished: {why}"),
        }
    }
}
