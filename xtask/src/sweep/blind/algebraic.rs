//! Families of varieties with random coefficients.

use lav_core::{Generator, numeric};
use lav_poly::{Monomial, Polynomial};

use super::grid;
use super::shape::{Piece, Shape};

/// Uniform, with two decimals.
fn decimal(random: &mut Generator, low: f64, high: f64) -> f64 {
    (100.0 * random.between(low, high)).round() / 100.0
}

fn centre(random: &mut Generator, n: usize, reach: f64) -> Vec<f64> {
    (0..n).map(|_| decimal(random, -reach, reach)).collect()
}

fn x(n: usize, j: usize) -> Polynomial {
    Polynomial::variable(n, j)
}

fn plus(f: &Polynomial, constant: f64) -> Polynomial {
    f + &Polynomial::constant(f.nvars(), constant)
}

fn sum_of_squares(terms: impl Iterator<Item = Polynomial>) -> Polynomial {
    terms
        .map(|f| f.pow(2))
        .reduce(|a, b| &a + &b)
        .expect("there is a term")
}

/// A cylinder, if the centre has fewer than `n` coordinates.
fn sphere(n: usize, centre: &[f64], radius: f64) -> Polynomial {
    let offsets = centre.iter().enumerate().map(|(j, c)| plus(&x(n, j), -c));
    plus(&sum_of_squares(offsets), -radius * radius)
}

/// Normal coefficients with the multinomial variances of Kostlan, whose zero sets have many ovals.
fn dense(random: &mut Generator, n: usize, degree: usize) -> Polynomial {
    let factorial = |k: usize| (1..=k).product::<usize>() as f64;
    let terms = Monomial::up_to_degree(n, degree).into_iter().map(|m| {
        let below: f64 = m
            .exponents()
            .iter()
            .map(|&e| factorial(e as usize))
            .product();
        let variance = factorial(degree) / below / factorial(degree - m.degree());
        (
            m,
            (1e3 * variance.sqrt() * random.normal()).round() / 1e3 + 5e-4,
        )
    });
    Polynomial::from_terms(n, terms)
}

fn ellipsoid(random: &mut Generator, n: usize) -> Polynomial {
    &sphere(n, &vec![0.0; n], 1.0) + &dense(random, n, 2).scaled(&0.1)
}

pub(super) fn hypersurface(random: &mut Generator) -> Shape {
    let kinds = [
        (2, 2),
        (2, 3),
        (2, 4),
        (2, 4),
        (2, 5),
        (3, 2),
        (3, 3),
        (3, 4),
        (4, 2),
        (4, 3),
        (6, 2),
    ];
    let (n, degree) = kinds[random.below(kinds.len())];
    let mut f = dense(random, n, degree);
    if degree % 2 == 0 && random.below(4) > 0 {
        // A dominant even form closes the zero set.
        let walls = sum_of_squares((0..n).map(|j| plus(&x(n, j).pow(degree as u32 / 2), -0.4)));
        f = &f + &plus(&walls, -0.3).scaled(&(0.5 * (degree * degree) as f64));
    }
    let betti = grid::betti(&f, 2.0);
    // The grid does not see ovals beyond the window.
    let top = f
        .terms()
        .iter()
        .filter(|(m, _)| m.degree() == degree)
        .cloned();
    let top = Polynomial::from_terms(n, top);
    let betti = betti.filter(|_| (0..400).all(|_| top.evaluate(&random.direction(n)) > 0.3));
    let window = if betti.is_some() { 2.0 } else { 1.5 };
    Shape {
        betti,
        ..Shape::new(
            format!("degree {degree} in R^{n}"),
            vec![Piece::zeros(vec![f], window)],
        )
    }
}

pub(super) fn intersection(random: &mut Generator) -> Shape {
    let kinds: [(usize, &[usize]); 7] = [
        (3, &[1]),
        (3, &[2]),
        (3, &[2]),
        (3, &[3]),
        (4, &[2]),
        (4, &[2, 2]),
        (5, &[2]),
    ];
    let (n, degrees) = kinds[random.below(kinds.len())];
    let mut equations = vec![ellipsoid(random, n)];
    equations.extend(degrees.iter().map(|&degree| dense(random, n, degree)));
    Shape {
        betti: (degrees == [1]).then(|| vec![1, 1]),
        ..Shape::new(
            format!("quadric and {degrees:?} in R^{n}"),
            vec![Piece::zeros(equations, 1.6)],
        )
    }
}

/// The least distance between two points of a curve that is a local minimum, and so a bottleneck.
fn bottleneck(point: impl Fn(f64) -> Vec<f64>, closed: bool) -> Option<f64> {
    const STEPS: usize = 150;
    let points: Vec<_> = (0..STEPS).map(|k| point(k as f64 / STEPS as f64)).collect();
    let wrap = |k: usize| {
        if closed {
            k % STEPS
        } else {
            k.clamp(STEPS, 2 * STEPS - 1) - STEPS
        }
    };
    let apart = |i: usize, j: usize| numeric::squared_distance(&points[wrap(i)], &points[wrap(j)]);
    let pairs = (STEPS..2 * STEPS).flat_map(|i| (i + 3..2 * STEPS).map(move |j| (i, j)));
    let least = |&(i, j): &(usize, usize)| {
        let around = [
            (i - 1, j),
            (i + 1, j),
            (i, j - 1),
            (i, j + 1),
            (i + 1, j - 1),
            (i - 1, j + 1),
        ];
        around.iter().all(|&(a, b)| apart(a, b) >= apart(i, j))
    };
    pairs
        .filter(least)
        .map(|(i, j)| apart(i, j).sqrt())
        .reduce(f64::min)
}

