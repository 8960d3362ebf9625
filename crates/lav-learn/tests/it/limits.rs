//! Time, cancellation, threads and tiny samples.

use std::time::Duration;

use lav_core::{Control, Stop};
use lav_learn::{Learner, Status};

use crate::{cloud, learn, learner, sample};

#[test]
fn no_time_gives_undetermined_answers_with_the_reason() {
    let found = Learner::new()
        .time_limit(Duration::ZERO)
        .learn(&sample("so3", 300))
        .unwrap();
    assert_eq!(found.stopped, Some(Stop::TimeLimit));
    assert_eq!(found.dimension.status, Status::Undetermined);
    assert!(found.equations.evidence[0].contains("time"));
}

#[test]
fn cancelling_keeps_what_is_finished() {
    let control = Control::new();
    let handle = control.clone();
    let control = control.with_progress(move |progress| {
        if progress.stage == "monodromy" {
            handle.cancel();
        }
    });
    let found = learner()
        .control(control)
        .learn(&sample("trott", 500))
        .unwrap();
    assert_eq!(found.stopped, Some(Stop::Cancelled));
    assert_eq!(
        (found.dimension.value, found.equations.value.unwrap().len()),
        (Some(1), 1)
    );
    assert_eq!(found.components.status, Status::Undetermined);
}

#[test]
fn threads_change_nothing() {
    let torus = lav_catalog::add_noise(&sample("torus", 800), 1e-4, 1).unwrap();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        format!("{:?}", pool.install(|| learn(&torus)))
    };
    assert!(on(1) == on(3));
}

#[test]
fn a_handful_of_points_supports_nothing() {
    for count in 2..8 {
        let found = learn(&cloud(count, |_, rng| rng.normals(4)));
        assert!(
            !found.degree.is_supported() && !found.homology.is_supported(),
            "{found:?}"
        );
    }
}
