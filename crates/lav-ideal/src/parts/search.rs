//! Finding components one by one.
//!
//! Starts are the factors of a product, neighbourhoods of random rows, and the densest rows of all.
//! Each is grown in each degree. The candidates that shorten the description of their rows the most go
//! first to the dense search, which must vouch for them. Their rows are then taken out, and the search
//! begins again. When no start grows, what is left is searched for a consensus, which gives
//! further starts.

use lav_core::linalg::{self, Mat};
use lav_core::sort::Arrange;
use lav_core::{Control, Generator, Result, Seed, numeric};

use super::consensus::{self, Scatter};
use super::factors::Product;
use super::rows::{least, select, squared_distances};
use crate::Remainder;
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
/// Chance gathers less than one row in this many.
const SMALL: usize = 10;
/// Two models fit alike if their noise levels are within this factor.
const AS_CLOSE: f64 = 1.5;
/// A row's density is read from its distance to the neighbour of this rank.
const DENSITY_RANK: usize = 8;

/// The components must hold this share of the rows: half, less what chance takes.
pub(super) const EXPLAINED: f64 = 0.45;
/// Until they do, the rest of that share is taken to lie on at most this many.
const LARGE: f64 = 3.0;

/// Whether the dense search vouches for equations of at most a degree on some rows.
pub(super) type Judge<'a> = dyn Fn(&[usize], usize) -> Result<bool> + 'a;

pub(super) struct PartSearch<'a> {
    /// All rows, of size about 1.
    pub(super) points: &'a Mat<f64>,
    pub(super) max_degree: usize,
    /// Half the spacing of the lattice that rounded rows lie on.
    pub(super) finest: f64,
    /// A product that fits all rows, until its factors have been tried.
    pub(super) product: Option<Product>,
    /// Whether equations of all rows are known, so that no clutter can hide a first component.
    pub(super) is_clean: bool,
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

/// Adds a model to the candidates, unless one of them covers it.
fn enlist(found: &mut Vec<Candidate>, model: Model, all: &Evaluated) -> Result<()> {
    let codimension = model.codimension(all)?;
    let candidate = Candidate { model, codimension };
    if !(found.iter()).any(|old| old.contains(&candidate) && old.codimension >= codimension) {
        found.push(candidate);
    }
    Ok(())
}

