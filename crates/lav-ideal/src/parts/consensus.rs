//! Flats and quadrics that hold a small share of some scattered rows.
//!
//! A hypersurface is laid through as few neighbouring rows as determine it (Fischler and Bolles,
//! *Random sample consensus*). It counts by how much fuller a narrow band about it is than the fuller
//! of the band's two flanks, so that neither the noise nor the density of the clutter need be known.

use lav_core::linalg::Mat;
use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Control, Generator, Result, Seed};

use super::rows::{least, select, squared_distances};
use crate::space::forms;
use crate::space::taubin::{Evaluated, Fit};
use crate::thresholds::{CONSENSUS, INLIER};

/// The most work in one search, in hypersurfaces tried times the square of their coefficients.
const WORK: f64 = 2.4e7;
/// The hypersurfaces evaluated at once.
const BATCH: usize = 32;
/// The expected numbers of centres on a component, and of clean samples around each of those.
const CENTRES: f64 = 10.0;
const CLEAN: f64 = 2.0;
/// Neighbourhoods hold these many rows for each coefficient, in turn.
const SIZES: [usize; 4] = [4, 12, 32, 80];
/// The flanks reach this share of a neighbourhood's radius, and the bands these shares of that.
const FLANK: f64 = 1.0 / 3.0;
const BANDS: [f64; 4] = [0.25, 0.06, 6e-3, 1e-5];
/// Wider flanks, beside the size of the data, may run out of room.
const WIDEST: f64 = 0.16;
/// A search begins with components of this share, and goes on to smaller ones by this factor.
pub(super) const FIRST_SHARE: f64 = 0.5;
const SMALLER: f64 = 2.0;
/// The best few are refitted in neighbourhoods that grow by this factor, this many times.
const POLISHED: usize = 8;
const GROWTH: f64 = 1.5;
const REFITS: usize = 10;

/// Rows in a band about a hypersurface.
#[derive(Clone, Default)]
pub(super) struct Consensus {
    pub(super) rows: Vec<usize>,
    /// The logarithm of the likelihood ratio against rows that are spread evenly.
    pub(super) surprise: f64,
    centre: usize,
    /// The size of the neighbourhood, and the half-width of the band.
    size: usize,
    band: f64,
}

impl Consensus {
    /// Whether it speaks for a further component, beside others with this noise. A band far wider
    /// than that needs twice the surprise, as the rim of the clutter thins the flanks of some.
    pub(super) fn is_telling(&self, noise: f64) -> bool {
        let is_wide = noise > 0.0 && !self.is_narrow(noise);
        self.surprise > CONSENSUS.get() * if is_wide { 2.0 } else { 1.0 }
    }

    /// Whether chance does not explain it.
    pub(super) fn stands_out(&self) -> bool {
        self.surprise > CONSENSUS.get()
    }

    /// Whether a component with this noise could have made it.
    pub(super) fn is_narrow(&self, noise: f64) -> bool {
        self.band <= 2.0 * INLIER.get() * noise
    }
}

/// Rows of size about 1, in which no band is narrower than `finest`: rounded rows lie on a lattice.
pub(super) struct Scatter<'a> {
    pub(super) points: &'a Mat<f64>,
    pub(super) finest: f64,
    pub(super) seed: Seed,
    pub(super) control: &'a Control,
}

/// The centres, and the trials at each, that find a component with this share of the rows. Around its
/// own rows the odds for a component are about 1 + 2 · `width` times what they are at large.
fn effort(width: usize, degree: usize, share: f64) -> (f64, f64) {
    let odds = (1 + 2 * width) as f64 * share;
    let clean = (odds / (odds + 1.0 - share)).powi(forms::count(width + 1, degree) as i32 - 2);
    (CENTRES / share, CLEAN / clean)
}

/// The least share, from `wanted` up, for which the search in this degree is affordable.
pub(super) fn visible_share(width: usize, degree: usize, wanted: f64) -> f64 {
    let shares = std::iter::successors(Some(wanted), |share| Some(1.1 * share));
    let affordable = |&share: &f64| {
        let (centres, trials) = effort(width, degree, share);
        centres * trials * forms::count(width + 1, degree).pow(2) as f64 <= WORK
    };
    (shares.take_while(|&share| share < 1.0).find(affordable)).unwrap_or(1.0)
}

/// The fewest rows of a component that would have given more than the greatest surprise `seen`,
/// among `clutter` rows and at this noise level.
///
/// A band of two deviations either way holds about λ = 4 · `noise` · `clutter` of those, and c more
/// have a surprise of about c² / 2(λ + c/3), of which comparing with the flanks leaves two thirds.
pub(super) fn visible_rows(clutter: f64, noise: f64, seen: f64) -> f64 {
    let needed = 3.0 * seen.clamp(0.5 * CONSENSUS.get(), CONSENSUS.get());
    needed / 6.0 + ((needed / 6.0).powi(2) + needed * 4.0 * noise * clutter).sqrt()
}

