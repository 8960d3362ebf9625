//! Naming a variety up to an affine or projective change of coordinates.
//!
//! The sample is put into the principal axes of its span. Its equations of lowest degree there
//! form a space of forms, which may depend on fewer variables still: then the variety is a cone,
//! or has free directions. An entry with as many variables, the same codimension and as many such
//! equations is a candidate, and `align` seeks the map. The points have the last word: all of the
//! entry's equations must hold on their images.

mod align;
mod forms;
mod refine;
#[cfg(test)]
mod tests;
mod tolerances;

use lav_catalog::Variety;
use lav_core::linalg::{self, Mat};
use lav_core::{Control, PointCloud, Result, Seed, numeric};
use lav_fit::PrincipalAxes;
use lav_poly::Polynomial;

use super::{Learned, Map, Match, Naming, View};
use crate::columns::{columns_of, restricted};
use align::Aligner;
use forms::Forms;
use tolerances::{
    GAP, MOST_ENTRIES, NEAR_MISSES, OVERHEAD, POINTS, ROUNDING, STARTS, TOLERANCE, WORK,
};

/// The sample's equations of lowest degree, in the fewest homogeneous coordinates.
struct Reduced {
    forms: Forms,
    /// These coordinates from the columns and, for an affine sample, a last 1.
    coordinates: Mat<f64>,
    /// Whether the last of them is that 1.
    has_constant: bool,
}

/// The maps to and from the principal axes of the span, scaled to equal spread.
fn whitening(cloud: &PointCloud, span: usize) -> Result<[Mat<f64>; 2]> {
    let (n, affine) = (cloud.width(), !cloud.is_projective());
    let PrincipalAxes {
        centre,
        axes,
        spreads,
    } = PrincipalAxes::new(cloud.as_flat(), n, affine)?;
    let extra = usize::from(affine);
    let to = Mat::from_fn(span + extra, n + extra, |a, j| match (a < span, j < n) {
        (true, true) => axes[a][j] / spreads[a],
        (true, false) => -numeric::dot(&axes[a], &centre) / spreads[a],
        (false, inside) => f64::from(!inside),
    });
    let from = Mat::from_fn(n + extra, span + extra, |j, a| match (a < span, j < n) {
        (true, true) => axes[a][j] * spreads[a],
        (false, true) => centre[j],
        (inside, false) => f64::from(!inside),
    });
    Ok([to, from])
}

fn homogeneous(polynomials: &[Polynomial], degree: usize, affine: bool) -> Vec<Polynomial> {
    let lowest = polynomials.iter().filter(|f| f.degree() == degree);
    lowest
        .map(|f| if affine { f.homogenized() } else { f.clone() })
        .collect()
}

/// The forms in all coordinates of the span, then in fewer wherever their moments have a gap.
fn reductions(forms: Forms, to: Mat<f64>, affine: bool) -> Result<Vec<Reduced>> {
    let n = forms.width;
    let (values, vectors) = linalg::symmetric_eigen(forms.moment(&forms).as_ref())?;
    let mut all = Vec::new();
    for idle in (1..n.saturating_sub(2)).filter(|&i| values[i] > GAP * values[i - 1].max(ROUNDING))
    {
        let mut basis = vectors.subcols(idle, n - idle).to_owned();
        let has_constant = affine && (1.0 - basis.row(n - 1).squared_norm_l2()) * GAP < 1.0;
        if has_constant {
            let axes = linalg::thin_svd(basis.subrows(0, n - 1))?.u;
            basis = Mat::from_fn(n, n - idle, |i, a| match (i + 1 == n, a + 1 == n - idle) {
                (false, false) => axes[(i, a)],
                (row, column) => f64::from(row && column),
            });
        }
        all.push(Reduced {
            forms: forms.substituted(&basis),
            coordinates: linalg::product(basis.transpose(), to.as_ref()),
            has_constant,
        });
    }
    all.push(Reduced {
        forms,
        coordinates: to,
        has_constant: affine,
    });
    Ok(all)
}

/// Looks the sample up in the catalogue, up to a change of coordinates.
pub(super) fn identify(
    cloud: &PointCloud,
    learned: &Learned<'_>,
    seed: Seed,
    control: &Control,
) -> Result<Naming> {
    let (generators, affine) = (learned.generators.polynomials(), !cloud.is_projective());
    let mut naming = Naming::default();
    let lowest = generators
        .iter()
        .map(Polynomial::degree)
        .filter(|&d| d > 1)
        .min();
    let span = cloud
        .width()
        .saturating_sub(generators.iter().filter(|f| f.degree() == 1).count());
    let codimension = learned
        .dimension
        .and_then(|d| span.checked_sub(d + usize::from(!affine)));
    let (Some(degree), Some(codimension @ 1..)) = (lowest, codimension) else {
        return Ok(naming);
    };
    let own = homogeneous(generators, degree, affine);
    // In a wide table they are written in a few of the columns.
    let used = columns_of(&own);
    let own: Vec<_> = own.iter().map(|f| restricted(f, &used)).collect();
    if own.len() as f64 * (own[0].nvars() as f64).powi(degree as i32) > MOST_ENTRIES
        || cloud.len().min(POINTS) <= span
    {
        return Ok(naming);
    }
    let points = cloud.subsample(POINTS, seed).to_unit_rows();
    let [to, from] = whitening(&points, span)?;
    let from = Mat::from_fn(used.len(), from.ncols(), |i, a| from[(used[i], a)]);
    let forms = Forms::new(&own).substituted(&from);
    if forms.tensors.nrows() < forms.count() {
        return Ok(naming);
    }
    let mut finder = MapFinder {
        points,
        noise: learned.noise,
        work: WORK,
        seed,
        control,
    };
    for reduced in reductions(forms.orthonormal(), to, affine)? {
        let width = reduced.forms.width;
        let mut entries = lav_catalog::with_width(width - 1);
        entries.retain(|entry| reduced.has_constant && !entry.is_projective());
        entries.extend(
            lav_catalog::with_width(width)
                .into_iter()
                .filter(Variety::is_projective),
        );
        entries.retain(|entry| {
            let known = entry.invariants();
            known.dimension + codimension + 1 == width
                && known.generators.as_ref().and_then(|counts| counts.first())
                    == Some(&(degree, own.len()))
                && known.degree.zip(learned.degree).is_none_or(|(a, b)| a == b)
        });
        for entry in entries {
            match finder.confirm(&entry, &reduced)? {
                Some(found) => {
                    return Ok(Naming {
                        matches: vec![found],
                        unfinished: Vec::new(),
                    });
                }
                None if finder.work == 0 => naming.unfinished.push(entry.name().into()),
                None => {}
            }
        }
    }
    Ok(naming)
}

