//! What the residuals of single rows say about a polynomial that the spectrum admits.
//!
//! Noise has one size all over the sample, and is independent from row to row. The misfit of an
//! approximation is smooth instead, so neighbours share it; that shows even below the noise level,
//! as in the test of Durbin and Watson for a regression. Errors that drift from row to row are shared
//! too, but only by the nearest neighbours. And noise has one mode, where two close sheets have two.

use std::ops::Range;

use lav_core::linalg::Mat;
use lav_core::numeric::{NORMAL_MEDIAN, root_mean_square};
use lav_core::parallel::InParallel;
use lav_core::{Result, numeric};

use crate::NoiseSource;
use crate::noise::frame::row_lengths;
use crate::rivals::margin::ABYSS;
use crate::spectrum::gap::Cut;
use crate::spectrum::view::{ARITHMETIC, Local, View};
use crate::thresholds::{
    CORRELATED, HEAVY_TAILS, INLIER, KEPT_FAR, MISFIT_BOUND, SIGNIFICANT, SMOOTH, TAILS, TIED,
    VALLEY, WIDE,
};

/// The rows looked at. All pairs of them are compared.
pub(crate) const ROWS: usize = 3000;
/// The polynomials looked at: those with the largest residuals below the cut.
const SUSPECTS: usize = 24;
/// The neighbours of a row in the nearest band, and in the furthest.
const NEIGHBOURS: usize = 8;
/// Neighbours are at least this many lengths of the noise apart: nearer ones share errors that drift.
/// Rounding ties the errors of rows that are further apart, by the second number.
const APART: [f64; 2] = [3.0, 10.0];
/// Residuals are clipped at this many deviations, so that no few rows decide.
const CLIP: f64 = 3.0;
/// Within this factor of the rounding of exact entries or of arithmetic, residuals are the smooth
/// error of the fit itself.
const ROUNDING: f64 = 5.0;
/// A misfit changes sign about once for each coefficient of the fit. So rows still share it if they
/// are apart by this fraction of the rows that there are for each coefficient.
const WITHIN_A_LOBE: usize = 4;
/// All bands together show at least this share of a misfit.
const SHOWN: f64 = 0.85;

/// Two rows, with the sign that a form takes from the one to the other.
type Pair = (usize, usize, f64);

/// What the residuals of the polynomials below a cut are like.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Structure {
    /// How many of the best polynomials have residuals that do not depend on position.
    pub(crate) random: usize,
    /// The greatest share of their variance that could be misfit.
    pub(crate) smooth_share: f64,
    /// Their correlation between nearest neighbours, if they have one that may be due to drift.
    pub(crate) shared: Option<f64>,
    /// Whether a misfit shows, though one too small to reject them.
    pub(crate) faint_misfit: bool,
    pub(crate) two_modes: bool,
    /// Whether a few rows make up most of them, so that outliers pass for noise.
    pub(crate) heavy_tails: bool,
}

impl Structure {
    /// About how many rows have the errors of one, if those drift: as many neighbours share them
    /// in part beyond the nearest band as within it.
    pub(crate) fn tied_rows(&self) -> f64 {
        1.0 + 2.0 * NEIGHBOURS as f64 * self.shared.unwrap_or(0.0)
    }

    /// Whether the best polynomial, at least, leaves nothing but noise.
    pub(crate) fn is_noise(&self) -> bool {
        self.random > 0 && !self.two_modes
    }
}

fn head<'a>(view: &View, rows: &'a [f64]) -> &'a [f64] {
    &rows[..rows.len().min(ROWS * view.design.frame.width())]
}

/// For each of some polynomials, its value at each row over what noise would give there, but at
/// least `floor` times what it gives on average.
fn standardised(
    view: &View,
    polynomials: Range<usize>,
    rows: &[f64],
    floor: f64,
) -> Result<Vec<Vec<f64>>> {
    let (design, all) = (&view.design, view.vectors()?);
    let local = Local::new(
        design,
        all.subcols(polynomials.start, polynomials.len()),
        rows,
    );
    let variances = local.variances(design, rows);
    let weights = design.frame.place(&design.noise, rows).weights;
    let column = |k| {
        let expected = weights.iter().zip(variances.col(k).iter());
        let expected: Vec<_> = expected.map(|(w, variance)| w * variance.sqrt()).collect();
        let least = floor * root_mean_square(&expected);
        let at = |i: usize| weights[i] * local.values[(i, k)] / expected[i].max(least);
        (0..expected.len()).map(at).collect()
    };
    Ok((0..polynomials.len()).map(column).collect())
}

/// The noise level that the best polynomial shows at a typical row. Its value in the spectrum is
/// far lower if its gradient is large only at a few remote rows, through which it passes.
pub(crate) fn typical(view: &View, rows: &[f64]) -> Result<f64> {
    let mut sizes = standardised(view, 0..1, head(view, rows), 0.0)?.remove(0);
    sizes.iter_mut().for_each(|r| *r = r.abs());
    Ok(numeric::median(&mut sizes).unwrap_or(0.0) / NORMAL_MEDIAN)
}

