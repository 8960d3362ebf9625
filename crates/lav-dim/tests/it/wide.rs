//! Samples with many columns, and limits on the work.

use std::sync::Arc;

use lav_core::work::Meter;
use lav_core::{Control, PointCloud};
use lav_dim::{Diagrams, Estimator, Method, Vote};

use crate::support::{assert_close, draw};

fn cube(constants: usize) -> PointCloud {
    draw(600, |_, random| {
        let mut row = vec![1.0; constants + 3];
        row[..3].fill_with(|| random.uniform());
        row
    })
}

/// Both results under a limit on the work, and the meter after a last poll.
fn metered(cloud: &PointCloud, limit: u64) -> (Vote, Diagrams, Arc<Meter>) {
    let meter = Arc::new(Meter::new(limit));
    let control = Control::new().with_meter(meter.clone());
    let estimator = Estimator::new().partial(true).control(control.clone());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    pool.unwrap().install(|| {
        let vote = estimator.vote(cloud).unwrap();
        let diagrams = estimator.diagrams(cloud).unwrap();
        control.stopped();
        (vote, diagrams, meter)
    })
}

#[test]
fn constant_columns_cost_nothing_and_change_nothing() {
    let (_, narrow, few) = metered(&cube(1), u64::MAX);
    let (vote, wide, many) = metered(&cube(1997), u64::MAX);
    assert_eq!((vote.dimension, wide.span), (Some(3), Some(3)));
    assert!(many.total() <= few.total());
    for &method in Method::ALL {
        let [wide, narrow] = [&wide, &narrow].map(|diagrams| diagrams.curve(method).unwrap());
        assert_close(wide, narrow, method.name());
    }
}

#[test]
fn a_limit_leaves_what_is_finished() {
    let cloud = draw(500, |_, random| random.normals(60));
    let (vote, whole, meter) = metered(&cloud, u64::MAX);
    let (all, stretch) = (meter.total(), meter.longest_stretch());
    assert!(stretch < all / 20, "{meter:?}");

    let (none, nothing, meter) = metered(&cloud, all / 20);
    assert!(none.dimension.is_none() && none.reason.unwrap().contains("time limit"));
    assert_eq!(nothing.unfinished, Method::ALL);
    assert!(meter.total() < all / 10);

    let (same, most, _) = metered(&cloud, all - stretch - 1);
    assert_eq!(same, vote);
    assert_eq!(most.unfinished, [Method::PhCurve, Method::Npca]);
    assert_eq!(most.curve(Method::Mle), whole.curve(Method::Mle));
}