/// Seeks the map to one entry after another, within one budget.
struct MapFinder<'a> {
    points: PointCloud,
    noise: f64,
    /// What is left of [`WORK`].
    work: u64,
    seed: Seed,
    control: &'a Control,
}

impl MapFinder<'_> {
    fn confirm(&mut self, entry: &Variety, sample: &Reduced) -> Result<Option<Match>> {
        let Some(equations) = entry.equations().filter(|_| self.work > 0) else {
            return Ok(None);
        };
        let (equations, affine) = (equations.to_real()?, !entry.is_projective());
        let forms = Forms::new(&homogeneous(
            equations.polynomials(),
            sample.forms.degree,
            affine,
        ));
        let mut aligner = Aligner {
            affine,
            substitutions: 0,
        };
        let (Some(theirs), Some(ours)) = (aligner.balance(&forms), aligner.balance(&sample.forms))
        else {
            return Ok(None);
        };
        let mut balanced = sample.coordinates.clone();
        linalg::solve_upper(ours.map.as_ref(), balanced.as_mut());
        let mut near_misses = 0;
        for start in 0..STARTS {
            self.control.check()?;
            let found = aligner.attempt(&theirs.forms, &ours.forms, &mut self.seed.stream(start));
            if let Some(turn) = found {
                let map = linalg::product(theirs.map.as_ref(), turn.as_ref());
                let map = self.map(entry, &linalg::product(map.as_ref(), balanced.as_ref()));
                let measured =
                    |map: Map| Some((self.distance(equations.polynomials(), &map)?, map));
                let has_offset = !self.points.is_projective();
                let refined =
                    || refine::refined(&map, equations.polynomials(), &self.points, has_offset);
                if let Some((distance, map)) =
                    measured(map.clone()).or_else(|| measured(refined()?))
                {
                    let view = match (affine || self.points.is_projective(), sample.has_constant) {
                        (true, _) => View::Direct,
                        (false, true) => View::Chart,
                        (false, false) => View::Cone,
                    };
                    return Ok(Some(Match {
                        distance: Some(distance),
                        map: Some(map),
                        ..Match::bare(entry, view)
                    }));
                }
                near_misses += 1;
            }
            let spent = std::mem::take(&mut aligner.substitutions) * (forms.work() + OVERHEAD);
            self.work = self.work.saturating_sub(spent);
            if self.work == 0 || near_misses == NEAR_MISSES {
                break;
            }
        }
        Ok(None)
    }

    /// The map of homogeneous coordinates as one from the columns to the entry's coordinates.
    fn map(&self, entry: &Variety, matrix: &Mat<f64>) -> Map {
        let n = self.points.width();
        let scale = if entry.is_projective() {
            matrix.subcols(0, n).norm_max()
        } else {
            matrix[(entry.width(), n)]
        };
        let at = |i: usize, j: usize| {
            if j < matrix.ncols() {
                matrix[(i, j)] / scale
            } else {
                0.0
            }
        };
        Map {
            coordinates: entry.labels().to_vec(),
            matrix: (0..entry.width())
                .map(|i| (0..n).map(|j| at(i, j)).collect())
                .collect(),
            offset: (0..entry.width()).map(|i| at(i, n)).collect(),
        }
    }

    /// The greatest ‖f‖/‖∇f‖ of the equations, in the sample's space, if it is within the noise.
    fn distance(&self, equations: &[Polynomial], map: &Map) -> Option<f64> {
        let images: Vec<_> = self.points.points().map(|x| map.apply(x)).collect();
        let of = |f: &Polynomial| {
            let slope = |y: &Vec<f64>| {
                let gradient = f.gradient(y);
                let entry = |j: usize| {
                    gradient
                        .iter()
                        .zip(&map.matrix)
                        .map(|(g, row)| g * row[j])
                        .sum()
                };
                numeric::norm(&(0..self.points.width()).map(entry).collect::<Vec<f64>>())
            };
            let (values, slopes): (Vec<_>, Vec<_>) =
                images.iter().map(|y| (f.evaluate(y), slope(y))).unzip();
            numeric::norm(&values) / numeric::norm(&slopes)
        };
        let allowed =
            (TOLERANCE * self.noise).max(ROUNDING * numeric::max_abs(self.points.as_flat()));
        (equations.iter().map(of)).try_fold(0.0, |worst, d| (d <= allowed).then(|| d.max(worst)))
    }
}