/// A solution of the equations that are the rows of `a`, which has one more column than rows.
fn null_vector(a: &mut [f64], solution: &mut [f64]) {
    let n = solution.len();
    for k in 0..n - 1 {
        let size = |i: &usize| a[i * n + k].abs();
        let pivot = (k..n - 1).max_by(|i, j| size(i).total_cmp(&size(j)));
        (k..n).for_each(|j| a.swap(k * n + j, pivot.unwrap_or(k) * n + j));
        let (head, below) = a.split_at_mut((k + 1) * n);
        let own = &head[k * n..];
        for row in below.chunks_exact_mut(n) {
            let factor = row[k] / own[k];
            (row[k..].iter_mut().zip(&own[k..])).for_each(|(x, y)| *x -= factor * y);
        }
    }
    solution[n - 1] = 1.0;
    for k in (0..n - 1).rev() {
        let rest: f64 = (k + 1..n).map(|j| a[k * n + j] * solution[j]).sum();
        solution[k] = -rest / a[k * n + k];
    }
}

/// The most surprising of the bands within `flank`, as its surprise and its half-width. The fit has
/// put `fitted` of the rows there.
fn best_band(distances: &[f32], flank: f64, bands: &[f64], fitted: usize) -> (f64, f64) {
    let between = |low: f64, high: f64| {
        let (low, high) = (low as f32, high as f32);
        let inside = distances
            .iter()
            .map(|&d| u32::from((low < d) & (d <= high)));
        f64::from(inside.fold(0, u32::wrapping_add))
    };
    let mut best = (0.0, 0.0);
    for &band in bands.iter().filter(|&&band| band <= BANDS[0] * flank) {
        // The flanks of two branches overlap, by the more the wider they are.
        let flank = flank.min((3.0 * band).max(0.25 * flank));
        let inside = between(-band, band) - fitted as f64;
        if inside < 3.0 {
            break;
        }
        let sides = [between(-flank, -band), between(band, flank)];
        // About a nearly double zero set, distances to first order are too short, and leave no room.
        let beyond = distances.len() as f64 - inside - sides[0] - sides[1];
        if 2.0 * beyond < sides[0] + sides[1] {
            continue;
        }
        let beside = 2.0 * sides[0].max(sides[1]);
        let (chance, total) = (band / flank, inside + beside);
        let term = |count: f64, chance: f64| count * (count.max(1.0) / (chance * total)).ln();
        let surprise = term(inside, chance) + term(beside, 1.0 - chance);
        if inside > chance * total && surprise > best.0 {
            best = (surprise, band);
        }
    }
    best
}

/// Whether a model that was grown among scattered rows at these `distances` is fuller than chance
/// makes the best of a few.
pub(super) fn stands_out(distances: &[f64], noise: f64, terms: usize) -> bool {
    let distances = Vec::from_iter(distances.iter().map(|&d| d as f32));
    let flank = WIDEST.max(2.0 * noise / BANDS[0]);
    2.0 * best_band(&distances, flank, &[2.0 * noise], terms).0 > CONSENSUS.get()
}

/// The rows nearest to a centre.
struct Neighbourhood {
    centre: usize,
    rows: Vec<usize>,
    all: Evaluated,
    flank: f64,
}

impl Neighbourhood {
    /// Puts the best band at these distances in place of `best`, if it is better.
    fn improve(&self, best: &mut Consensus, distances: &[f32], bands: &[f64]) {
        let (surprise, band) = best_band(distances, self.flank, bands, self.all.values.ncols() - 1);
        if surprise > best.surprise {
            let inside = self
                .rows
                .iter()
                .zip(distances)
                .filter(|(_, d)| d.abs() <= band as f32);
            *best = Consensus {
                rows: inside.map(|(&row, _)| row).collect(),
                surprise,
                centre: self.centre,
                size: self.rows.len(),
                band,
            };
        }
    }
}

