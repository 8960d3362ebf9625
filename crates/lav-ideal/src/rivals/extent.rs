//! Whether a sample covers the real zero set of its equations, or only a piece of it.
//!
//! It matters because polynomials approximate a smooth piece astonishingly well: a conic follows
//! y = eˣ over [−1, 1] to four decimals, and its spectrum is that of a true conic. The test walks
//! along the zero set towards ever greater leverage, Σ (f(z) / ρ)² over the polynomials that do not
//! vanish (the inverse Christoffel function), which soars once the sample is left behind. An oval
//! between others can have little leverage, and shows by its distance from all points.

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::sort::Arrange;
use lav_core::{Control, Result, Seed, numeric};

use crate::generators::evidence::allowance;
use crate::linalg::tsqr;
use crate::noise::frame::{Frame, row_lengths};
use crate::space::forms::{self, Forms, scale_rows};
use crate::spectrum::gap::Cut;
use crate::spectrum::quotient::Known;
use crate::spectrum::view::View;
use crate::thresholds::{OUTSIDE, REMOTE};

/// The number of walkers, which start from the points of greatest leverage, and of their steps.
const WALKERS: usize = 32;
const STEPS: usize = 10;
/// The deviation of a step in each direction, on the sphere of whitened homogeneous coordinates.
const STRIDE: f64 = 0.25;
/// Further steps from anywhere on that sphere, which reach other parts of the zero set.
const LEAPS: usize = 4;
/// Damped Gauss–Newton iterations that return to the zero set, and how near they must come.
const RETURNS: usize = 8;
const ARRIVED: f64 = 1e-3;

/// A point may have been measured this many times.
const REPEATS: usize = 3;

/// Generators of one degree with their partial derivatives.
struct Block<'a> {
    known: &'a Known,
    lower: Forms,
    partials: Vec<Mat<f64>>,
}

impl<'a> Block<'a> {
    fn new(known: &'a Known) -> Self {
        let n = known.forms.nvars;
        let lower = Forms::new(n, known.degree() - 1);
        let (raised, axes) = (known.forms.raised(&lower), Mat::<f64>::identity(n, n));
        let partial =
            |a| Forms::derivative(&raised, known.generators.as_ref(), axes.col_as_slice(a));
        Self {
            known,
            partials: (0..n).map(partial).collect(),
            lower,
        }
    }
}

fn at(forms: &Forms, points: &Mat<f64>) -> Mat<f64> {
    forms.table.evaluate(points, &vec![1.0; points.nrows()])
}

fn on_sphere(points: &Mat<f64>) -> Mat<f64> {
    let lengths = row_lengths(points);
    scale_rows(points.as_ref(), |i| {
        lengths[i].max(f64::MIN_POSITIVE).recip()
    })
}

/// Moves each point towards the zero set, and returns how far from it they were.
fn approach(blocks: &[Block], points: &mut Mat<f64>) -> Vec<f64> {
    let (count, n) = points.shape();
    // For each point the Gram matrix of [J f].
    let mut grams = vec![Mat::<f64>::zeros(n + 1, n + 1); count];
    for block in blocks {
        let below = at(&block.lower, points);
        let partials = block
            .partials
            .iter()
            .map(|d| linalg::product(below.as_ref(), d.as_ref()));
        let generators = block.known.generators.as_ref();
        let values = linalg::product(at(&block.known.forms, points).as_ref(), generators);
        let parts: Vec<_> = partials.chain([values]).collect();
        for (i, gram) in grams.iter_mut().enumerate() {
            let j = Mat::from_fn(generators.ncols(), n + 1, |k, a| parts[a][(i, k)]);
            linalg::add_product(gram.as_mut(), 1.0, j.transpose(), j.as_ref());
        }
    }
    let step = |(i, mut gram): (usize, Mat<f64>)| {
        let trace: f64 = (0..n).map(|a| gram[(a, a)]).sum();
        (0..n).for_each(|a| gram[(a, a)] += 1e-3 * trace);
        let Some(l) = linalg::cholesky(gram.submatrix(0, 0, n, n)) else {
            return f64::INFINITY;
        };
        let mut step = gram.submatrix(0, n, n, 1).to_owned();
        linalg::solve_lower(l.as_ref(), step.as_mut());
        linalg::solve_upper(l.transpose(), step.as_mut());
        (0..n).for_each(|a| points[(i, a)] -= step[(a, 0)]);
        (gram[(n, n)] / trace).sqrt()
    };
    let distances = grams.into_iter().enumerate().map(step).collect();
    *points = on_sphere(points);
    distances
}

/// The greatest angle from one of `points` to the point of `sample` that is nearest, but for `skip`.
fn farthest(points: MatRef<'_, f64>, sample: &Mat<f64>, skip: usize) -> f64 {
    /// The rows whose cosines are held at once.
    const BLOCK: usize = 256;
    let mut least: f64 = 1.0;
    for start in (0..points.nrows()).step_by(BLOCK) {
        let block = points.subrows(start, BLOCK.min(points.nrows() - start));
        let mut cosines = linalg::product(sample.as_ref(), block.transpose());
        for j in 0..cosines.ncols() {
            let (_, cosine, _) = (cosines.col_as_slice_mut(j))
                .select_nth_unstable_by(skip, |a, b| b.abs().total_cmp(&a.abs()));
            least = least.min(cosine.abs());
        }
    }
    least.acos()
}

