//! The paper's secret linear spaces (section 2.2): varieties that become linear when each
//! coordinate is replaced by its logarithm, or by its reciprocal.

use lav_core::sort::Arrange;
use lav_core::{Error, PointCloud, Result, Seed, ensure, numeric};
use lav_poly::{Coefficient, Monomial, Polynomial, Rational};

use crate::generators::rational;
use crate::generators::readable::residual;
use crate::{Finder, Generator, Ideal};

/// Exponents beyond this are a power law, not a binomial to be read.
const MAX_EXPONENT: f64 = 1000.0;
/// Both maps magnify the error of an entry near zero. With this many rows per column to spare, the
/// fifth of them that come nearest to zero are not used.
const PLENTY: usize = 10;

/// A linear space in other coordinates.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Secret {
    /// Equations in the original coordinates, one for each linear equation. They describe the
    /// variety where no coordinate is zero, and need not generate its ideal.
    pub generators: Vec<Generator>,
    /// For a toric variety the integer matrix A, in Hermite normal form: up to constants,
    /// coordinate j is the monomial whose exponents are column j.
    pub matrix: Option<Vec<Vec<i64>>>,
    /// The search among the transformed points. Its outliers are rows of the original sample.
    pub linear: Ideal,
}

impl Finder {
    /// The binomials that the sample satisfies, from the linear equations of log |x|.
    ///
    /// The noise of the logarithms is estimated, whatever level was stated for the points.
    pub fn toric(&self, cloud: &PointCloud) -> Result<Secret> {
        let (rows, mut logs) = transformed(cloud, |x| x.abs().ln())?;
        if cloud.is_projective() {
            // Rows get arbitrary lengths, so that only homogeneous relations hold.
            let mut random = Seed::default().stream(0);
            for row in logs.chunks_exact_mut(cloud.width()) {
                let shift = random.normal() - row.iter().sum::<f64>() / row.len() as f64;
                row.iter_mut().for_each(|x| *x += shift);
            }
        }
        let mut linear = self.linear(&cloud.clone().into_affine().with_points(logs)?, &rows)?;
        let n = cloud.width();
        let exponents = |g: &Generator| {
            let coefficients = (0..n).map(|j| g.polynomial.coefficient(&Monomial::variable(n, j)));
            let whole = |c: f64| (c.fract() == 0.0 && c.abs() <= MAX_EXPONENT).then_some(c as i64);
            coefficients.map(whole).collect::<Option<Vec<_>>>()
        };
        let mut relations: Vec<_> = linear.generators.iter().filter_map(exponents).collect();
        if relations.len() < linear.generators.len() {
            let note = "Some equations of the logarithms have no small integer coefficients, and so give no binomial.";
            linear.notes.push(note.into());
        }
        let matrix = integer_kernel(&relations, n)?;
        // The relations may span only a part of the lattice of all integer relations.
        let lattice = integer_kernel(&matrix, n)?;
        if hermite(relations.clone())? != lattice {
            relations = lattice;
        }
        let inliers = rows
            .iter()
            .filter(|row| linear.outliers.binary_search(row).is_err());
        let inliers = cloud.select(&inliers.copied().collect::<Vec<_>>())?;
        let firm = linear.generators.iter().all(|g| g.firm);
        let generators = relations.iter().map(|a| binomial(a, &inliers, firm));
        Ok(Secret {
            generators: generators.collect::<Result<_>>()?,
            matrix: (!relations.is_empty()).then_some(matrix),
            linear,
        })
    }

    /// The equations that the sample satisfies because the points 1/x lie in a linear space.
    ///
    /// The noise of the reciprocals is estimated, whatever level was stated for the points.
    pub fn reciprocal(&self, cloud: &PointCloud) -> Result<Secret> {
        let (rows, reciprocals) = transformed(cloud, f64::recip)?;
        let linear = self.linear(&cloud.with_points(reciprocals)?, &rows)?;
        let points = cloud.select(&rows)?.to_unit_rows();
        let generator = |g: &Generator| {
            let polynomial = cleared(&g.polynomial);
            Generator {
                degree: polynomial.degree(),
                residual: residual(&polynomial, points.points()),
                exact: g.exact.as_ref().map(cleared),
                firm: g.firm,
                polynomial,
            }
        };
        let mut generators: Vec<_> = linear.generators.iter().map(generator).collect();
        generators.arrange_by_key(|g| g.degree);
        Ok(Secret {
            generators,
            matrix: None,
            linear,
        })
    }

    fn linear(&self, image: &PointCloud, rows: &[usize]) -> Result<Ideal> {
        let mut finder = self.clone().max_degree(1);
        finder.noise = None;
        let mut ideal = finder.fit(image)?;
        ideal.outliers.iter_mut().for_each(|row| *row = rows[*row]);
        Ok(ideal)
    }
}

/// The rows that are well away from the coordinate hyperplanes, and their images.
fn transformed(cloud: &PointCloud, map: fn(f64) -> f64) -> Result<(Vec<usize>, Vec<f64>)> {
    let unit = cloud.to_unit_rows();
    let typical =
        |j: usize| numeric::median(&mut unit.points().map(|x| x[j].abs()).collect::<Vec<_>>());
    let typical: Vec<_> = (0..cloud.width()).filter_map(typical).collect();
    let nearness =
        |i: usize| (unit.point(i).iter().zip(&typical)).fold(0.0, |n, (x, t)| (t / x.abs()).max(n));
    let usable = |&i: &usize| cloud.point(i).iter().all(|&x| map(x).is_finite());
    let mut rows: Vec<_> = (0..cloud.len()).filter(usable).collect();
    ensure!(
        rows.len() >= 2,
        "only {} of the rows have no zero coordinate",
        rows.len()
    );
    if rows.len() >= PLENTY * cloud.width() {
        let limit = numeric::quantile(
            &mut rows.iter().map(|&i| nearness(i)).collect::<Vec<_>>(),
            0.8,
        );
        rows.retain(|&i| Some(nearness(i)) <= limit);
    }
    let image = rows
        .iter()
        .flat_map(|&i| cloud.point(i))
        .map(|&x| map(x))
        .collect();
    Ok((rows, image))
}

