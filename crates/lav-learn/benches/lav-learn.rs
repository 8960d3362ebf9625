//! All five questions, from a few points, from many, and from noisy ones.

use criterion::{Criterion, criterion_main};
use lav_learn::Learner;

fn learn() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for (name, count, noise) in [
        ("so3", 1000, 0.0),
        ("so3", 30_000, 0.0),
        ("torus", 3000, 1e-4),
    ] {
        let cloud = lav_catalog::find(name)
            .and_then(|variety| variety.sample(count, 1))
            .and_then(|cloud| lav_catalog::add_noise(&cloud, noise, 2))
            .expect("a catalogue variety");
        criterion.bench_function(&format!("learn/{name}/{count}"), |b| {
            b.iter(|| Learner::new().learn(&cloud).unwrap())
        });
    }
}

criterion_main!(learn);
