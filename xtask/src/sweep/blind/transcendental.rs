//! Families of shapes that are no varieties, and solids, which satisfy no equation.

use std::f64::consts::TAU;

use lav_core::Generator;

use super::shape::{Draw, Shape};

fn polar(radius: f64, t: f64) -> Vec<f64> {
    vec![radius * t.cos(), radius * t.sin()]
}

/// Points of the limit cycle of x″ = μ(1 − x²)x′ − x, at random times.
fn van_der_pol(mu: f64) -> Draw {
    const STEP: f64 = 0.002;
    let flow = move |[x, y]: [f64; 2]| [y, mu * (1.0 - x * x) * y - x];
    let runge_kutta = move |p: [f64; 2], h: f64| {
        let ahead = |k: [f64; 2], share: f64| flow([0, 1].map(|j| p[j] + share * h * k[j]));
        let a = flow(p);
        let b = ahead(a, 0.5);
        let c = ahead(b, 0.5);
        let d = ahead(c, 1.0);
        [0, 1].map(|j| p[j] + h / 6.0 * (a[j] + 2.0 * b[j] + 2.0 * c[j] + d[j]))
    };
    let orbit = std::iter::successors(Some([2.0, 0.0]), |&p| Some(runge_kutta(p, STEP)));
    let settled: Vec<_> = orbit.skip(25_000).take(8000).collect();
    Box::new(move |r| Some(runge_kutta(settled[r.below(8000)], STEP * r.uniform()).to_vec()))
}

pub(super) fn shape(random: &mut Generator) -> Shape {
    let [a, b, c] = [(); 3].map(|()| random.uniform());
    let curve = |point: Box<dyn Fn(f64) -> Vec<f64> + Send + Sync>| -> Draw {
        Box::new(move |r| Some(point(r.between(0.0, TAU))))
    };
    let (name, betti, draw): (_, &[usize], Draw) = match random.below(12) {
        0 => ("limit cycle", &[1, 1], van_der_pol(0.5 + 1.5 * a)),
        1 => {
            let helix =
                move |t: f64| [polar(1.0, (1.5 + 2.0 * a) * t), vec![(0.3 + 0.3 * b) * t]].concat();
            ("helix", &[1, 0], curve(Box::new(helix)))
        }
        2 => {
            let log = move |t: f64| {
                (0.15 + 0.3 * a) * (2.0 * t).sin() + (0.1 + 0.2 * b) * (3.0 * t + TAU * c).cos()
            };
            (
                "oval",
                &[1, 1],
                curve(Box::new(move |t| polar(log(t).exp(), t))),
            )
        }
        3 => {
            let wave = move |t: f64| {
                vec![
                    t,
                    2.0 * ((0.5 + 1.5 * a) * t + TAU * c).sin() * (-0.3 * b * t).exp(),
                ]
            };
            ("damped wave", &[1, 0], curve(Box::new(wave)))
        }
        4 => {
            let growth = move |t: f64| vec![t / TAU, ((1.0 + 3.0 * a) * (t / TAU - 1.0)).exp()];
            ("exponential arc", &[1, 0], curve(Box::new(growth)))
        }
        5 => {
            let bent = move |x: &f64| ((0.6 + 0.8 * a) * x).exp();
            (
                "exponential of a sphere",
                &[1, 0, 1],
                Box::new(move |r| Some(r.direction(3).iter().map(bent).collect())),
            )
        }
        6 => {
            let height = move |u: f64, v: f64| {
                0.5 * ((1.0 + 2.0 * a) * u + TAU * c).sin() * ((0.5 + 2.0 * b) * v).cos()
            };
            let draw = move |r: &mut Generator| {
                let (u, v) = (r.between(-1.0, 1.0), r.between(-1.0, 1.0));
                Some(vec![u, v, height(u, v)])
            };
            ("wavy sheet", &[1, 0, 0], Box::new(draw))
        }
        7 => {
            // The energy of a pendulum that swings out to between 100° and 165°.
            let k = (0.87 + 0.57 * a).sin();
            let orbit = move |t: f64| vec![2.0 * (k * t.sin()).asin(), 2.0 * k * t.cos()];
            ("orbit of a pendulum", &[1, 1], curve(Box::new(orbit)))
        }
        8 => {
            let power = 2.4 + a;
            let norm = move |t: f64| t.cos().abs().powf(power) + t.sin().abs().powf(power);
            let rounded = move |t: f64| polar(norm(t).powf(-1.0 / power), t);
            ("superellipse", &[1, 1], curve(Box::new(rounded)))
        }
        9 => {
            let spiral = move |t: f64| polar(1.0 + (0.3 + b) * t, (1.0 + a) * t);
            ("spiral", &[1, 0], curve(Box::new(spiral)))
        }
        10 => {
            let draw = move |r: &mut Generator| {
                let height = (1.0 + a) * r.between(-1.0, 1.0);
                Some([polar(height.cosh(), r.between(0.0, TAU)), vec![height]].concat())
            };
            ("catenoid", &[1, 1, 0], Box::new(draw))
        }
        _ => {
            let betti: &[usize] = if a < 0.5 { &[1, 0, 0] } else { &[1, 0, 0, 0] };
            let entry = move |r: &mut Generator| if b < 0.5 { r.uniform() } else { r.normal() };
            (
                "solid",
                betti,
                Box::new(move |r| Some(betti[1..].iter().map(|_| entry(r)).collect())),
            )
        }
    };
    Shape {
        free: Some((betti.len() - 1, draw)),
        // A helix does lie on its cylinder.
        satisfied: Vec::from_iter((name == "helix").then_some(2)),
        sampled_betti: Some(betti.to_vec()),
        ..Shape::new(name, Vec::new())
    }
}
