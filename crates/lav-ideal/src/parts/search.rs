//! Finding components one by one.
//!
//! Starts are neighbourhoods of random rows, and the densest rows of all. Each is grown in each
//! degree. The candidates that shorten the description of their rows the most go first to the dense
//! search, which must vouch for them. Their rows are then taken out, and the search begins again.

use lav_core::linalg::Mat;
use lav_core::{Control, Generator, Result, numeric};

use crate::parts::grow::{COMPUTED, Model, grow, least_rows};
use crate::rivals::residuals::valley;
use crate::space::forms;
use crate::space::taubin::Evaluated;
use crate::thresholds::INLIER;

/// The rows searched at once. A component with 2% of all has 60 of them in the first round, and more
/// once the large ones are out.
const POOL: usize = 3000;
/// For each degree from 1, the most starts in one round. Starts on a candidate are passed over.
const STARTS: [usize; 4] = [18, 24, 4, 6];
/// The most coefficients in a fit: those of a quadric in ten variables.
const MOST_TERMS: usize = 66;
/// The most components, and the most candidates that the dense search may turn down.
const MOST_PARTS: usize = 24;
const REFUSALS: usize = 6;
/// A row's density is read from its distance to the neighbour of this rank.
const DENSITY_RANK: usize = 8;

/// Whether the dense search vouches for equations of at most a degree on some rows.
pub(super) type Judge<'a> = dyn Fn(&[usize], usize) -> Result<bool> + 'a;

pub(super) struct PartSearch<'a> {
    /// All rows, of size about 1.
    pub(super) points: &'a Mat<f64>,
    pub(super) max_degree: usize,
    pub(super) judge: &'a Judge<'a>,
    pub(super) random: Generator,
    pub(super) control: &'a Control,
}

struct Candidate {
    model: Model,
    codimension: usize,
}

impl Candidate {
    /// The length, in nats, by which it shortens the description of its rows.
    fn saving(&self) -> f64 {
        (self.model.rows.len() * self.codimension) as f64 * -(4.0 * self.model.noise).ln()
    }

    /// Whether nearly all rows of `other` are among its own.
    fn contains(&self, other: &Self) -> bool {
        let own = |row: &&usize| self.model.rows.binary_search(row).is_ok();
        10 * other.model.rows.iter().filter(own).count() >= 9 * other.model.rows.len()
    }
}

pub(super) fn select(points: &Mat<f64>, rows: &[usize]) -> Mat<f64> {
    Mat::from_fn(rows.len(), points.ncols(), |i, j| points[(rows[i], j)])
}

fn squared_distances(points: &Mat<f64>, from: usize) -> Vec<f64> {
    let mut squares = vec![0.0; points.nrows()];
    for j in 0..points.ncols() {
        let column = points.col_as_slice(j);
        (squares.iter_mut().zip(column)).for_each(|(sum, x)| *sum += (x - column[from]).powi(2));
    }
    squares
}

/// The positions of the `count` least values, ascending.
fn least(values: &[f64], count: usize) -> Vec<usize> {
    let mut order = Vec::from_iter(0..values.len());
    order.select_nth_unstable_by(count - 1, |&a, &b| values[a].total_cmp(&values[b]));
    order.truncate(count);
    order.sort_unstable();
    order
}

/// The denser half of some of the rows, where there is least clutter.
fn densest(pool: &Mat<f64>) -> Vec<usize> {
    const PROBES: usize = 600;
    let rank = DENSITY_RANK as f64 / pool.nrows() as f64;
    let spacing = |i| numeric::quantile(&mut squared_distances(pool, i), rank).unwrap_or(0.0);
    let spacings: Vec<_> = (0..pool.nrows().min(PROBES)).map(spacing).collect();
    least(&spacings, spacings.len().div_ceil(2))
}

