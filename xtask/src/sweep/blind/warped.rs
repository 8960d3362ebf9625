//! Curves and surfaces made of random transcendental functions, which satisfy no equation.
//!
//! Symmetry helps a polynomial to follow a shape, so many of them are even, extruded or revolved.

use std::f64::consts::TAU;

use lav_core::Generator;

use super::shape::Shape;

const FUNCTIONS: [fn(f64) -> f64; 10] = [
    f64::exp,
    f64::sin,
    f64::cos,
    f64::tanh,
    f64::atan,
    f64::cosh,
    f64::sinh,
    |x| (x + 3.5).ln(),
    |x| (-x * x).exp(),
    |x| (x + 1.0).sin(),
];

/// A function that takes [−1, 1] about onto itself. Its own random rate keeps it algebraically
/// independent of the others.
fn function(random: &mut Generator) -> impl Fn(f64) -> f64 + Copy + use<> {
    let f = FUNCTIONS[random.below(FUNCTIONS.len())];
    let rate = random.between(1.0, 3.0);
    let values = [-1.0, -0.5, 0.0, 0.5, 1.0].map(|x| f(rate * x));
    let low = values.into_iter().fold(f64::MAX, f64::min);
    let high = values.into_iter().fold(f64::MIN, f64::max);
    move |x| (2.0 * f(rate * x) - low - high) / (high - low)
}

pub(super) fn shape(random: &mut Generator) -> Shape {
    const KINDS: [(&str, usize); 16] = [
        ("plane arc", 1),
        ("two branches", 1),
        ("plane loop", 1),
        ("arc in space", 1),
        ("loop in space", 1),
        ("arc in R^4", 1),
        ("loop in R^4", 1),
        ("extruded arc", 2),
        ("revolved arc", 2),
        ("radial graph", 2),
        ("graph of a sum", 2),
        ("graph of a product", 2),
        ("bent sphere", 2),
        ("bent torus", 2),
        ("sheet in R^4", 2),
        ("graph in R^4", 3),
    ];
    let kind = random.below(KINDS.len());
    let [f, g, h, k] = [(); 4].map(|()| function(random));
    let (bend, phase) = (random.between(0.3, 0.8), random.between(0.0, TAU));
    let bent = move |x: &[f64]| {
        let pairs = x.iter().zip([f, g, h, k]);
        Vec::from_iter(pairs.map(|(&x, f)| x + bend * f(x)))
    };
    let draw = move |r: &mut Generator| {
        let [u, v, w] = [(); 3].map(|()| r.between(-1.0, 1.0));
        let t = r.between(0.0, TAU);
        let ((s, c), (s2, c2)) = (t.sin_cos(), (2.0 * t + phase).sin_cos());
        let (up, out) = (0.5 * TAU * u).sin_cos();
        let (radius, ring) = (1.0 + 0.5 * f(u), 0.7 + 0.3 * out);
        Some(match kind {
            0 => vec![u, f(u)],
            1 => vec![u, v.signum() * (1.5 + f(u))],
            2 => bent(&[c, s]),
            3 => vec![u, f(u), g(u)],
            4 => bent(&[c, s, s2]),
            5 => vec![u, f(u), g(u), h(u)],
            6 => bent(&[c, s, c2, s2]),
            7 => vec![u, v, f(u)],
            8 => vec![radius * c, radius * s, u],
            9 => vec![u, v, f(u * u + v * v - 1.0)],
            10 => vec![u, v, f(u) + g(v)],
            11 => vec![u, v, f(u) * g(v)],
            12 => bent(&r.direction(3)),
            13 => bent(&[ring * c, ring * s, 0.3 * up]),
            14 => vec![u, v, f(u) * g(v), h(0.5 * (u + v)) + k(0.5 * (u - v))],
            _ => vec![u, v, w, f(u) * g(v) + h(w)],
        })
    };
    let (name, dimension) = KINDS[kind];
    Shape {
        free: Some((dimension, Box::new(draw))),
        ..Shape::new(name, Vec::new())
    }
}