impl Scatter<'_> {
    fn neighbourhood(&self, centre: usize, size: usize, degree: usize) -> Neighbourhood {
        let squares = squared_distances(self.points, centre);
        let rows = least(&squares, size.min(squares.len()));
        let radius = rows.iter().map(|&i| squares[i]).fold(0.0, f64::max).sqrt();
        Neighbourhood {
            all: Evaluated::new(&select(self.points, &rows), degree),
            centre,
            rows,
            flank: WIDEST.min(FLANK * radius),
        }
    }

    /// The best of some hypersurfaces through the first of the places `order`, and through others.
    fn sampled(
        &self,
        near: &Neighbourhood,
        mut order: Vec<usize>,
        trials: usize,
        random: &mut Generator,
    ) -> Consensus {
        let (values, terms) = (&near.all.values, near.all.values.ncols());
        let bands = BANDS.map(|band| (band * near.flank).max(self.finest));
        let mut best = Consensus::default();
        let (mut equations, mut batch) = (vec![0.0; terms * (terms - 1)], Mat::zeros(terms, BATCH));
        for _ in 0..trials.div_ceil(BATCH) {
            for k in 0..BATCH {
                for (i, equation) in equations.chunks_exact_mut(terms).enumerate() {
                    if i > 0 {
                        let other = i + random.below(order.len() - i);
                        order.swap(i, other);
                    }
                    (0..terms).for_each(|j| equation[j] = values[(order[i], j)]);
                }
                null_vector(&mut equations, batch.col_as_slice_mut(k));
            }
            for distances in near.all.distances(batch.as_ref()) {
                near.improve(&mut best, &distances, &bands);
            }
        }
        best
    }

    fn around(&self, degree: usize, size: usize, trials: f64, random: &mut Generator) -> Consensus {
        let near = self.neighbourhood(random.below(self.points.nrows()), size, degree);
        let mut order = Vec::from_iter(0..near.rows.len());
        order.swap(0, near.rows.binary_search(&near.centre).unwrap_or(0));
        self.sampled(&near, order, trials as usize, random)
    }

    /// Least squares average the noise, and further samples shed the clutter in the band.
    fn polished(&self, mut best: Consensus, degree: usize) -> Result<Consensus> {
        let (mut last, random) = (best.clone(), &mut self.seed.derive("polish").stream(0));
        for _ in 0..REFITS {
            let size = (last.size as f64 * GROWTH) as usize;
            let near = self.neighbourhood(last.centre, size, degree);
            let mut own = Vec::from_iter(last.rows.iter().flat_map(|i| near.rows.binary_search(i)));
            if own.len() < near.all.values.ncols() {
                break;
            }
            let fit = Fit::new(&near.all, &own)?;
            let distances = near.all.distances(fit.polynomials.subcols(0, 1)).remove(0);
            let bands = [1.4, 1.0, 0.7].map(|factor| (factor * last.band).max(self.finest));
            let first = random.below(own.len());
            own.swap(0, first);
            last = self.sampled(&near, own, BATCH, random);
            near.improve(&mut last, &distances, &bands);
            if last.surprise > best.surprise {
                best = last.clone();
            } else if last.rows.is_empty() {
                break;
            }
        }
        Ok(best)
    }

    /// The best bands. Components down to this share of the rows are sought, as far as that is
    /// affordable, until a band speaks for one beside others with this `noise`.
    pub(super) fn search(
        &self,
        degree: usize,
        least_share: f64,
        noise: f64,
    ) -> Result<Vec<Consensus>> {
        let least_share = visible_share(self.points.ncols(), degree, least_share);
        let mut share =
            least_share * SMALLER.powf((FIRST_SHARE / least_share).log(SMALLER).floor());
        let mut found = Vec::<Consensus>::new();
        while share >= least_share && !found.iter().any(|band| band.is_telling(noise)) {
            found.extend(self.with_share(degree, share)?);
            share /= SMALLER;
        }
        found.arrange_by(|a, b| b.surprise.total_cmp(&a.surprise));
        Ok(found)
    }

    fn with_share(&self, degree: usize, share: f64) -> Result<Vec<Consensus>> {
        let (count, width) = self.points.shape();
        let terms = forms::count(width + 1, degree);
        if count < 2 * terms {
            return Ok(Vec::new());
        }
        let (centres, trials) = effort(width, degree, share);
        let around = |k: usize| {
            self.control.check()?;
            let random = &mut self.seed.nth(trials as u64).stream(k as u64);
            Ok(self.around(degree, SIZES[k % SIZES.len()] * terms, trials, random))
        };
        let all = (0..centres as usize).par_map(around);
        let mut all: Vec<Consensus> = all.collect::<Result<_>>()?;
        all.retain(|found| found.surprise > 0.0);
        all.arrange_by(|a, b| b.surprise.total_cmp(&a.surprise));
        let best = all.into_iter().take(POLISHED);
        best.map(|found| self.polished(found, degree)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of 2,000 rows, the first `planted` are on an ellipse and the others uniform in a square.
    fn search(planted: usize, noise: f64, seed: u64) -> Vec<Consensus> {
        let random = &mut Seed::new(seed).stream(0);
        let row = |i: usize| match i < planted {
            true => (random.direction(2).iter().zip([0.5, 0.3]))
                .map(|(x, axis)| 0.2 + axis * x + noise * random.normal())
                .collect(),
            false => vec![random.between(-1.0, 1.0), random.between(-1.0, 1.0)],
        };
        let rows: Vec<Vec<f64>> = (0..2000).map(row).collect();
        let scatter = Scatter {
            points: &Mat::from_fn(rows.len(), 2, |i, j| rows[i][j]),
            finest: 0.0,
            seed: Seed::new(seed),
            control: &Control::new(),
        };
        let mut found = scatter.search(2, 0.04, noise).unwrap();
        found.retain(Consensus::stands_out);
        found
    }

    #[test]
    fn an_ellipse_with_one_row_in_twenty_five_is_found() {
        for (seed, noise) in [(1, 0.0), (2, 1e-3)] {
            let rows = &search(80, noise, seed)[0].rows;
            let planted = rows.iter().filter(|&&i| i < 80).count();
            // Enough, and clean enough, for the forward search to start from.
            assert!(planted >= 15 && 3 * planted >= 2 * rows.len(), "{rows:?}");
        }
    }

    #[test]
    fn scattered_rows_have_no_consensus() {
        assert!((1..4).all(|seed| search(0, 0.0, seed).is_empty()));
    }
}
