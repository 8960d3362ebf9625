//! How often the error bars of `lav-fit` hold the true value, and how near its scatter comes to
//! the Kanatani–Cramér–Rao bound σ² (Σ ∇θF ∇θFᵀ / ‖∇ₓF‖²)⁻¹.
//!
//! The bound is worked out here from each case's own equation F(x; θ), at the true points. These
//! are the same for all seeds, and only the noise is drawn anew.

use std::f64::consts::{PI, TAU};

use lav_core::linalg::{self, Mat};
use lav_core::{PointCloud, Seed, numeric};
use lav_fit::{Estimate, Kind, Refit, ShapeFinder};
use lav_poly::System;
use rayon::prelude::*;

use super::{Args, Findings};
use crate::{Result, docs};

/// A coverage this many of its own standard errors below the target is no accident.
const IMPOSSIBLE: f64 = 3.0;
const LEAST_COVERAGE: f64 = 0.93;
/// The step of the numerical derivatives.
const STEP: f64 = 1e-6;

#[derive(Clone, Copy)]
enum Model {
    /// The kind, its dimension and its degree. The radii are judged, then the centre.
    Shape(Kind, usize, usize),
    /// A first guess. All coefficients after the first are judged.
    Law(&'static str),
}

#[derive(Clone, Copy)]
struct Family {
    model: Model,
    /// θ. Those that are judged come first.
    truth: &'static [f64],
    judged: usize,
    equation: fn(&[f64], &[f64]) -> f64,
    /// The point for two numbers from 0 to 1.
    point: fn(f64, f64) -> Vec<f64>,
}

/// The height along, and the distance from, an axis through `centre` that leans from z by `tilt`.
fn about_axis(x: &[f64], centre: [f64; 3], tilt: &[f64]) -> (f64, f64) {
    let mut axis = [tilt[0], tilt[1], 1.0];
    numeric::normalize(&mut axis);
    let offset = [0, 1, 2].map(|j| x[j] - centre[j]);
    let height = numeric::dot(&offset, &axis);
    (
        height,
        (numeric::dot(&offset, &offset) - height * height).sqrt(),
    )
}

fn ring(radius: f64, turn: f64, height: f64) -> Vec<f64> {
    vec![
        radius * (TAU * turn).cos(),
        radius * (TAU * turn).sin(),
        height,
    ]
}

const CIRCLE: Family = Family {
    model: Model::Shape(Kind::Circle, 1, 2),
    truth: &[1.0, 0.0, 0.0],
    judged: 3,
    equation: |x, t| (x[0] - t[1]).hypot(x[1] - t[2]) - t[0],
    point: |u, _| ring(1.0, u, 0.0)[..2].to_vec(),
};
const ELLIPSE: Family = Family {
    model: Model::Shape(Kind::Ellipse, 1, 2),
    truth: &[2.0, 1.0, 0.0, 0.0, 0.0],
    judged: 4,
    equation: |x, t| {
        let (a, b, (sin, cos)) = (x[0] - t[2], x[1] - t[3], t[4].sin_cos());
        ((cos * a + sin * b) / t[0]).hypot((cos * b - sin * a) / t[1]) - 1.0
    },
    point: |u, _| vec![2.0 * (TAU * u).cos(), (TAU * u).sin()],
};
const SPHERE: Family = Family {
    model: Model::Shape(Kind::Sphere, 2, 2),
    truth: &[1.0, 0.0, 0.0, 0.0],
    judged: 4,
    equation: |x, t| numeric::squared_distance(x, &t[1..]).sqrt() - t[0],
    point: |u, v| ring((PI * u).sin(), v, (PI * u).cos()),
};
const CYLINDER: Family = Family {
    model: Model::Shape(Kind::Cylinder, 2, 2),
    truth: &[1.0, 0.0, 0.0, 0.0, 0.0],
    judged: 3,
    equation: |x, t| about_axis(x, [t[1], t[2], 0.0], &t[3..]).1 - t[0],
    point: |u, v| ring(1.0, u, 2.0 * v - 1.0),
};
const TORUS: Family = Family {
    model: Model::Shape(Kind::Torus, 2, 4),
    truth: &[2.0, 0.5, 0.0, 0.0, 0.0, 0.0, 0.0],
    judged: 5,
    equation: |x, t| {
        let (height, distance) = about_axis(x, [t[2], t[3], t[4]], &t[5..]);
        height.hypot(distance - t[0]) - t[1]
    },
    point: |u, v| ring(2.0 + 0.5 * (TAU * v).cos(), u, 0.5 * (TAU * v).sin()),
};
const KEPLER: Family = Family {
    model: Model::Law("x^3 - 2.1*y^2"),
    truth: &[-2.0],
    judged: 1,
    equation: |x, t| x[0].powi(3) + t[0] * x[1] * x[1],
    point: |u, _| vec![1.0 + u, (0.5 * (1.0 + u).powi(3)).sqrt()],
};
const LENS: Family = Family {
    model: Model::Law("x*y - 1.1*x*z - 0.9*y*z"),
    truth: &[-1.0, -1.0],
    judged: 2,
    equation: |x, t| x[0] * x[1] + t[0] * x[0] * x[2] + t[1] * x[1] * x[2],
    point: |u, v| vec![1.0 + u, 1.0 + v, (1.0 + u) * (1.0 + v) / (2.0 + u + v)],
};

/// The name, the family, the share of its first parameter that is sampled, the rows, the noise,
/// and the correlation of each row's noise with that of the row before.
type Case = (&'static str, Family, f64, usize, f64, f64);

const CASES: [Case; 15] = [
    ("circle", CIRCLE, 1.0, 200, 0.01, 0.0),
    ("circle, few rows", CIRCLE, 1.0, 10, 0.01, 0.0),
    ("circle, much noise", CIRCLE, 1.0, 1000, 0.1, 0.0),
    ("circle, arc of 60°", CIRCLE, 1.0 / 6.0, 200, 0.003, 0.0),
    ("circle, drifting error", CIRCLE, 1.0, 1000, 0.01, 0.9),
    ("ellipse", ELLIPSE, 1.0, 200, 0.01, 0.0),
    ("ellipse, arc of 120°", ELLIPSE, 1.0 / 3.0, 200, 0.002, 0.0),
    ("sphere, cap of 90°", SPHERE, 0.5, 200, 0.01, 0.0),
    ("sphere, cap of 30°", SPHERE, 1.0 / 6.0, 200, 0.003, 0.0),
    ("cylinder", CYLINDER, 1.0, 200, 0.01, 0.0),
    ("cylinder, arc of 90°", CYLINDER, 0.25, 200, 0.003, 0.0),
    ("torus", TORUS, 1.0, 200, 0.01, 0.0),
    ("torus, arc of 90°", TORUS, 0.25, 200, 0.003, 0.0),
    ("x³ = 2y²", KEPLER, 1.0, 50, 0.01, 0.0),
    ("xy = xz + yz", LENS, 1.0, 200, 0.01, 0.0),
];

/// The least standard deviation of each parameter, for noise of size 1.
fn bound(family: &Family, points: &[Vec<f64>]) -> Result<Vec<f64>> {
    let gradient = |f: &dyn Fn(&[f64]) -> f64, at: &[f64]| {
        let moved = |j: usize, by: f64| {
            f(&at
                .iter()
                .enumerate()
                .map(|(i, x)| x + by * f64::from(i == j))
                .collect::<Vec<_>>())
        };
        (0..at.len())
            .map(|j| (moved(j, STEP) - moved(j, -STEP)) / (2.0 * STEP))
            .collect::<Vec<_>>()
    };
    let row = |x: &Vec<f64>| {
        let slope = numeric::norm(&gradient(&|x| (family.equation)(x, family.truth), x));
        gradient(&|t| (family.equation)(x, t), family.truth)
            .iter()
            .map(|d| d / slope)
            .collect()
    };
    let (rows, p): (Vec<Vec<f64>>, _) = (points.iter().map(row).collect(), family.truth.len());
    let (values, vectors) =
        linalg::right_svd(Mat::from_fn(rows.len(), p, |i, j| rows[i][j]).as_ref())?;
    Ok((0..p)
        .map(|j| {
            (0..p)
                .map(|l| (vectors[(j, l)] / values[l]).powi(2))
                .sum::<f64>()
                .sqrt()
        })
        .collect())
}

/// `None` if the fit failed or gave another name.
fn estimates(model: Model, cloud: &PointCloud) -> Option<Vec<Estimate>> {
    match model {
        Model::Shape(kind, dimension, degree) => {
            let shape = ShapeFinder::new()
                .degree(Some(degree))
                .fit(cloud, dimension)
                .ok()??;
            (shape.kind == kind).then(|| [shape.radii, shape.centre].concat())
        }
        Model::Law(guess) => {
            let guess = System::parse(guess).ok()?.to_real().ok()?;
            let fit = Refit::new().fit(guess.polynomials(), cloud).ok()?;
            Some(
                fit.equations[0].coefficients[1..]
                    .iter()
                    .map(|c| c.1)
                    .collect(),
            )
        }
    }
}

pub(crate) fn run(args: &Args) -> Result<Findings> {
    let (mut rows, mut wrong) = (Vec::new(), Vec::new());
    for (name, family, share, count, noise, drift) in
        CASES.into_iter().filter(|case| args.wants(case.0))
    {
        let mut random = Seed::default().derive(name).stream(0);
        let point =
            |i: usize| (family.point)(share * (i as f64 + 0.5) / count as f64, random.uniform());
        let points: Vec<_> = (0..count).map(point).collect();
        let fit = |seed: u64| {
            let mut random = Seed::new(seed).derive(name).stream(1);
            let mut error = random.normals(points[0].len());
            let row = |x: &Vec<f64>| {
                (error.iter_mut())
                    .for_each(|e| *e = drift * *e + (1.0 - drift * drift).sqrt() * random.normal());
                x.iter().zip(&error).map(|(x, e)| x + noise * e).collect()
            };
            let noisy: Vec<Vec<f64>> = points.iter().map(row).collect();
            estimates(family.model, &PointCloud::from_rows(&noisy).ok()?)
        };
        let seeds = args.seeds(1000);
        let fits: Vec<_> = seeds.clone().into_par_iter().filter_map(fit).collect();
        let (tried, bound) = ((seeds.end - seeds.start) as f64, bound(&family, &points)?);
        let errors = |j: usize| {
            fits.iter()
                .map(move |fit| (fit[j].value - family.truth[j], fit[j].standard_error))
        };
        // A fit with another name counts as a miss.
        let coverage = |j| {
            errors(j)
                .filter(|(error, bar)| error.abs() <= 1.96 * bar)
                .count() as f64
                / tried
        };
        let ratio = |j| {
            (errors(j).map(|e| e.0 * e.0).sum::<f64>() / fits.len() as f64).sqrt()
                / (noise * bound[j])
        };
        let range = |of: &dyn Fn(usize) -> f64, scale: f64, decimals: usize| {
            let values = || (0..family.judged).map(|j| scale * of(j));
            format!(
                "{:.decimals$}–{:.decimals$}",
                values().fold(f64::MAX, f64::min),
                values().fold(0.0, f64::max)
            )
        };
        let mean = (0..family.judged).map(coverage).sum::<f64>() / family.judged as f64;
        if mean < LEAST_COVERAGE - IMPOSSIBLE * (0.05 * 0.95 / tried).sqrt() {
            wrong.push(format!(
                "{name}: the 95% intervals cover in {:.1}%",
                100.0 * mean
            ));
        }
        rows.push(vec![
            name.into(),
            count.to_string(),
            noise.to_string(),
            format!("{} of {tried}", fits.len()),
            format!("{:.1}% ({})", 100.0 * mean, range(&coverage, 100.0, 1)),
            if drift == 0.0 {
                range(&ratio, 1.0, 2)
            } else {
                String::new()
            },
        ]);
    }
    let header = [
        "case",
        "rows",
        "noise",
        "rightly named",
        "coverage",
        "scatter / bound",
    ];
    Ok(Findings {
        table: docs::table(&header, &rows),
        wrong,
    })
}
