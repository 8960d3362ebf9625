//! Certificates for a list of points, and the proof that they are distinct.

use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Control, Result, Seed, Stop, ensure};
use lav_poly::{Coefficient, Complex64, Exact, Polynomial, Rational, System};

use super::interval::{Interval, Rectangle};
use super::krawczyk::{Enclosure, Krawczyk};
use super::tuning::{BATCH, NEARNESS};

/// Certifies regular solutions of a square system.
///
/// ```
/// use lav_homotopy::Certifier;
/// use lav_poly::{Complex64, System};
///
/// let system = System::parse("x^2 - 2")?;
/// let points = [1.41421356, -1.41421356, 1.5].map(|x| [Complex64::from(x)]);
/// let proof = Certifier::new().certify(&system, &points)?;
/// assert_eq!((proof.certified(), proof.real()), (2, 2));
/// # Ok::<(), lav_core::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Certifier {
    projective: bool,
    seed: Seed,
    control: Control,
}

/// The proof that exactly one solution, a regular one, has |xᵢ − `centre[i]`| ≤ `radii[i]` for all i.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Certificate {
    /// The centre, within 10⁻⁶·max(1, |x|∞) of the point given.
    #[cfg_attr(feature = "serde", serde(serialize_with = "crate::serialize::point"))]
    pub centre: Vec<Complex64>,
    /// The radius in each coordinate.
    pub radii: Vec<f64>,
    /// Whether the solution is real, if that is proved either way. Reality can be proved only if
    /// the coefficients are real.
    pub real: Option<bool>,
}

/// What was proved of a list of points. It does not prove that there are no other solutions.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Certification {
    /// For each point its certificate, if any. The certified regions are disjoint, so the solutions
    /// are distinct.
    pub certificates: Vec<Option<Certificate>>,
    /// The points that lost their certificate because its region meets that of another.
    pub duplicates: Vec<usize>,
    /// In projective space, the coefficients of the chart Σ aᵢxᵢ = 1 that the certificates refer to.
    pub chart: Option<Vec<f64>>,
    /// Why some points were not tried, if so.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub stopped: Option<Stop>,
}

impl Certification {
    /// The number of distinct solutions proved to exist.
    pub fn certified(&self) -> usize {
        self.certificates.iter().flatten().count()
    }

    /// How many of them are proved real.
    pub fn real(&self) -> usize {
        self.certificates
            .iter()
            .flatten()
            .filter(|c| c.real == Some(true))
            .count()
    }

    /// How many of them are proved not to be real.
    pub fn non_real(&self) -> usize {
        self.certificates
            .iter()
            .flatten()
            .filter(|c| c.real == Some(false))
            .count()
    }
}

impl Certifier {
    /// For affine systems.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the variables as homogeneous coordinates, so that one equation fewer is needed.
    pub fn projective(self, projective: bool) -> Self {
        Self { projective, ..self }
    }

    /// Chooses the chart of projective space.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self {
            seed: seed.into(),
            ..self
        }
    }

    /// Sets the handle for cancellation and progress.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Tries to prove each point near its own regular solution. An error unless the nonzero
    /// equations are as many as the unknowns: one equation more makes solvability unstable, so that
    /// no finite precision can prove it.
    pub fn certify(
        &self,
        system: &System<Exact>,
        points: &[impl AsRef<[Complex64]>],
    ) -> Result<Certification> {
        self.run(
            system,
            &points.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
        )
    }

    fn run(&self, system: &System<Exact>, points: &[&[Complex64]]) -> Result<Certification> {
        let n = system.nvars();
        let mut polynomials: Vec<_> = system
            .polynomials()
            .iter()
            .filter(|p| !p.is_zero())
            .cloned()
            .collect();
        let (equations, unknowns) = (polynomials.len(), n.saturating_sub(self.projective.into()));
        ensure!(n > 0, "there are no variables");
        ensure!(
            equations == unknowns,
            "certification needs as many equations as unknowns, not {equations} in {unknowns}"
        );
        ensure!(
            !self.projective || system.is_homogeneous(),
            "the system is not homogeneous, so it cannot be projective"
        );
        for (point, number) in points.iter().zip(1..) {
            ensure!(
                point.len() == n,
                "point {number} has {} coordinates, but there are {n} variables",
                point.len()
            );
        }
        let mut generator = self.seed.derive("certify").stream(0);
        let weights: Vec<_> = (0..2 * n)
            .map(|_| 1_000_000 + generator.below(9_000_000) as i64)
            .collect();
        let chart = self.projective.then(|| Chart::new(&weights[..n]));
        polynomials.extend(chart.as_ref().map(Chart::equation));
        let (test, has_real_coefficients) =
            (Krawczyk::new(polynomials), system.to_rational().is_ok());

        let (mut certificates, mut stopped) = (Vec::with_capacity(points.len()), None);
        for batch in points.chunks(BATCH) {
            self.control
                .report("certifying", certificates.len() as u64, points.len() as u64);
            certificates.extend(batch.iter().par_map(|point| {
                self.control.check().ok()?;
                let point = chart
                    .as_ref()
                    .map_or_else(|| point.to_vec(), |chart| chart.place(point));
                certificate(&test, &point, has_real_coefficients)
            }));
            stopped = self.control.stopped();
        }
        let duplicates = overlapping(&certificates, &weights);
        duplicates.iter().for_each(|&i| certificates[i] = None);
        let chart = chart.map(|chart| chart.0.iter().map(|a| a.to_complex().re).collect());
        Ok(Certification {
            certificates,
            duplicates,
            chart,
            stopped,
        })
    }
}