pub(super) fn image(random: &mut Generator) -> Shape {
    let kinds = [
        ("interval", 3, 2),
        ("interval", 3, 3),
        ("interval", 4, 3),
        ("circle", 2, 2),
        ("circle", 2, 3),
        ("circle", 2, 4),
        ("circle", 3, 3),
        ("square", 2, 3),
        ("square", 2, 4),
        ("square", 2, 5),
        ("sphere", 1, 5),
        ("sphere", 2, 7),
    ];
    let (domain, degree, n) = kinds[random.below(kinds.len())];
    let (parameters, closed) = match domain {
        "interval" => (1, false),
        "square" => (2, false),
        "circle" => (2, true),
        _ => (3, true),
    };
    let mut map: Vec<_> = (0..n).map(|_| dense(random, parameters, degree)).collect();
    if domain == "interval" {
        // Chebyshev polynomials bend about as much in each degree.
        let mut basis = vec![Polynomial::constant(1, 1.0), x(1, 0)];
        (2..=degree)
            .for_each(|k| basis.push(&(&basis[k - 1] * &x(1, 0)).scaled(&2.0) - &basis[k - 2]));
        let mut mix = || {
            basis.iter().fold(Polynomial::zero(1), |f, t| {
                &f + &t.scaled(&(decimal(random, -1.0, 1.0) + 0.005))
            })
        };
        map = (0..n).map(|_| mix()).collect();
    }
    let equations = Vec::from_iter(closed.then(|| sphere(parameters, &vec![0.0; parameters], 1.0)));
    let dimension = parameters - equations.len();
    let at = |s: f64| {
        let (sine, cosine) = (std::f64::consts::TAU * s).sin_cos();
        let t = if closed {
            vec![cosine, sine]
        } else {
            vec![2.0 * s - 1.0]
        };
        map.iter().map(|f| f.evaluate(&t)).collect()
    };
    // A generic map into more than twice the dimension is an embedding.
    let mut betti = vec![0; dimension + 1];
    (betti[0], betti[dimension]) = (1, usize::from(closed));
    let betti = (n > 2 * dimension).then_some(betti);
    Shape {
        gap: (dimension == 1 && n > 2)
            .then(|| bottleneck(at, closed))
            .flatten(),
        betti: betti.clone().filter(|_| closed),
        sampled_betti: betti.filter(|_| !closed),
        ..Shape::new(
            format!("{domain} by degree {degree} into R^{n}"),
            vec![Piece::image(equations, map)],
        )
    }
}

fn primitive(random: &mut Generator, n: usize, kind: &str) -> Piece {
    let mut flat = || {
        Polynomial::linear(&random.direction(n), random.between(-0.6, 0.6))
            .map(|c| (c * 1e3).round() / 1e3)
    };
    let (first, second) = (flat(), flat());
    let (middle, radius) = (centre(random, n, 0.8), decimal(random, 0.45, 1.0));
    let round = sphere(n, &middle, radius);
    let equations = match kind {
        "flat" => vec![first],
        "line" => vec![first, second],
        "ring" => vec![plus(&first, -first.evaluate(&middle)), round],
        "cylinder" => vec![sphere(n, &middle[..2], radius)],
        _ => vec![round],
    };
    Piece::zeros(equations, 1.8)
}

pub(super) fn union(random: &mut Generator) -> Shape {
    let kinds: [(usize, &[&str]); 10] = [
        (2, &["round", "round"]),
        (2, &["round", "flat"]),
        (2, &["flat", "flat", "flat"]),
        (2, &["round", "round", "flat"]),
        (3, &["round", "round"]),
        (3, &["flat", "flat"]),
        (3, &["flat", "round", "cylinder"]),
        (3, &["round", "line"]),
        (3, &["round", "ring"]),
        (3, &["ring", "ring"]),
    ];
    let (n, names) = kinds[random.below(kinds.len())];
    let mut pieces: Vec<_> = names
        .iter()
        .map(|kind| primitive(random, n, kind))
        .collect();
    pieces[1].weight = [1.0, 1.0, 0.4, 0.05][random.below(4)];
    Shape::new(format!("{} in R^{n}", names.join(", ")), pieces)
}

pub(super) fn cluttered(random: &mut Generator) -> Shape {
    let shape = match random.below(2) {
        0 => union(random),
        _ => {
            let n = 2 + random.below(2);
            let betti = [vec![1, 1], vec![1, 0, 1]][n - 2].clone();
            let piece = Piece::zeros(vec![ellipsoid(random, n)], 3.0);
            Shape {
                betti: Some(betti),
                ..Shape::new(format!("ellipsoid in R^{n}"), vec![piece])
            }
        }
    };
    let clutter = [0.02, 0.2, 0.5][random.below(3)];
    Shape {
        name: format!("{}, clutter {clutter}", shape.name),
        clutter,
        ..shape
    }
}

