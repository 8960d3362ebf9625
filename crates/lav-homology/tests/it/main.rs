//! Betti numbers of varieties whose topology is classical, or follows from their construction.

mod curves;
mod fitted;
mod solids;
mod surfaces;

use lav_homology::{Homology, HomologyFinder, Status};
use lav_poly::{Exact, System};

/// Equations separated by commas.
fn system(text: &str) -> System<Exact> {
    System::parse(&text.replace(',', "\n")).unwrap()
}

#[track_caller]
fn expect(finder: HomologyFinder, text: &str, betti: &[usize], status: Status) -> Homology {
    let found = finder.find(&system(text)).unwrap();
    let answer = (found.betti.as_deref(), found.status);
    assert_eq!(
        answer,
        (Some(betti), status),
        "{text}: {:?}",
        found.evidence
    );
    found
}

#[track_caller]
fn affine(text: &str, betti: &[usize]) -> Homology {
    expect(HomologyFinder::new(), text, betti, Status::Supported)
}

#[track_caller]
fn projective(text: &str, betti: &[usize]) -> Homology {
    expect(
        HomologyFinder::new().projective(true),
        text,
        betti,
        Status::Supported,
    )
}

#[track_caller]
fn within(radius: f64, text: &str, betti: &[usize]) -> Homology {
    let finder = HomologyFinder::new().ball(&vec![0.0; system(text).nvars()], radius);
    let found = expect(finder, text, betti, Status::Supported);
    assert!(found.evidence.iter().any(|line| line.contains("radius")));
    found
}