/// A linear polynomial in the reciprocals, times the product of its variables.
fn cleared<C: Coefficient>(linear: &Polynomial<C>) -> Polynomial<C> {
    let n = linear.nvars();
    let all = (linear.terms().iter()).fold(Monomial::one(n), |all, (m, _)| all.times(m));
    let terms = (linear.terms().iter()).filter_map(|(m, c)| Some((all.divided_by(m)?, c.clone())));
    let cleared = Polynomial::from_terms(n, terms);
    let negative = cleared.terms()[0].1.to_complex().re < 0.0;
    if negative { -&cleared } else { cleared }
}

/// x^a₊ − c·x^a₋, with the constant c that the points show.
fn binomial(exponents: &[i64], cloud: &PointCloud, firm: bool) -> Result<Generator> {
    let ratio = |x: &[f64]| {
        let factors = x.iter().zip(exponents);
        let sign: f64 = factors
            .clone()
            .map(|(x, &a)| x.signum().powi(a as i32))
            .product();
        sign * factors
            .map(|(x, &a)| a as f64 * x.abs().ln())
            .sum::<f64>()
            .exp()
    };
    let mut ratios: Vec<_> = cloud.points().map(ratio).collect();
    if ratios.iter().any(|&r| r < 0.0) && ratios.iter().any(|&r| r > 0.0) {
        // Only the absolute values agree.
        return binomial(
            &exponents.iter().map(|a| 2 * a).collect::<Vec<_>>(),
            cloud,
            firm,
        );
    }
    let constant = numeric::median(&mut ratios).filter(|c| c.is_normal());
    let constant = constant.ok_or_else(crate::generators::rational::out_of_range)?;
    ratios.iter_mut().for_each(|r| *r = (*r - constant).abs());
    // The standard error of a median is 1.86 median deviations over √m.
    let error = 1.86 * numeric::median(&mut ratios).unwrap_or(0.0) / (ratios.len() as f64).sqrt();
    let (value, simple) = rational::number(constant, error.max(1e-14 * constant.abs()));
    let side = |sign: i64| {
        Monomial::new(
            exponents
                .iter()
                .map(|a| (sign * a).max(0) as u32)
                .collect::<Vec<_>>(),
        )
    };
    let mut exact = Polynomial::from_terms(
        exponents.len(),
        [(side(1), Rational::ONE), (side(-1), -value)],
    );
    if exact.terms()[0].1 < Rational::ZERO {
        exact = -&exact;
    }
    let polynomial = exact.map(|c| c.to_f64().value());
    Ok(Generator {
        degree: polynomial.degree(),
        residual: residual(&polynomial, cloud.to_unit_rows().points()),
        exact: simple.then_some(exact),
        firm,
        polynomial,
    })
}

/// The Hermite normal form of the lattice spanned by some independent rows.
fn hermite(mut rows: Vec<Vec<i64>>) -> Result<Vec<Vec<i64>>> {
    fn reduce(rows: &mut [Vec<i64>], target: usize, pivot: usize, column: usize) -> Result<()> {
        let quotient = rows[target][column].div_euclid(rows[pivot][column]);
        for j in 0..rows[target].len() {
            let entry =
                i128::from(rows[target][j]) - i128::from(quotient) * i128::from(rows[pivot][j]);
            rows[target][j] = i32::try_from(entry)
                .map_err(|_| {
                    Error::Numerical("the exponents of the toric variety are too large".into())
                })?
                .into();
        }
        Ok(())
    }
    let mut rank = 0;
    for column in 0..rows.first().map_or(0, Vec::len) {
        // Euclid's algorithm on the rows that have no pivot yet.
        loop {
            let live: Vec<_> = (rank..rows.len())
                .filter(|&i| rows[i][column] != 0)
                .collect();
            let Some(&least) = live.iter().min_by_key(|&&i| rows[i][column].abs()) else {
                break;
            };
            rows.swap(rank, least);
            let sign = rows[rank][column].signum();
            rows[rank].iter_mut().for_each(|x| *x *= sign);
            if live.len() == 1 {
                (0..rank).try_for_each(|i| reduce(&mut rows, i, rank, column))?;
                rank += 1;
                break;
            }
            (rank + 1..rows.len()).try_for_each(|i| reduce(&mut rows, i, rank, column))?;
        }
    }
    Ok(rows)
}

/// A basis, in Hermite normal form, of the integer vectors orthogonal to some rows of length `n`.
fn integer_kernel(rows: &[Vec<i64>], n: usize) -> Result<Vec<Vec<i64>>> {
    let row = |j: usize| {
        rows.iter()
            .map(|row| row[j])
            .chain((0..n).map(|i| i64::from(i == j)))
            .collect()
    };
    let reduced = hermite((0..n).map(row).collect())?;
    let kernel = reduced
        .iter()
        .filter(|row| row[..rows.len()].iter().all(|&x| x == 0));
    Ok(kernel.map(|row| row[rows.len()..].to_vec()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_double_kernel_saturates_a_lattice() {
        let relations = [vec![1, 1, -2], vec![1, -1, 0]];
        let matrix = integer_kernel(&relations, 3).unwrap();
        assert_eq!(matrix, [[1, 1, 1]]);
        assert_eq!(
            integer_kernel(&matrix, 3).unwrap(),
            [[1, 0, -1], [0, 1, -1]]
        );
    }
}