impl PartSearch<'_> {
    fn candidates(&mut self, pool: &Mat<f64>, all: &Evaluated) -> Result<Vec<Candidate>> {
        let (count, mut found) = (pool.nrows(), Vec::<Candidate>::new());
        let mut taken = vec![false; count];
        for attempt in 0..=STARTS[all.degree - 1] {
            self.control.check()?;
            let free: Vec<_> = (0..count).filter(|&i| !taken[i]).collect();
            if free.len() < least_rows(all) {
                break;
            }
            let start = if attempt == 0 {
                densest(pool)
            } else {
                // Where the noise is large, a small neighbourhood has no shape.
                let size = (least_rows(all) * [1, 3, 8][attempt % 3]).min(count);
                least(
                    &squared_distances(pool, free[self.random.below(free.len())]),
                    size,
                )
            };
            if let Some(model) = grow(all, &start)? {
                // A flat from a wide start may be the span of smaller ones, which need starts too.
                if all.degree > 1 || attempt > 0 && attempt % 3 == 0 {
                    model.rows.iter().for_each(|&i| taken[i] = true);
                }
                let codimension = model.codimension(all)?;
                let candidate = Candidate { model, codimension };
                if !found
                    .iter()
                    .any(|old| old.contains(&candidate) && old.codimension >= codimension)
                {
                    found.push(candidate);
                }
            }
        }
        Ok(found)
    }

    /// The model, or the sheets that its residuals fall into, if the dense search vouches for them.
    fn vouched(&self, model: &Model, all: &Evaluated, rows: &[usize]) -> Result<Vec<Model>> {
        let residuals = model.residuals(all);
        let own: Vec<_> = model.rows.iter().map(|&i| residuals[i]).collect();
        if let Some(middle) = valley(&own).filter(|_| model.noise > COMPUTED) {
            let (below, above): (Vec<_>, Vec<_>) =
                model.rows.iter().partition(|&&i| residuals[i] < middle);
            if below.len().min(above.len()) >= least_rows(all) {
                let mut sheets = Vec::new();
                for side in [below, above] {
                    sheets.extend(self.vouched(&Model::new(all, side)?.0, all, rows)?);
                }
                if sheets.len() > 1 {
                    return Ok(sheets);
                }
            }
        }
        let own: Vec<_> = model.rows.iter().map(|&i| rows[i]).collect();
        Ok(Vec::from_iter(
            (self.judge)(&own, model.degree)?.then(|| model.clone()),
        ))
    }

    /// The components that one pool of rows shows in these degrees.
    fn round(
        &mut self,
        rows: &[usize],
        degrees: [usize; 2],
        refusals: &mut usize,
    ) -> Result<Vec<Model>> {
        let pool = select(self.points, rows);
        let affordable =
            |&d: &usize| d <= self.max_degree && forms::count(pool.ncols() + 1, d) <= MOST_TERMS;
        let spaces: Vec<_> = degrees
            .into_iter()
            .filter(affordable)
            .map(|d| Evaluated::new(&pool, d))
            .collect();
        let mut candidates = Vec::new();
        for all in &spaces {
            candidates.extend(self.candidates(&pool, all)?);
        }
        candidates.sort_by(|a, b| b.saving().total_cmp(&a.saving()));
        let (mut found, mut taken) = (Vec::new(), vec![false; rows.len()]);
        while !candidates.is_empty() && *refusals < REFUSALS {
            // A quadric may be a pair of planes, and a plane a pair of lines: those go first.
            let best = &candidates[0];
            let simpler = candidates.iter().position(|other| {
                (other.model.degree < best.model.degree || other.codimension > best.codimension)
                    && other.model.degree <= best.model.degree
                    && other.codimension >= best.codimension
                    && other.model.noise <= 1.5 * best.model.noise
                    && 5 * other.model.rows.len() >= best.model.rows.len()
                    && best.contains(other)
            });
            let Candidate { model, .. } = candidates.remove(simpler.unwrap_or(0));
            // What shares many rows with a component is looked for again without them.
            if 5 * model.rows.iter().filter(|&&i| taken[i]).count() > model.rows.len() {
                continue;
            }
            let sheets = self.vouched(&model, &spaces[model.degree - degrees[0]], rows)?;
            *refusals += usize::from(sheets.is_empty());
            sheets
                .iter()
                .flat_map(|sheet| &sheet.rows)
                .for_each(|&i| taken[i] = true);
            found.extend(sheets);
        }
        for model in &mut found {
            model.rows.iter_mut().for_each(|i| *i = rows[*i]);
        }
        Ok(found)
    }

    /// The components that the dense search vouches for.
    pub(super) fn run(mut self) -> Result<Vec<Model>> {
        let mut left = self.random.choose(self.points.nrows(), self.points.nrows());
        let mut found = Vec::new();
        for degrees in [[1, 2], [3, 4]] {
            let mut refusals = 0;
            while found.len() < MOST_PARTS && left.len() > DENSITY_RANK {
                let new = self.round(&left[..left.len().min(POOL)], degrees, &mut refusals)?;
                if new.is_empty() {
                    break;
                }
                let labels = labels(&select(self.points, &left), &new);
                left = left
                    .into_iter()
                    .zip(labels)
                    .filter(|(_, label)| label.is_none())
                    .map(|(row, _)| row)
                    .collect();
                found.extend(new);
            }
        }
        Ok(found)
    }
}

/// The models that keep most of their rows against the others, and each row's model.
pub(super) fn labelled(
    points: &Mat<f64>,
    mut models: Vec<Model>,
) -> (Vec<Model>, Vec<Option<usize>>) {
    loop {
        let labels = labels(points, &models);
        let displaced = |&k: &usize| {
            let kept = models[k].rows.iter().filter(|&&i| labels[i] == Some(k));
            2 * kept.count() < models[k].rows.len()
        };
        match (0..models.len()).rfind(displaced) {
            Some(k) => drop(models.remove(k)),
            None => return (models, labels),
        }
    }
}

/// For each row the nearest model, if it is within the noise of one.
fn labels(points: &Mat<f64>, models: &[Model]) -> Vec<Option<usize>> {
    const BLOCK: usize = 4096;
    let mut nearest = vec![(INLIER.get(), None); points.nrows()];
    for (block, nearest) in nearest.chunks_mut(BLOCK).enumerate() {
        let rows = points.subrows(block * BLOCK, nearest.len()).to_owned();
        for (label, model) in models.iter().enumerate() {
            let distances = model.distances(&Evaluated::new(&rows, model.degree));
            for (best, distance) in nearest.iter_mut().zip(distances) {
                if distance / model.noise <= best.0 {
                    *best = (distance / model.noise, Some(label));
                }
            }
        }
    }
    nearest.into_iter().map(|(_, label)| label).collect()
}
