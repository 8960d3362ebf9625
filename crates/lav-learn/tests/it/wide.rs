//! Shapes in many columns, whose answers are those of the shape.

use std::sync::Arc;

use lav_core::linalg::{self, Mat};
use lav_core::work::Meter;
use lav_core::{Control, PointCloud, Seed, Stop, numeric};
use lav_learn::{Findings, Status};

use crate::{cloud, kinds, learn, learner, sample};

/// The image of a sample under a random isometry into ℝ^`width`, with noise in every column.
fn embedded(shape: &PointCloud, width: usize, noise: f64) -> PointCloud {
    let mut random = Seed::new(3).stream(0);
    let frame = Mat::from_fn(width, shape.width(), |_, _| random.normal());
    let frame = linalg::thin_qr(frame.as_ref()).0;
    cloud(shape.len(), |i, rng| {
        let image = |j| (frame.row(j).iter().zip(shape.point(i))).map(|(a, x)| a * x);
        (0..width)
            .map(|j| image(j).sum::<f64>() + 0.5 + noise * rng.normal())
            .collect()
    })
}

fn degrees(found: &Findings) -> Vec<(usize, usize)> {
    found.ideal.as_ref().unwrap().counts()
}

#[test]
fn a_torus_in_300_columns_has_all_five_answers() {
    let torus = embedded(&sample("torus", 3000), 300, 1e-4);
    let found = learn(&torus);
    assert_eq!(found.dimension.value, Some(2));
    assert_eq!(degrees(&found), [(1, 297), (4, 1)]);
    assert_eq!(kinds(&found), [(2, 4)]);
    assert_eq!(found.homology.value, Some(vec![1, 2, 1]));
    assert!(found.equations.is_supported() && found.degree.is_supported());
    // The equations hold on points that they were not fitted to, as closely as the noise allows.
    let fresh = lav_catalog::find("torus").unwrap().sample(20, 99).unwrap();
    for x in embedded(&fresh, 300, 0.0).points() {
        for f in found
            .equations
            .value
            .iter()
            .flatten()
            .map(|g| &g.polynomial)
        {
            assert!(f.evaluate(x).abs() < 2e-4 * numeric::norm(&f.gradient(x)));
        }
    }
    let ideal = found.ideal.unwrap();
    assert!((ideal.deviations(torus.point(0))[299] / 1e-4 - 1.0).abs() < 0.2);
    assert_eq!(found.reach.unwrap().max_curvature.unwrap().point.len(), 300);
}

#[test]
fn simple_coefficients_stay_exact() {
    let circle = sample("circle", 200);
    let texts = |row: fn(&[f64], usize) -> f64| {
        let wide = cloud(200, |i, _| {
            (0..40).map(|j| row(circle.point(i), j)).collect()
        });
        let generators = learn(&wide).equations.value.unwrap();
        let text = |g: &lav_ideal::Generator| g.exact.as_ref().unwrap().text(wide.names());
        generators.iter().map(text).collect::<Vec<_>>()
    };
    let constants = texts(|x, j| if j < 38 { 2.5 } else { x[j - 38] });
    assert_eq!((constants.len(), &constants[0][..]), (39, "x1 - 5/2"));
    assert_eq!(constants[38], "x39^2 + x40^2 - 1");
    // The first two columns are the longest, and so the chart.
    let halves = texts(|x, j| {
        if j < 2 {
            x[j]
        } else {
            x[j % 2] / 2.0 + j as f64
        }
    });
    assert_eq!(halves[0], "-1/2*x1 + x3 - 2");
    assert_eq!(halves[38], "x1^2 + x2^2 - 1");
}

#[test]
fn a_limit_on_work_is_kept_on_wide_data_of_any_rank() {
    const LIMIT: u64 = 1_000_000_000;
    let full = cloud(1200, |_, rng| rng.normals(400));
    let meter = Arc::new(Meter::new(LIMIT));
    let control = Control::new().with_meter(meter.clone());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    let found = pool.unwrap().install(|| {
        let found = learner().control(control.clone()).learn(&full).unwrap();
        assert_eq!(control.stopped(), Some(Stop::TimeLimit));
        found
    });
    assert_eq!(found.degree.status, Status::Undetermined);
    // A billion multiplications take a tenth of a second.
    assert!(meter.total() < 2 * LIMIT, "{meter:?}");
}

#[test]
fn the_laws_of_a_plain_table_are_sought_in_its_span() {
    for width in [12, 120] {
        let table = lav_core::Table::from_cloud(&embedded(&sample("torus", 1500), width, 1e-4));
        let laws = learner().laws(&table).unwrap();
        assert_eq!(laws.dense.unwrap().ideal.counts(), [(1, width - 3), (4, 1)]);
        assert_eq!(laws.codimension, width - 2);
    }
}