/// The model without the few rows that keep it from lying in a flat. Several quadrics hold a ring
/// and any one point beside it, and so gather a knot of other rows.
fn flattened(model: Model, flats: &Evaluated, all: &Evaluated) -> Result<Model> {
    let Some(flat) = grow(flats, &model.rows)? else {
        return Ok(model);
    };
    let mut rows = model.rows.clone();
    rows.retain(|row| flat.rows.binary_search(row).is_ok());
    let is_flat =
        4 * rows.len() > 3 * model.rows.len() && flat.noise <= AS_CLOSE * AS_CLOSE * model.noise;
    Ok(if is_flat {
        Model::new(all, rows)?.0
    } else {
        model
    })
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
    /// What grows from neighbourhoods.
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
                enlist(&mut found, model, all)?;
            }
        }
        Ok(found)
    }

    /// The sheets that the residuals of a model fall into, if the dense search vouches for several.
    fn sheets(&self, model: &Model, all: &Evaluated, rows: &[usize]) -> Result<Vec<Model>> {
        let residuals = model.residuals(all);
        let own: Vec<_> = model.rows.iter().map(|&i| residuals[i]).collect();
        let mut sheets = Vec::new();
        if let Some(middle) = valley(&own).filter(|_| model.noise > COMPUTED && model.count == 1) {
            let (below, above): (Vec<_>, Vec<_>) =
                model.rows.iter().partition(|&&i| residuals[i] < middle);
            if below.len().min(above.len()) >= least_rows(all) {
                for side in [below, above] {
                    sheets.extend(self.vouched(&Model::new(all, side)?.0, all, rows)?);
                }
            }
        }
        Ok(Some(sheets).filter(|all| all.len() > 1).unwrap_or_default())
    }

    /// The sheets of a model, or else the model if the dense search vouches for it.
    fn vouched(&self, model: &Model, all: &Evaluated, rows: &[usize]) -> Result<Vec<Model>> {
        let mut sheets = self.sheets(model, all, rows)?;
        let own: Vec<_> = model.rows.iter().map(|&i| rows[i]).collect();
        if sheets.is_empty() && (self.judge)(&own, model.degree)? {
            sheets.push(model.clone());
        }
        Ok(sheets)
    }

    /// The components that one pool of rows shows in these degrees, from these starts or else from
    /// neighbourhoods.
    fn round(
        &mut self,
        rows: &[usize],
        degrees: [usize; 2],
        starts: Option<&[Vec<usize>]>,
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
        let in_sample = |mut found: Vec<Model>| {
            let own = found.iter_mut().flat_map(|model| &mut model.rows);
            own.for_each(|i| *i = rows[*i]);
            Ok(found)
        };
        let mut candidates = Vec::new();
        for all in &spaces {
            // A model that grows between two close sheets may cross from one to the other.
            if starts.is_none() && rows.len() >= least_rows(all) {
                let whole = Model::new(all, (0..rows.len()).collect())?.0;
                let sheets = whole.has_gap().then(|| self.sheets(&whole, all, rows));
                if let Some(sheets) = sheets.transpose()?.filter(|all| !all.is_empty()) {
                    return in_sample(sheets);
                }
            }
            let Some(starts) = starts else {
                candidates.extend(self.candidates(&pool, all)?);
                continue;
            };
            let mut found = Vec::new();
            for start in starts
                .iter()
                .filter(|rows| rows.len() > 2 * all.values.ncols())
            {
                grow(all, start)?.map_or(Ok(()), |model| enlist(&mut found, model, all))?;
            }
            candidates.extend(found);
        }
        candidates.arrange_by(|a, b| b.saving().total_cmp(&a.saving()));
        let (mut found, mut taken) = (Vec::new(), vec![false; rows.len()]);
        while !candidates.is_empty() && *refusals < REFUSALS {
            // A quadric may be a pair of planes, and a plane a pair of lines: those go first.
            let best = &candidates[0];
            let simpler = candidates.iter().position(|other| {
                (other.model.degree < best.model.degree || other.codimension > best.codimension)
                    && other.model.degree <= best.model.degree
                    && other.codimension >= best.codimension
                    && other.model.noise <= AS_CLOSE * best.model.noise
                    && 5 * other.model.rows.len() >= best.model.rows.len()
                    && best.contains(other)
            });
            let Candidate { model, .. } = candidates.remove(simpler.unwrap_or(0));
            // What shares many rows with a component is looked for again without them.
            if 5 * model.rows.iter().filter(|&&i| taken[i]).count() > model.rows.len() {
                continue;
            }
            let all = &spaces[model.degree - degrees[0]];
            let model = match model.degree == 2 && model.count > 1 {
                true => flattened(model, &spaces[0], all)?,
                false => model,
            };
            // Any band through clutter holds some rows, and they pass for a noisy component.
            let is_small = SMALL * model.rows.len() < self.points.nrows().min(POOL);
            if is_small && model.count == 1 {
                let free = model
                    .residuals(all)
                    .into_iter()
                    .zip(&taken)
                    .filter(|pair| !pair.1);
                let free = Vec::from_iter(free.map(|pair| pair.0));
                if !consensus::stands_out(&free, model.noise, all.values.ncols() - 1) {
                    continue;
                }
            }
            let sheets = self.vouched(&model, all, rows)?;
            *refusals += usize::from(sheets.is_empty());
            sheets
                .iter()
                .flat_map(|sheet| &sheet.rows)
                .for_each(|&i| taken[i] = true);
            found.extend(sheets);
        }
        in_sample(found)
    }

    /// The flats and quadrics that chance does not explain among the rows `left`, as their places in
    /// the pool, and what that says of those rows.
    fn consensus(
        &mut self,
        left: &[usize],
        models: &[Model],
    ) -> Result<(Vec<Vec<usize>>, Remainder)> {
        let (all, width) = (self.points.nrows() as f64, self.points.ncols());
        let missing = EXPLAINED - 1.0 + left.len() as f64 / all;
        // A component is small beside the others, however many outliers there are.
        let least = Remainder::SMALLEST * (1.0 - left.len() as f64 / all).max(EXPLAINED);
        let share =
            (least.max(missing / LARGE) * all / left.len() as f64).min(consensus::FIRST_SHARE);
        let pool = select(self.points, &left[..left.len().min(POOL)]);
        let scatter = Scatter {
            points: &pool,
            finest: self.finest,
            seed: Seed::new(self.random.bits()),
            control: self.control,
        };
        let noise = models.iter().map(|model| model.noise).fold(0.0, f64::max);
        let mut found = scatter.search(1, share, noise)?;
        found.extend(scatter.search(2, share, noise)?);
        let telling = found.iter().filter(|band| band.is_telling(noise));
        let fullest = telling.map(|band| band.rows.len()).max().unwrap_or(0);
        let narrow = found.iter().filter(|band| band.is_narrow(noise));
        let seen = narrow.map(|band| band.surprise).fold(0.0, f64::max);
        found.retain(consensus::Consensus::stands_out);
        let (of_all, pooled) = (left.len() as f64 / all, pool.nrows() as f64);
        let visible = (consensus::visible_rows(pooled, noise, seen) / pooled).min(1.0);
        let promised = share.max(Remainder::SMALLEST / of_all);
        let visible = visible.max(consensus::visible_share(width, 2, promised));
        let remainder = Remainder {
            gathered: of_all * fullest as f64 / pooled,
            visible: (visible > promised).then_some(of_all * visible),
        };
        Ok((found.into_iter().map(|band| band.rows).collect(), remainder))
    }

    /// The components that the dense search vouches for, and what the other rows may hold.
    pub(super) fn run(mut self) -> Result<(Vec<Model>, Option<Remainder>)> {
        let mut left = self.random.choose(self.points.nrows(), self.points.nrows());
        let (mut found, mut remainder, mut searched) = (Vec::new(), None, None);
        for (degrees, by_consensus) in [([1, 2], true), ([3, 4], false), ([1, 2], true)] {
            let mut refusals = [0; 2];
            // The low degrees have a second turn only on other rows.
            if by_consensus && searched.replace(left.len()) == Some(left.len()) {
                break;
            }
            while found.len() < MOST_PARTS && left.len() > DENSITY_RANK {
                if by_consensus && remainder.is_some() {
                    break;
                }
                let pool = &left[..left.len().min(POOL)];
                let mut new = Vec::new();
                if let Some(product) = self.product.take() {
                    let starts = product.sides(&select(self.points, pool));
                    new = self.round(pool, degrees, Some(&starts), &mut refusals[1])?;
                }
                if new.is_empty() {
                    new = self.round(pool, degrees, None, &mut refusals[0])?;
                }
                if new.is_empty() && by_consensus && !(self.is_clean && found.is_empty()) {
                    let (starts, seen) = self.consensus(&left, &found)?;
                    remainder = Some(seen);
                    new = self.round(pool, degrees, Some(&starts), &mut refusals[1])?;
                }
                if new.is_empty() {
                    break;
                }
                let labels = labels(&select(self.points, &left), &new);
                let unlabelled = left.into_iter().zip(labels).filter(|pair| pair.1.is_none());
                left = unlabelled.map(|(row, _)| row).collect();
                found.extend(new);
                remainder = None;
                searched = by_consensus.then_some(left.len());
            }
            if self.max_degree < 3 {
                break;
            }
        }
        Ok((found, remainder))
    }
}