/// The affine chart Σ aᵢxᵢ = 1. It is real, so a projective point is real just if it is so there.
struct Chart(Vec<Exact>);

impl Chart {
    /// The weights over a power of two: about 1 in size, and exact as floats.
    fn new(weights: &[i64]) -> Self {
        Self(
            weights
                .iter()
                .map(|&w| (Rational::from(w) / Rational::from(1 << 23)).into())
                .collect(),
        )
    }

    fn equation(&self) -> Polynomial<Exact> {
        Polynomial::linear(&self.0, Exact::from_integer(-1))
    }

    fn place(&self, point: &[Complex64]) -> Vec<Complex64> {
        let value: Complex64 = self
            .0
            .iter()
            .zip(point)
            .map(|(a, x)| a.to_complex() * x)
            .sum();
        point.iter().map(|x| x.fdiv(value)).collect()
    }
}

fn certificate(
    test: &Krawczyk,
    point: &[Complex64],
    has_real_coefficients: bool,
) -> Option<Certificate> {
    let limit = NEARNESS * point.iter().fold(1.0, |size: f64, x| size.max(x.norm()));
    let is_near = |found: &Enclosure| {
        (0..point.len()).all(|i| (found.centre[i] - point[i]).norm() + found.radii[i] <= limit)
    };
    let finish = |Enclosure { centre, radii }, real| Certificate {
        centre,
        radii,
        real,
    };
    let found = test.enclose(point, is_near)?;
    if found.rectangles().any(|x| !x.im.meets(Interval::ZERO)) {
        return Some(finish(found, Some(false)));
    }
    // A region with a real centre holds the conjugate of its only solution too.
    let is_real = |found: &Enclosure| found.centre.iter().all(|c| c.im == 0.0);
    if !has_real_coefficients || is_real(&found) {
        return Some(finish(found, has_real_coefficients.then_some(true)));
    }
    let shadow: Vec<_> = found.centre.iter().map(|c| c.re.into()).collect();
    Some(
        match test.enclose(&shadow, |real| is_near(real) && is_real(real)) {
            Some(real) => finish(real, Some(true)),
            None => finish(found, None),
        },
    )
}

/// The certificates to drop so that the rest are disjoint. A sweep along a random real linear form
/// compares only those whose values of it overlap.
fn overlapping(certificates: &[Option<Certificate>], weights: &[i64]) -> Vec<usize> {
    let regions = certificates
        .iter()
        .enumerate()
        .filter_map(|(index, certificate)| {
            let Certificate { centre, radii, .. } = certificate.as_ref()?;
            let region: Vec<_> = centre
                .iter()
                .zip(radii)
                .map(|(&c, &r)| Rectangle::around(c, r))
                .collect();
            // Reversed, as the first weights are constant on a chart.
            let parts = region
                .iter()
                .flat_map(|x| [x.re, x.im])
                .zip(weights.iter().rev());
            let span = parts.fold(Interval::ZERO, |sum, (x, &w)| {
                sum + x * Interval::point(w as f64)
            });
            Some((span, index, region))
        });
    let mut regions: Vec<_> = regions.collect();
    regions.arrange_by(|a, b| a.0.low.total_cmp(&b.0.low));
    let (mut open, mut dropped) = (Vec::<&(Interval, usize, Vec<Rectangle>)>::new(), Vec::new());
    for entry @ (span, index, region) in &regions {
        open.retain(|other| other.0.high >= span.low);
        if open
            .iter()
            .any(|other| other.2.iter().zip(region).all(|(a, &b)| a.meets(b)))
        {
            dropped.push(*index);
        } else {
            open.push(entry);
        }
    }
    dropped.arrange();
    dropped
}
