//! Reducible varieties, and equations with components that hold no data.

use lav_ideal::Finder;
use lav_learn::Findings;

use crate::{cloud, kinds, learn, learner, sample};

/// Checks that points share a label exactly if they share a `part`.
fn check_labels(found: &Findings, part: impl Fn(usize) -> usize) {
    let mut pairs: Vec<_> = (found.labels.iter().enumerate())
        .filter(|(i, _)| !found.singular.contains(i))
        .map(|(i, label)| (part(i), label.unwrap()))
        .collect();
    pairs.sort_unstable();
    pairs.dedup();
    assert_eq!(pairs.len(), kinds(found).len(), "{pairs:?}");
}

#[test]
fn the_orthogonal_group_splits_by_determinant() {
    let group = sample("o3", 1500);
    let found = learn(&group);
    assert_eq!(kinds(&found), [(3, 8), (3, 8)]);
    assert_eq!(found.degree.value, Some(16));
    assert!(found.components.is_supported(), "{:?}", found.components);
    check_labels(&found, |i| {
        let a = group.point(i);
        let term = |j: usize| {
            a[j] * (a[3 + (j + 1) % 3] * a[6 + (j + 2) % 3]
                - a[3 + (j + 2) % 3] * a[6 + (j + 1) % 3])
        };
        usize::from((0..3).map(term).sum::<f64>() > 0.0)
    });
}

#[test]
fn a_sphere_and_a_line_keep_their_own_rows() {
    let found = learn(&cloud(900, |i, rng| match (i, i % 3) {
        (0, _) => vec![0.0, 0.0, 1.0],
        (_, 0) => vec![0.0, 0.0, rng.between(-2.0, 2.0)],
        _ => rng.direction(3),
    }));
    assert_eq!(kinds(&found), [(2, 2), (1, 1)]);
    assert_eq!(
        (found.dimension.value, found.degree.value),
        (Some(2), Some(2))
    );
    assert_eq!(found.singular, [0]);
    check_labels(&found, |i| usize::from(i % 3 == 0));
}

#[test]
fn three_planes_are_three_components() {
    let spans: Vec<_> = (0..3)
        .map(|k| lav_core::Seed::new(3).stream(k).normals(8))
        .collect();
    let found = learn(&cloud(900, |i, rng| {
        let (s, t) = (rng.normal(), rng.normal());
        (0..4)
            .map(|j| s * spans[i % 3][j] + t * spans[i % 3][4 + j])
            .collect()
    }));
    assert_eq!(kinds(&found), [(2, 1); 3]);
    check_labels(&found, |i| i % 3);
    assert!(found.notes.iter().any(|note| note.contains("--projective")));
}

#[test]
fn the_hankel_sample_lies_on_one_component_of_its_quartics() {
    let hankel = sample("hankel-projection", 1400);
    let quartics = learner()
        .finder(Finder::new().max_degree(4))
        .learn(&hankel)
        .unwrap();
    assert_eq!(kinds(&quartics), [(3, 10)]);
    assert!(!quartics.equations.is_supported());
    assert_eq!(kinds(&learn(&hankel)), [(3, 10)]);
}

#[test]
fn a_few_exact_points_on_a_line_do_not_pass_for_a_second_conic() {
    let rows = include_str!("../data/ellipse-and-line.csv").lines();
    let row = |line: &str| Vec::from_iter(line.split(',').map(|x| x.parse::<f64>().unwrap()));
    let rows = lav_core::PointCloud::from_rows(&Vec::from_iter(rows.map(row))).unwrap();
    let found = learner().seed(4023).homology(false).learn(&rows).unwrap();
    assert_eq!(found.degree.value, Some(3));
}