/// Pairs of nearest neighbours, pairs that are as far apart as a misfit allows, all up to those, and
/// each row with the very nearest, even if that is within the noise.
///
/// Rows are near if their feet on the zero set of `suspects` are. The rows themselves would be near
/// because their errors are alike.
fn neighbours(
    view: &View,
    suspects: Range<usize>,
    level: f64,
    rows: &[f64],
) -> Result<[Vec<Pair>; 4]> {
    let (frame, width) = (&view.design.frame, view.design.frame.width());
    let suspects = view.vectors()?.subcols(suspects.start, suspects.len());
    let u = Local::new(&view.design, suspects, rows).feet(&view.design, rows);
    let apart = APART[usize::from(view.design.noise.source != NoiseSource::Spectrum)];
    let noise = row_lengths(&frame.deviations(&view.design.noise, rows, &u));
    let lengths = match frame.projective {
        true => row_lengths(&u),
        false => vec![1.0; u.nrows()],
    };
    let points = Mat::from_fn(width, u.nrows(), |a, i| u[(i, a)] / lengths[i]);
    let row = |i: usize| &rows[i * width..][..width];
    let varying: Vec<_> = (0..width)
        .filter(|&a| (1..u.nrows()).any(|i| row(i)[a] != row(0)[a]))
        .collect();
    let degree = view.design.degree as i32;
    let skipped = u.nrows() / (WITHIN_A_LOBE * view.values.len());
    let wanted = skipped + NEIGHBOURS;
    let nearest = |i: usize| {
        let (x, least) = (
            points.col_as_slice(i),
            apart * level * noise[i] / lengths[i],
        );
        let mut all: Vec<(f64, usize, f64)> = Vec::with_capacity(u.nrows());
        let mut closest = (f64::INFINITY, i, 1.0);
        for j in 0..u.nrows() {
            let y = points.col_as_slice(j);
            let opposite = frame.projective && numeric::dot(x, y) < 0.0;
            let sign = if opposite { -1.0 } else { 1.0 };
            let square: f64 = x.iter().zip(y).map(|(x, y)| (x - sign * y).powi(2)).sum();
            // Rows of a grid that share a coordinate share its rounding error.
            let is_wanted = square > least * least || square < closest.0;
            if is_wanted && varying.iter().all(|&a| row(i)[a] != row(j)[a]) {
                if square < closest.0 {
                    closest = (square, j, sign);
                }
                all.extend((square > least * least).then_some((square, j, sign)));
            }
        }
        if all.len() > wanted {
            all.select_nth_unstable_by(wanted, |a, b| a.0.total_cmp(&b.0));
            all.truncate(wanted);
        }
        all.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let pair = |&(_, j, sign): &(f64, usize, f64)| (i.min(j), i.max(j), sign.powi(degree));
        let closest = (closest.1 != i).then(|| pair(&closest));
        (Vec::from_iter(all.iter().map(pair)), closest)
    };
    let (all, closest): (Vec<Vec<Pair>>, Vec<_>) = (0..u.nrows()).par_map(nearest).unzip();
    let band = |first: usize, count: usize| {
        Vec::from_iter(
            all.iter()
                .flat_map(|near| near.iter().skip(first).take(count))
                .copied(),
        )
    };
    let bands = [
        band(0, NEIGHBOURS),
        band(skipped, NEIGHBOURS),
        band(0, wanted),
        closest.into_iter().flatten().collect(),
    ];
    Ok(bands.map(|mut pairs| {
        pairs.sort_unstable_by_key(|&(i, j, _)| (i, j));
        pairs.dedup();
        pairs
    }))
}

/// The correlation of the residuals over some pairs, and its standard error if they are noise.
fn correlation(residuals: &[f64], pairs: &[Pair]) -> (f64, f64) {
    let unit = root_mean_square(residuals);
    let at = |i: usize| (residuals[i] / unit).clamp(-CLIP, CLIP);
    let (mut sum, mut squares, mut sizes) = (0.0, 0.0, 0.0);
    for &(i, j, sign) in pairs {
        let (a, b) = (at(i), sign * at(j));
        sum += a * b;
        squares += (a * b).powi(2);
        sizes += 0.5 * (a * a + b * b);
    }
    if sizes > 0.0 {
        (sum / sizes, squares.sqrt() / sizes)
    } else {
        (0.0, 1.0)
    }
}

/// The correlation of each residual with the next.
pub(crate) fn serial_correlation(residuals: &[f64]) -> f64 {
    correlation(
        residuals,
        &Vec::from_iter((1..residuals.len()).map(|i| (i - 1, i, 1.0))),
    )
    .0
}

