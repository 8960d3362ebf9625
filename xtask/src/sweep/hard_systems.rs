//! Generated systems whose roots are known exactly, and the check of an answer against them.
//!
//! Each starts as products of linear factors, one product per unknown, so that its roots form a
//! grid. An integer change of coordinates and multiples of one equation added to another then hide
//! that structure, and leave the roots and their multiplicities as they were.

use lav_core::{Generator, Result};
use lav_homotopy::Solutions;
use lav_poly::{Coefficient, Complex64, Exact, Polynomial, Rational, System, parse_rational};

type Equation = Polynomial<Exact>;
/// A value with its multiplicity.
type Root = (Exact, usize);

pub(super) const KINDS: [&str; 5] = [
    "clusters to 1e-30",
    "scales from 1e-40 to 1e40",
    "multiplicities to 20",
    "surplus equations",
    "roots beside a curve",
];

/// Coordinates must be right to this share of their own size, and zeros exactly.
const TOLERANCE: f64 = 1e-7;

pub(super) struct Case {
    pub(super) system: System<Exact>,
    roots: Vec<(Vec<Exact>, usize)>,
}

fn integer(value: i64) -> Exact {
    Exact::from_integer(value)
}

fn power_of_ten(exponent: i64) -> Result<Exact> {
    Ok(parse_rational(&format!("1e{exponent}"))?.into())
}

fn between(random: &mut Generator, low: i64, high: i64) -> i64 {
    low + random.below((high - low + 1) as usize) as i64
}

/// Distinct small fractions.
fn simple_roots(random: &mut Generator, count: usize) -> Vec<Root> {
    let denominator = Rational::from(between(random, 1, 3));
    let root = |k: usize| ((Rational::from(k as i64 - 6) / &denominator).into(), 1);
    random.choose(count, 13).into_iter().map(root).collect()
}

/// The roots in each unknown.
fn axes(kind: usize, n: usize, gap: &Exact, random: &mut Generator) -> Result<Vec<Vec<Root>>> {
    let mut axes: Vec<_> = (0..n)
        .map(|i| simple_roots(random, if i < 2 { 2 } else { 1 }))
        .collect();
    match kind {
        0 => {
            let centre = axes[0][0].0.clone();
            for k in 1..=between(random, 1, 3) {
                let mut step = gap.times(&integer(k));
                if random.below(2) == 0 {
                    axes[0].push((centre.plus(&step), 1));
                    continue;
                }
                std::mem::swap(&mut step.re, &mut step.im);
                axes[0].extend([1, -1].map(|sign| (centre.plus(&step.times(&integer(sign))), 1)));
            }
        }
        1 => {
            for root in axes.iter_mut().flatten() {
                root.0 = root.0.times(&power_of_ten(between(random, -40, 40))?);
            }
        }
        2 => {
            let first = between(random, 2, 20) as usize;
            axes[0][0].1 = first;
            if n > 1 {
                axes[1][0].1 = 1 + random.below(20 / first);
                axes[1].truncate(1);
            }
        }
        _ => {}
    }
    Ok(axes)
}

impl Case {
    /// A system of the kind with this place in [`KINDS`].
    pub(super) fn new(kind: usize, random: &mut Generator) -> Result<Self> {
        let n = between(random, if kind < 3 { 1 } else { 2 }, 3) as usize;
        let gap = power_of_ten(-between(random, 1, 30))?;
        let axes = axes(kind, n, &gap, random)?;
        let mut roots = vec![(Vec::new(), 1)];
        for axis in &axes {
            let extend = |(point, m): &(Vec<Exact>, usize), (value, k): &Root| {
                ([&point[..], std::slice::from_ref(value)].concat(), m * k)
            };
            roots = roots
                .iter()
                .flat_map(|root| axis.iter().map(move |next| extend(root, next)))
                .collect();
        }
        let constant = |value: &Exact| Equation::constant(n, value.clone());
        let factor = |i: usize, value: &Exact| &Equation::variable(n, i) - &constant(value);
        let product = |i: usize| {
            (axes[i].iter()).fold(constant(&integer(1)), |p, (value, m)| {
                &p * &factor(i, value).pow(*m as u32)
            })
        };
        let mut equations: Vec<_> = (0..n).map(product).collect();
        let [u, v] = [0, 1 % n].map(|i| factor(i, &axes[i][0].0));
        if kind == 3 {
            // It holds at half of the roots, and misses a quarter by the gap.
            equations.push(&u * &(&v + &constant(&gap)));
        } else if kind == 4 {
            // The first root lies the gap away from a conic, or from a quadric surface.
            let conic = &(&(&u * &u) + &(&(&v * &v) + &v.scaled(&integer(7)))) + &constant(&gap);
            equations.iter_mut().for_each(|f| *f = &*f * &conic);
        }
        roots.retain(|(point, _)| kind != 3 || equations[n].evaluate(point).vanishes());
        let mut case = (equations, roots);
        hide(&mut case, kind != 1, random);
        let names = ["x", "y", "z"][..n]
            .iter()
            .map(|&name| name.into())
            .collect();
        Ok(Self {
            system: System::new(names, case.0)?,
            roots: case.1,
        })
    }

    /// Whether the solutions are the roots, with their multiplicities and their reality.
    pub(super) fn is_solved_by(&self, found: &Solutions) -> bool {
        let mut left: Vec<_> = found.solutions.iter().collect();
        let all_found = self.roots.iter().all(|(root, multiplicity)| {
            let is_near = |(x, r): (&Complex64, &Exact)| {
                (x - r.to_complex()).norm() <= TOLERANCE * r.to_complex().norm()
            };
            let real = root.iter().all(|x| x.im.is_zero());
            let place = left.iter().position(|s| {
                (s.multiplicity, s.real) == (*multiplicity, real)
                    && s.point.iter().zip(root).all(is_near)
            });
            place.map(|place| left.swap_remove(place)).is_some()
        });
        all_found && left.is_empty()
    }
}

/// Shears the coordinates, and adds multiples of equations to others.
fn hide(
    (equations, roots): &mut (Vec<Equation>, Vec<(Vec<Exact>, usize)>),
    shear: bool,
    random: &mut Generator,
) {
    let n = equations[0].nvars();
    for i in (0..n).filter(|_| n > 1 && shear) {
        let (j, factor) = ((i + 1) % n, between(random, -2, 2));
        let mut images: Vec<_> = (0..n).map(|k| Equation::variable(n, k)).collect();
        images[i] = &images[i] + &images[j].scaled(&integer(factor));
        equations
            .iter_mut()
            .for_each(|f| *f = f.substitute(&images));
        roots
            .iter_mut()
            .for_each(|(x, _)| x[i] = x[i].plus(&x[j].times(&integer(-factor))));
    }
    for i in 0..equations.len() - 1 {
        let mut factor = Equation::constant(n, integer(between(random, -3, 3)));
        if random.below(2) == 0 {
            factor = &factor + &Equation::variable(n, random.below(n));
        }
        equations[i] = &equations[i] + &(&factor * &equations[i + 1]);
    }
}
