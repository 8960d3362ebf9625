//! The files that the manual's recipes use: simulated measurements, and one system.

use std::f64::consts::TAU;

use lav_core::{Generator, Seed};

fn table(
    header: &str,
    rows: usize,
    mut row: impl FnMut(usize, &mut Generator) -> String,
) -> String {
    let mut random = Seed::default().derive(header).stream(0);
    (1..=rows).fold(format!("{header}\n"), |text, i| {
        text + &row(i, &mut random) + "\n"
    })
}

/// The period 2π √(length/g) with g = 9.81 m/s², timed to 4 ms. The mass plays no part.
fn pendulum() -> String {
    table("trial,length,mass,period", 60, |trial, random| {
        let (length, mass) = (random.between(0.2, 2.0), random.between(0.05, 0.5));
        let period = TAU * (length / 9.81).sqrt() + 0.004 * random.normal();
        format!("{trial},{length:.3},{mass:.3},{period:.3}")
    })
}

/// Flasks of ideal gas in kPa, litres and °C, with one cell missing and one mistyped.
fn gas() -> String {
    let header = "flask,gas,moles,celsius,volume,pressure,humidity";
    table(header, 80, |flask, random| {
        let gas = ["argon", "helium", "neon"][random.below(3)];
        let [moles, celsius, volume, humidity] =
            [(0.1, 0.9), (-40.0, 160.0), (2.0, 10.0), (30.0, 70.0)]
                .map(|(low, high)| random.between(low, high));
        let slip = if flask == 23 { 10.0 } else { 1.0 };
        let pressure = slip * 8.314_462_6 * moles * (celsius + 273.15) / volume;
        let humidity = if flask == 7 {
            String::new()
        } else {
            format!("{humidity:.0}")
        };
        format!("{flask},{gas},{moles:.4},{celsius:.1},{volume:.3},{pressure:.1},{humidity}")
    })
}

/// A field of 48 µT from all directions, through a sensor with uneven gains and an offset.
fn compass() -> String {
    const GAINS: [[f64; 3]; 3] = [[1.10, 0.05, 0.00], [0.05, 0.95, -0.03], [0.00, -0.03, 1.02]];
    const OFFSET: [f64; 3] = [12.0, -7.5, 30.0];
    table("mx,my,mz", 600, |_, random| {
        let field = random.direction(3);
        let [x, y, z] = [0, 1, 2].map(|j| {
            48.0 * lav_core::numeric::dot(&GAINS[j], &field) + OFFSET[j] + 0.3 * random.normal()
        });
        format!("{x:.2},{y:.2},{z:.2}")
    })
}

/// Two thirds of the way round a pipe of radius 21.3 mm, whose axis is (0, 0.6, 0.8).
fn pipe() -> String {
    table("x,y,z", 2000, |_, random| {
        let (sin, cos) = random.between(0.0, TAU * 2.0 / 3.0).sin_cos();
        let (along, across) = (random.between(-40.0, 40.0), 21.3 * sin);
        let point = [
            105.0 + 21.3 * cos,
            40.0 + 0.6 * along + 0.8 * across,
            310.0 + 0.8 * along - 0.6 * across,
        ];
        let [x, y, z] = point.map(|x| x + 0.05 * random.normal());
        format!("{x:.3},{y:.3},{z:.3}")
    })
}

/// Each file's name and contents.
pub(crate) fn files() -> [(&'static str, String); 5] {
    [
        ("pendulum.csv", pendulum()),
        ("gas.csv", gas()),
        ("compass.csv", compass()),
        ("pipe.csv", pipe()),
        ("systems/meet.txt", "x^2 + y^2 = 1\ny = x^2\n".into()),
    ]
}
