//! How many principal axes are more than noise.
//!
//! Errors in different columns are independent, though they may differ in size. For m rows of w
//! independent columns, the squared correlations of any one vector with the columns sum to at most
//! about (1 + √(w/m))² (Marchenko and Pastur). So an axis is signal if it exceeds that on what the
//! earlier axes leave, or if it stands out from the next, as one that is a column of its own does.

use lav_core::linalg::Mat;
use lav_core::{Control, Result, numeric};

use super::principal::{Centred, Principal};

/// The numbers of axes tried in turn. No later stage could use more coordinates than the last.
const COUNTS: [usize; 3] = [12, 32, 80];
/// Axes beyond the rank: they make those before them accurate, and show that the rest is noise.
const SPARE: usize = 4;
/// Any m points span m − 1 dimensions, so a span says something only with this many to each axis.
const POINTS_PER_AXIS: usize = 4;
/// The factor by which a measure must exceed what noise would give it.
const CLEAR: f64 = 2.0;
/// Noise is at most this share of the spread that it blurs.
const THIN: f64 = 0.1;
/// The error, beside the largest entry, that a few hundred operations in double precision leave.
const ROUNDING: f64 = 1e-14;

/// The axes that are signal.
pub(super) struct Fit {
    pub(super) axes: Mat<f64>,
    /// For each column, the root mean square of what they leave.
    pub(super) residuals: Vec<f64>,
    /// The last of their singular values, over the next.
    pub(super) gap: f64,
}

/// `None` unless at most half as many axes as columns leave nothing but noise.
pub(super) fn fit(table: &Centred, control: &Control) -> Result<Option<Fit>> {
    let (rows, width) = table.shape();
    let most = (width / 2).min(rows / POINTS_PER_AXIS);
    for count in COUNTS {
        let count = count.min(most + SPARE).min(rows);
        let principal = table.principal(count, control)?;
        let (rank, left) = signal(&principal, rows);
        if rank > 0 && rank + SPARE <= count && is_noise(&principal, rank, &left) {
            let root_mean = |squares: &f64| table.unit * (squares / rows as f64).sqrt();
            return Ok(Some(Fit {
                axes: principal.axes.subcols(0, rank).to_owned(),
                residuals: left.iter().map(root_mean).collect(),
                gap: principal.values[rank - 1] / principal.values[rank],
            }));
        }
        if count >= (most + SPARE).min(rows) {
            break;
        }
    }
    Ok(None)
}

/// The number of axes up to the last that is signal, and the squares they leave in each column.
fn signal(principal: &Principal, rows: usize) -> (usize, Vec<f64>) {
    let Principal { values, axes, left } = principal;
    let (m, w) = (rows as f64, left.len() as f64);
    let rounding = ROUNDING * (m.sqrt() + w.sqrt());
    let mut left = left.clone();
    for (i, &value) in values.iter().enumerate().rev() {
        let own = || axes.col_as_slice(i).iter().map(|v| (value * v).powi(2));
        let correlations: f64 = (own().zip(&left))
            .map(|(own, left)| own / (own + left).max(f64::MIN_POSITIVE))
            .sum();
        // What i axes leave is confined to w − i dimensions.
        let free = w - i as f64;
        let by_chance = (1.0 + (free / m).sqrt()).powi(2) * w / free;
        let stands_out = (values.get(i + 1)).is_some_and(|next| value > CLEAR * next);
        if value > rounding && (stands_out || correlations > CLEAR * by_chance) {
            return (i + 1, left);
        }
        (left.iter_mut().zip(own())).for_each(|(left, own)| *left += own);
    }
    (0, left)
}

/// Whether what `rank` axes leave can be called noise. Independent measurements in small units
/// would pass for it too, so each column must be explained by the axes or be as noisy as the others.
fn is_noise(principal: &Principal, rank: usize, left: &[f64]) -> bool {
    let Principal { values, axes, .. } = principal;
    let typical = numeric::median(&mut left.to_vec()).unwrap_or(0.0);
    let fits = |(j, &left): (usize, &f64)| {
        let explained: f64 = (0..rank).map(|i| (values[i] * axes[(j, i)]).powi(2)).sum();
        left <= THIN * THIN * explained || left <= CLEAR * CLEAR * typical
    };
    values[rank] <= THIN * values[0] && left.iter().enumerate().all(fits)
}
