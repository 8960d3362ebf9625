//! The factors of a product: groups of columns that laws tie, each split into its components.

use lav_core::{PointCloud, numeric};
use lav_homotopy::{SampleDecomposer, SampleDecomposition};
use lav_ideal::Generator;
use lav_poly::{Polynomial, System};

use super::standard::Standard;
use crate::columns::{columns_of, projected, restricted};
use crate::stages::{Outcome, Stages};

/// Laws that share columns, directly or through others.
pub(super) struct Factor<'a> {
    pub(super) generators: Vec<&'a Generator>,
    pub(super) columns: Vec<usize>,
}

pub(super) fn factors(generators: &[Generator]) -> Vec<Factor<'_>> {
    let mut factors: Vec<Factor> = Vec::new();
    for generator in generators {
        let own = columns_of([&generator.polynomial]);
        let touches = |factor: &mut Factor| factor.columns.iter().any(|j| own.contains(j));
        let joined = factors.extract_if(.., touches);
        let mut generators: Vec<_> = joined.flat_map(|factor| factor.generators).collect();
        generators.push(generator);
        let columns = columns_of(generators.iter().map(|g| &g.polynomial));
        factors.push(Factor {
            generators,
            columns,
        });
    }
    factors
}

impl Factor<'_> {
    /// The components through these points, by monodromy in standard units.
    pub(super) fn split(
        &self,
        cloud: &PointCloud,
        stages: &Stages,
    ) -> Outcome<SampleDecomposition> {
        stages.run("monodromy", |seed, control| {
            let points = projected(cloud, &self.columns)?;
            let standard = Standard::of(&points);
            let own =
                |g: &&Generator| standard.polynomial(&restricted(&g.polynomial, &self.columns));
            let equations: Vec<_> = self.generators.iter().map(own).collect();
            let points = standard.points(&points)?;
            // No error in the coefficients of so few terms changes the components.
            let is_exact = (self.generators.iter())
                .all(|g| g.exact.is_some() || g.polynomial.terms().len() <= 3);
            SampleDecomposer::new()
                .noise(noise(&equations, &points))
                .exact_equations(is_exact)
                .seed(seed)
                .control(control)
                .decompose(&System::new(points.names().to_vec(), equations)?, &points)
        })
    }
}

/// The first-order distance from the loosest equation within which nine points in ten lie.
fn noise(equations: &[Polynomial], points: &PointCloud) -> f64 {
    let level = |f: &Polynomial| {
        let distance = |x: &[f64]| f.evaluate(x).abs() / numeric::norm(&f.gradient(x));
        let mut distances: Vec<_> = points
            .points()
            .map(distance)
            .filter(|d| d.is_finite())
            .collect();
        numeric::quantile(&mut distances, 0.9).unwrap_or(0.0)
    };
    equations.iter().map(level).fold(f64::EPSILON, f64::max)
}