/// The value that parts two modes of the residuals, if they have more than one.
pub(crate) fn valley(residuals: &[f64]) -> Option<f64> {
    /// Bins are this many deviations wide, start at every half of that, and reach this many either way.
    const WIDTH: f64 = 0.4;
    const BINS: usize = 20;
    /// Errors that drift make the counts rougher than chance would, but not by this factor.
    const DEPTH: f64 = 1.4;
    let mean = residuals.iter().sum::<f64>() / residuals.len() as f64;
    let step =
        0.5 * WIDTH * root_mean_square(&residuals.iter().map(|r| r - mean).collect::<Vec<_>>());
    let mut halves = [0.0; 2 * BINS];
    for place in residuals.iter().map(|r| (r - mean) / step + BINS as f64) {
        if (0.0..halves.len() as f64).contains(&place) {
            halves[place as usize] += 1.0;
        }
    }
    let counts: Vec<f64> = halves.windows(2).map(|pair| pair[0] + pair[1]).collect();
    let score = |k: usize| {
        let peak = numeric::max_abs(&counts[..k]).min(numeric::max_abs(&counts[k..]));
        if peak > DEPTH * counts[k] {
            (peak - counts[k]) / (peak + counts[k]).sqrt()
        } else {
            0.0
        }
    };
    let deepest = (1..counts.len()).max_by(|&a, &b| score(a).total_cmp(&score(b)))?;
    (score(deepest) >= VALLEY.get()).then_some(mean + step * (deepest as f64 + 1.0 - BINS as f64))
}

/// Whether a few rows make up most of the residuals, or more lie far out than uneven noise explains.
fn has_heavy_tails(residuals: &[f64]) -> bool {
    let sizes = || residuals.iter().map(|r| r.abs());
    let deviation = numeric::quantile_of(sizes(), 0.5) / NORMAL_MEDIAN;
    let far = sizes()
        .filter(|&size| size > INLIER.get() * deviation)
        .count();
    root_mean_square(residuals) > HEAVY_TAILS.get() * deviation
        || far as f64 > TAILS.get() * residuals.len() as f64
}

/// Tests the residuals of the polynomials below the cut before they are called noise.
pub(crate) fn structure(view: &View, cut: &Cut, rows: &[f64]) -> Result<Structure> {
    let mut found = Structure {
        random: cut.count,
        smooth_share: 1.0,
        shared: None,
        faint_misfit: false,
        two_modes: false,
        heavy_tails: false,
    };
    let source = view.design.noise.source;
    let entries = f64::from(source == NoiseSource::Exact);
    // Rounding puts the errors of a linear equation on a lattice, and ties those of neighbours.
    let lattice = view.design.degree == 1 && source != NoiseSource::Spectrum;
    if lattice || cut.top < ROUNDING * entries.max(ARITHMETIC * view.size) || cut.gap > ABYSS {
        return Ok(found);
    }
    let (rows, first) = (head(view, rows), cut.count.saturating_sub(SUSPECTS));
    let bands = neighbours(view, first..cut.count, cut.level, rows)?;
    let mut share: f64 = 0.0;
    // Where the gradient is small, as near a singular point, the smooth error of the fit prevails.
    for (k, residuals) in standardised(view, first..cut.count, rows, 1.0)?
        .iter()
        .enumerate()
    {
        found.heavy_tails |= source == NoiseSource::Spectrum && has_heavy_tails(residuals);
        let [
            (near, near_error),
            (far, far_error),
            (all, all_error),
            (closest, closest_error),
        ] = bands.each_ref().map(|pairs| correlation(residuals, pairs));
        let agree =
            |value: f64, error: f64, least: f64| value > least.max(SIGNIFICANT.get() * error);
        if agree(far, far_error, CORRELATED.get().max(KEPT_FAR.get() * near))
            || agree(near, near_error, SMOOTH.get())
        {
            found.random = if k == 0 { 0 } else { first + k };
            break;
        }
        if source == NoiseSource::Spectrum && agree(near, near_error, 2.0 * CORRELATED.get()) {
            found.shared = Some(near);
        }
        // A misfit that is taken for much noise has lobes no wider than that.
        if source == NoiseSource::Spectrum && agree(closest, closest_error, TIED.get()) {
            found.shared = Some(closest);
        }
        // Behind a narrow gap, the bias of second order in the noise is as large.
        found.faint_misfit |= cut.gap >= WIDE.get()
            && all > (MISFIT_BOUND.get() * all_error).max(KEPT_FAR.get() * near);
        share = share.max((all.max(0.0) + MISFIT_BOUND.get() * all_error) / SHOWN);
    }
    if found.random > 0 {
        found.smooth_share = share.min(1.0);
    }
    if matches!(source, NoiseSource::Spectrum | NoiseSource::Given) && !view.design.frame.projective
    {
        let distances = standardised(view, first..cut.count, rows, 0.0)?;
        found.two_modes = distances
            .iter()
            .any(|distances| valley(distances).is_some());
    }
    Ok(found)
}