/// In place of a flat, the quadrics within it on which most of its rows lie, if there are any. The
/// plane of a ring is found before the ring, and takes rows from whatever it cuts.
pub(super) fn sharpened(points: &Mat<f64>, model: Model) -> Result<Model> {
    if model.degree > 1 || forms::count(points.ncols() + 1, 2) > MOST_TERMS {
        return Ok(model);
    }
    let own = select(points, &model.rows);
    let (all, flats) = (Vec::from_iter(0..own.nrows()), Evaluated::new(&own, 1));
    let within = own.ncols() - Model::new(&flats, all.clone())?.0.codimension(&flats)?;
    let centred = Mat::from_fn(own.nrows(), own.ncols(), |i, j| own[(i, j)] - own[(0, j)]);
    let axes = linalg::right_svd(centred.as_ref())?.1;
    let coordinates = linalg::product(centred.as_ref(), axes.subcols(0, within));
    let quadrics = (within > 1).then(|| Evaluated::new(&coordinates, 2));
    let quadrics = quadrics.filter(|quadrics| all.len() >= least_rows(quadrics));
    let grown = quadrics
        .map(|quadrics| grow(&quadrics, &all))
        .transpose()?
        .flatten();
    let is_thinner = |grown: &Model| {
        2 * grown.rows.len() > all.len() && grown.noise <= AS_CLOSE * AS_CLOSE * model.noise
    };
    let Some(grown) = grown.filter(is_thinner) else {
        return Ok(model);
    };
    let mut thinner = Model::new(&Evaluated::new(&own, 2), grown.rows)?.0;
    thinner.rows.iter_mut().for_each(|i| *i = model.rows[*i]);
    Ok(thinner)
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