/// Whether the zeros of `known`, the last of which lie below `cut`, reach no further than `rows`.
pub(crate) fn is_covered(view: &View, cut: &Cut, known: &[Known], rows: &[f64]) -> Result<bool> {
    let (frame, forms) = (&view.design.frame, &known[known.len() - 1].forms);
    let others = view.vectors()?.split_at_col(cut.count).1;
    let sample = on_sphere(&frame.place(&view.design.noise, rows).points);
    // Whitening stretches a piece until it looks whole, so points are scaled as the table has them:
    // to a last coordinate of 1, or to length 1.
    let u = frame.standardised(rows, &frame.centre);
    let z = linalg::product(u.as_ref(), frame.map.transpose());
    let (q, r) = linalg::thin_qr(z.as_ref());
    let measured = u
        .split_at_col(if frame.projective { 0 } else { frame.width() })
        .1;
    let mut back = linalg::product(q.transpose(), measured);
    linalg::solve_upper(r.as_ref(), back.as_mut());
    let leverages = |points: &Mat<f64>| {
        let lengths = row_lengths(&linalg::product(points.as_ref(), back.as_ref()));
        let points = scale_rows(points.as_ref(), |i| lengths[i].recip());
        let values = linalg::product(at(forms, &points).as_ref(), others);
        let scaled = scale_rows(values.transpose(), |l| view.values[cut.count + l].recip());
        (0..points.nrows())
            .map(|i| scaled.col(i).squared_norm_l2())
            .collect::<Vec<_>>()
    };
    let mut ranked: Vec<_> = leverages(&sample).into_iter().zip(0..).collect();
    ranked.arrange_by(|a, b| b.0.total_cmp(&a.0));
    ranked.truncate(WALKERS);
    let mut walkers = Mat::from_fn(ranked.len(), forms.nvars, |i, a| sample[(ranked[i].1, a)]);
    let mut best: Vec<_> = ranked.iter().map(|&(leverage, _)| leverage).collect();

    let blocks: Vec<_> = known.iter().map(Block::new).collect();
    // Fitted equations that are more than the codimension have no exact zeros.
    let (mut feet, mut left) = (walkers.clone(), Vec::new());
    (0..RETURNS).for_each(|_| left = approach(&blocks, &mut feet));
    let arrived = ARRIVED.max(3.0 * numeric::median(&mut left).unwrap_or(0.0));
    let mut random = Seed::default().stream(0);
    let spacing = farthest(sample.as_ref(), &sample, REPEATS).max(arrived);
    for step in 0..STEPS + LEAPS {
        let memory = f64::from(step < STEPS);
        let mut next = Mat::from_fn(best.len(), forms.nvars, |i, a| {
            memory * walkers[(i, a)] + STRIDE * random.normal()
        });
        next = on_sphere(&next);
        let mut distances = Vec::new();
        (0..RETURNS).for_each(|_| distances = approach(&blocks, &mut next));
        for (i, leverage) in leverages(&next).into_iter().enumerate() {
            if distances[i] < arrived
                && farthest(next.subrows(i, 1), &sample, 0) > REMOTE.get() * spacing
            {
                return Ok(false);
            }
            if distances[i] < arrived && leverage > best[i] {
                best[i] = leverage;
                walkers.row_mut(i).copy_from(next.row(i));
            }
        }
    }
    Ok(numeric::max_abs(&best) < OUTSIDE.get() * ranked[0].0)
}

/// Whether the sample bends away from the linear equations below `cut`: whether quadrics in the
/// coordinates of `within`, the frame of their zero set, explain more of a residual than chance.
/// Errors that are shared make `tied` rows count as one.
pub(crate) fn bends(
    view: &View,
    (cut, tied): (&Cut, f64),
    within: &Frame,
    rows: &[f64],
    control: &Control,
) -> Result<bool> {
    /// The most quadrics worth regressing on.
    const QUADRICS: usize = 350;
    /// A quadric vanishes within this many times the relative noise, and this share of the largest.
    const VANISHING: [f64; 2] = [3.0, 0.08];
    let (count, n) = (rows.len() / within.width(), forms::count(within.nvars(), 2));
    if n > QUADRICS || count < 2 * n {
        return Ok(false);
    }
    let placed = view.design.frame.place(&view.design.noise, rows);
    let values = linalg::product(
        placed.points.as_ref(),
        view.vectors()?.subcols(0, cut.count),
    );
    let quadrics = at(
        &Forms::new(within.nvars(), 2),
        &within.place(&view.design.noise, rows).points,
    );
    let entry = |i, j| {
        if j < n {
            quadrics[(i, j)]
        } else {
            values[(i, j - n)] * placed.weights[i]
        }
    };
    let r = tsqr::of(Mat::from_fn(count, n + cut.count, entry), control)?;
    // A quadric that vanishes too is all noise, which may go with that of the linear equations.
    let linalg::Svd { u, values, .. } = linalg::thin_svd(r.submatrix(0, 0, n, n))?;
    let least = values[0] * VANISHING[1].min(VANISHING[0] / cut.gap);
    let shapes = u.subcols(0, values.partition_point(|&value| value > least));
    Ok((n..n + cut.count).any(|j| {
        let rest = r.col(j).split_at_row(n).1;
        let explained = linalg::product(shapes.transpose(), r.submatrix(0, j, n, 1));
        let variance = rest.squared_norm_l2() / (count - n) as f64;
        explained.squared_norm_l2() > tied * allowance(n) * variance
    }))
}
