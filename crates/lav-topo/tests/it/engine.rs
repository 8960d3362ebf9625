//! Every strategy against the naive reduction, and against what is known exactly.

use lav_core::{PointCloud, Seed, numeric};
use lav_topo::{Distances, Rips, Strategy};
use proptest::prelude::{ProptestConfig, any, proptest};
use proptest::{collection, sample, strategy::Strategy as _};

use crate::naive::{self, Column, Reduced};

pub(crate) const STRATEGIES: [Strategy; 4] = [
    Strategy::Automatic,
    Strategy::Dense,
    Strategy::Sparse,
    Strategy::Collapse,
];

pub(crate) fn gaussian(points: usize, width: usize, seed: u64) -> PointCloud {
    PointCloud::from_flat(Seed::from(seed).stream(0).normals(points * width), width).unwrap()
}

pub(crate) fn euclidean(cloud: &PointCloud) -> Distances {
    let distance = |i, j| numeric::squared_distance(cloud.point(i), cloud.point(j)).sqrt();
    Distances::from_fn(cloud.len(), distance).unwrap()
}

/// Checks the bars, and that each cycle is one, born and filled in exactly when its bar says.
fn check(distances: &Distances, max_dim: usize, threshold: f64, p: u32) {
    let oracle = Reduced::new(distances, max_dim, threshold, p);
    let rips = Rips::new()
        .max_dim(max_dim)
        .threshold(threshold)
        .modulus(p)
        .cycles(usize::MAX);
    for strategy in STRATEGIES {
        let barcode = rips
            .clone()
            .strategy(strategy)
            .barcode_of_distances(distances)
            .unwrap();
        assert_eq!(
            naive::pairs(&barcode),
            oracle.pairs(max_dim),
            "{strategy:?}"
        );
        assert_eq!(barcode.cycles.len(), barcode.bars[1..].concat().len());
        for cycle in &barcode.cycles {
            let terms = cycle.simplices.iter().zip(&cycle.coefficients);
            let chain: Column = terms
                .map(|(simplex, &c)| (oracle.numbers[simplex], c.into()))
                .collect();
            assert!(oracle.boundary(&chain).is_empty());
            let birth = oracle.simplices[*chain.keys().last().unwrap()].0;
            let (rest, latest) = oracle.reduce(chain);
            let death = if rest.is_empty() {
                latest
            } else {
                f64::INFINITY
            };
            let bar = barcode.bars[cycle.dim][cycle.bar];
            assert_eq!((birth, death), (bar.birth, bar.death), "{strategy:?}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]

    #[test]
    fn matrices_with_ties_zeros_and_missing_edges(
        lengths in (1usize..=12).prop_flat_map(|n| collection::vec(0u8..12, n * (n - 1) / 2)),
        max_dim in 0usize..=4,
        threshold in sample::select(&[0.0, 6.0, 9.0, f64::INFINITY]),
        p in sample::select(&[2u32, 3, 7]),
    ) {
        let length = |x: u8| if x == 11 { f64::INFINITY } else { x.into() };
        let distances = Distances::from_lower(lengths.into_iter().map(length).collect()).unwrap();
        check(&distances, max_dim, threshold, p);
    }

    #[test]
    fn lattice_points_with_duplicates(rows in collection::vec([0u8..3, 0u8..3, 0u8..2, 0u8..2], 1..14), p in sample::select(&[2u32, 3])) {
        let rows: Vec<_> = rows.iter().map(|row| row.map(f64::from)).collect();
        let cloud = PointCloud::from_rows(&rows).unwrap();
        let barcode = Rips::new().max_dim(3).modulus(p).scaled(false).barcode(&cloud).unwrap();
        let oracle = Reduced::new(&euclidean(&cloud), 3, f64::INFINITY, p);
        assert_eq!(naive::pairs(&barcode), oracle.pairs(3));
    }

    #[test]
    fn shuffled_sparse_entries(points in 1usize..20, seed in any::<u64>()) {
        let mut random = Seed::from(seed).stream(0);
        let pairs: Vec<_> = (0..points).flat_map(|i| (0..i).map(move |j| (i, j))).collect();
        let mut edges = Vec::new();
        for k in random.choose(pairs.len() * 3 / 5, pairs.len()) {
            let ((i, j), length) = (pairs[k], random.below(20) as f64);
            let edge = if random.below(2) == 0 { (i, j, length) } else { (j, i, length) };
            edges.insert(random.below(edges.len() + 1), edge);
        }
        check(&Distances::from_edges(points, edges).unwrap(), 3, f64::INFINITY, 3);
    }
}

#[test]
fn spheres_and_random_metrics_with_deep_trees() {
    for seed in 0..6 {
        let p = [2, 3, 5][seed as usize % 3];
        let sphere = gaussian(22, 3 + seed as usize, seed)
            .into_projective()
            .unwrap()
            .to_unit_rows();
        check(&euclidean(&sphere), 3, f64::INFINITY, p);
        let mut random = Seed::from(seed).stream(1);
        check(
            &Distances::from_fn(26, |_, _| random.uniform()).unwrap(),
            3,
            0.75,
            p,
        );
    }
}

/// Rows of 2, 4, 8 and more words have their own kernels, in both ways of scanning.
#[test]
fn strategies_and_threads_agree_at_every_width() {
    for (points, max_dim) in [(100, 3), (200, 2), (400, 2), (700, 1)] {
        let cloud = gaussian(points, 3, 1);
        let rips = Rips::new().max_dim(max_dim).modulus(3).cycles(2);
        let run = |threads, strategy| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| rips.clone().strategy(strategy).barcode(&cloud).unwrap())
        };
        let expected = run(1, Strategy::Dense);
        assert_eq!(run(3, Strategy::Dense), expected);
        for strategy in [Strategy::Sparse, Strategy::Automatic] {
            assert_eq!(run(2, strategy).bars, expected.bars, "{strategy:?}");
        }
    }
}

#[test]
fn a_cube_has_five_loops_and_a_three_sphere() {
    let corners: Vec<_> = (0..8)
        .map(|i| [i & 1, i >> 1 & 1, i >> 2].map(f64::from))
        .collect();
    let cloud = PointCloud::from_rows(&corners).unwrap();
    let pairs = naive::pairs(
        &Rips::new()
            .max_dim(3)
            .scaled(false)
            .barcode(&cloud)
            .unwrap(),
    );
    let (face, space) = (2f64.sqrt(), 3f64.sqrt());
    assert_eq!(
        pairs[1..],
        [vec![(1.0, face); 5], vec![], vec![(face, space)]]
    );
}

/// C(1,000,000, 8) is far beyond 2⁶⁴, and these simplices have the highest vertex numbers.
#[test]
fn high_dimensions_among_many_points_do_not_overflow() {
    let (points, base) = (1_000_000, 1_000_000 - 14);
    let pairs = (0..14).flat_map(|i| (0..i).map(move |j| (i, j)));
    let edges = pairs.map(|(i, j)| (base + i, base + j, if i - j == 7 { 2.0 } else { 1.0 }));
    let cross_polytope = Distances::from_edges(points, edges).unwrap();
    let barcode = Rips::new()
        .max_dim(7)
        .barcode_of_distances(&cross_polytope)
        .unwrap();
    assert_eq!(barcode.betti_at(1.5), [base + 1, 0, 0, 0, 0, 0, 1, 0]);
    assert_eq!(barcode.betti_at(2.0), [base + 1, 0, 0, 0, 0, 0, 0, 0]);
}