/// Chains of bars in the plane, from the origin to a second pivot or with a free end.
pub(super) fn linkage(random: &mut Generator) -> Shape {
    let (joints, closed) = [(2, true), (2, true), (2, false), (3, true)][random.below(4)];
    let n = 2 * joints;
    let mut bars: Vec<_> = (0..joints + 2).map(|_| decimal(random, 0.5, 1.2)).collect();
    // No signed sum of the lengths is then zero, so the configurations form a manifold.
    bars[0] += 0.005;
    let joint = |k: usize, axis: usize| match k {
        0 => Polynomial::zero(n),
        _ if k > joints => Polynomial::constant(n, [bars[joints + 1], 0.0][axis]),
        _ => x(n, 2 * (k - 1) + axis),
    };
    let bar = |k: usize| {
        let along = (0..2).map(|axis| &joint(k + 1, axis) - &joint(k, axis));
        plus(&sum_of_squares(along), -bars[k] * bars[k])
    };
    let equations = (0..joints + usize::from(closed)).map(bar).collect();
    // Farber and Schütz: bₖ = aₖ + aₘ₋ₖ, where aₖ counts the short sets of k + 1 bars with the longest.
    bars.sort_by(|a, b| b.total_cmp(a));
    let half = bars.iter().sum::<f64>() / 2.0;
    let sets = (0..1usize << bars.len()).filter(|set| set & 1 == 1);
    let length = |set: usize| {
        (0..bars.len())
            .map(|k| (set >> k & 1) as f64 * bars[k])
            .sum::<f64>()
    };
    let short = |k: usize| {
        (sets.clone())
            .filter(|&set| set.count_ones() as usize == k + 1 && length(set) < half)
            .count()
    };
    let betti = match closed {
        true => (0..joints)
            .map(|k| short(k) + short(joints - 1 - k))
            .collect(),
        false => vec![1, 2, 1],
    };
    let margin = sets
        .clone()
        .map(|set| (length(set) - half).abs())
        .fold(f64::MAX, f64::min);
    let name = format!(
        "{} chain with {joints} joints",
        if closed { "closed" } else { "open" }
    );
    Shape {
        betti: Some(betti),
        gap: closed.then(|| margin.sqrt()),
        ..Shape::new(name, vec![Piece::zeros(equations, 2.5)])
    }
}

/// Shapes within a gap of 0.02 to 0.3 of one with other answers.
pub(super) fn near_degenerate(random: &mut Generator) -> Shape {
    let gap = (2.0 * 15f64.powf(random.uniform())).round() / 100.0;
    let zeros = |f: Polynomial, window| Piece::zeros(vec![f], window);
    let (name, pieces, betti) = match random.below(6) {
        0 => {
            let ring = |radius| zeros(sphere(2, &[0.0; 2], radius), 1.5);
            (
                "concentric circles",
                vec![ring(1.0), ring(1.0 + gap)],
                Some(vec![2, 2]),
            )
        }
        1 => {
            let ball =
                |side: f64| zeros(sphere(3, &[side * (1.0 + gap / 2.0), 0.0, 0.0], 1.0), 2.2);
            (
                "spheres side by side",
                vec![ball(1.0), ball(-1.0)],
                Some(vec![2, 0, 2]),
            )
        }
        2 => {
            let outer = plus(&sphere(3, &[0.0; 3], 1.0 - gap), 1.0).pow(2);
            let torus = &outer - &sphere(3, &[0.0; 2], 0.0).scaled(&4.0);
            (
                "torus with a narrow hole",
                vec![zeros(torus, 2.1)],
                Some(vec![1, 2, 1]),
            )
        }
        3 => {
            let radius = plus(&x(2, 0).scaled(&(1.0 + gap)), 1.0);
            let map = vec![&radius * &x(2, 0), &radius * &x(2, 1)];
            let limacon = Piece::image(vec![sphere(2, &[0.0; 2], 1.0)], map);
            ("limaçon with a small loop", vec![limacon], Some(vec![1, 2]))
        }
        4 => {
            let (side, foci) = (
                random.below(2),
                [1.0, -1.0].map(|c| sphere(2, &[c, 0.0], 0.0)),
            );
            let oval = plus(&(&foci[0] * &foci[1]), -1.0 + [-0.5, 0.5][side] * gap * gap);
            (
                "Cassini oval near its node",
                vec![zeros(oval, 1.6)],
                Some(vec![1 + side; 2]),
            )
        }
        _ => {
            let hyperbola = plus(&(&x(2, 0) * &x(2, 1)), -gap * gap / 8.0);
            (
                "hyperbola near its asymptotes",
                vec![zeros(hyperbola, 1.0)],
                None,
            )
        }
    };
    Shape {
        betti,
        gap: Some(gap),
        ..Shape::new(format!("{name}, gap {gap}"), pieces)
    }
}
